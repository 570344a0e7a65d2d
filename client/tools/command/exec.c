#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "child.h"
#include "commands.h"
#include "quantity.h"
#include "session/session.h"
#include "spec.h"

#define DEFAULT_TIMEOUT_NS (600 * NS_PER_S)
#define LAST_TRAFFIC_TIMEOUT_NS (10 * NS_PER_S)

/* Between looks at the command and the clock, however busy the display is. */
enum { EVENTS_PER_TURN = 256 };
enum { STILL_ROUND_TRIPS = 3 };

/* Paths are made absolute, since the command may change its folder. */
static void export_path(const char *variable, const char *prefix, const char *path)
{
    char absolute[PATH_MAX], value[PATH_MAX + 8];
    snprintf(value, sizeof value, "%s%s", prefix, realpath(path, absolute) ? absolute : path);
    setenv(variable, value, 1);
}

static void export_settings(const struct session *session)
{
    const struct connection *connection = &session->common.connection;
    const char *address =
        session->daemon.pid ? session->daemon.shared_address : session->attachment->address;
    if (strncmp(address, "unix:", strlen("unix:")) == 0 && address[strlen("unix:")] != '/')
        export_path("VTFT_ADDRESS", "unix:", address + strlen("unix:"));
    else
        setenv("VTFT_ADDRESS", address, 1);
    setenv("VTFT_DISPLAY", session->attachment->display, 1);
    if (connection->ca)
        export_path("VTFT_CA", "", connection->ca);
    if (session->golden.options.update)
        setenv("VTFT_UPDATE_GOLDENS", "1", 1);
}

/* A token file may be a pipe, which can be read only once; so it moves to the environment first. */
static int export_token(struct connection *connection)
{
    char token[TOKEN_SIZE];
    if (!connection->token_file)
        return EXIT_PASSED;
    if (!token_read(connection->token_file, token))
        return EXIT_USAGE;
    setenv("VTFT_TOKEN", token, 1);
    connection->token_file = NULL;
    return EXIT_PASSED;
}

static int prepare(struct session *session, char **command)
{
    struct connection *connection = &session->common.connection;
    int outcome = session_init(session, command);
    outcome = outcome ? outcome : export_token(connection);
    if (!outcome && !private_folder_make(&session->folder))
        return EXIT_DAEMON;
    outcome = outcome ? outcome : session_connect(session);
    outcome = outcome ? outcome
                      : session_attach(session, &(struct board_line){.spec = connection->board});
    if (outcome)
        return outcome;
    export_settings(session);
    return session_begin(session);
}

/* Returns when the command ends or its time is up, or with a failure of the library's. */
static int supervise(struct session *session, struct child *child, uint64_t timeout_ns)
{
    uint64_t deadline_ns = timeout_ns ? monotonic_ns() + timeout_ns : UINT64_MAX;
    struct pollfd watched[] = {{child->signals, POLLIN, 0}, {-1, POLLIN, 0}};
    int status = vtft_descriptor(session->d, &watched[1].fd);

    while (status == VTFT_OK && !child->has_ended && monotonic_ns() < deadline_ns) {
        bool taken = true;
        for (int i = 0; i < EVENTS_PER_TURN && taken; i++)
            status = session_take_event(session, &taken);
        bool is_busy = taken || (session->recorder && recorder_work(session->recorder));
        if (status == VTFT_OK && !is_busy)
            poll(watched, COUNT_OF(watched), ms_until(deadline_ns));
        child_attend(child);
    }
    return status;
}

static void judge_command(struct session *session, const char *name, const struct child *child,
                          uint64_t timeout_ns)
{
    char failure[PATH_MAX + 100] = "", limit[DURATION_TEXT_SIZE];
    if (!child->has_ended)
        snprintf(failure, sizeof failure, "%s timed out after %s (see --timeout)", name,
                 format_duration(timeout_ns, limit));
    else if (WIFSIGNALED(child->ending))
        snprintf(failure, sizeof failure, "%s was ended by signal %d (%s)", name,
                 WTERMSIG(child->ending), strsignal(WTERMSIG(child->ending)));
    else if (child->ending != 0)
        snprintf(failure, sizeof failure, "%s exited with status %d", name,
                 WEXITSTATUS(child->ending));
    session_check(session, NULL, "exit status", *failure ? failure : NULL);

    /* What a failed command leaves on the screen must not become the golden. */
    if (*failure) {
        session->golden.options.update = false;
        unsetenv("VTFT_UPDATE_GOLDENS");
    }
}

/* A command that ends without vtft_close() can leave traffic in its socket, which our requests
 * would overtake. The daemon serves its clients in turn, and traffic takes time; so it has all been
 * played once the display's time stands still over a few round trips. */
static int await_last_traffic(struct session *session)
{
    uint64_t time_ns = 0, deadline_ns = monotonic_ns() + LAST_TRAFFIC_TIMEOUT_NS;
    int status = session_drain(session);
    for (int still = 0;
         status == VTFT_OK && still < STILL_ROUND_TRIPS && monotonic_ns() < deadline_ns;) {
        const vtft_status *now;
        status = vtft_get_status(session->d, &now);
        if (status != VTFT_OK)
            break;
        /* The command may have chosen the board, so our attachment cannot tell. */
        bool never_stands = spec_has_wall_clock(now->spec);
        still = never_stands || now->telemetry->time_ns == time_ns ? still + 1 : 0;
        time_ns = now->telemetry->time_ns;
        status = session_catch_up(session);
    }
    return connection_check(session->d, status);
}

static int run_command(struct session *session, char **command, uint64_t timeout_ns)
{
    struct child child;
    int outcome = EXIT_USAGE;
    if (child_start(&child, command, session_needs_stdout(session)))
        outcome = connection_check(session->d, supervise(session, &child, timeout_ns));
    if (!outcome)
        judge_command(session, command[0], &child, timeout_ns);
    child_finish(&child);
    return outcome ? outcome : await_last_traffic(session);
}

int exec_main(int argc, char **argv)
{
    static const struct flag flags[] = {
        {"timeout", "TIME", "end the command and fail after this long: 10min; 0 is never",
         take_time, 0, 0},
        {0},
    };
    struct session session = {0};
    uint64_t timeout_ns = DEFAULT_TIMEOUT_NS;
    const struct usage usage = {
        "vtft exec",
        "-- COMMAND [ARGUMENT...]",
        "Runs a command with a fresh display in its environment, then judges its exit status,\n"
        "the findings and --expect. Given neither an address nor a display, it uses a daemon of\n"
        "its own. While a result goes to standard output, the command's goes to standard error.",
        .min_operands = 1,
        .max_operands = ANY_NUMBER,
        .operand_ends_flags = true,
        .groups = {{"Options", flags, &timeout_ns}, SESSION_FLAG_GROUPS(&session)}};
    char **command = flags_parse(&usage, argc, argv);

    int outcome = prepare(&session, command);
    return session_end(&session, outcome ? outcome : run_command(&session, command, timeout_ns));
}
