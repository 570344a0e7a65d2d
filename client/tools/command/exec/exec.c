#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/wait.h>

#include "account.h"
#include "child.h"
#include "commands.h"
#include "environment.h"
#include "goal.h"
#include "quantity.h"
#include "session/player.h"
#include "session/scripts.h"

#define DEFAULT_TIMEOUT_NS (600 * NS_PER_S)
#define LAST_TRAFFIC_TIMEOUT_NS (10 * NS_PER_S)
#define LOOK_INTERVAL_NS (5 * NS_PER_MS)
#define SCORE_INTERVAL_NS (100 * NS_PER_MS)
#define STANDSTILL_NS (5 * NS_PER_S)

struct exec {
    /* From the command line. */
    struct session session;
    char **command;
    char *before;
    uint64_t time_ns, timeout_ns;
    struct golden until;

    struct script script;
    struct goal goal;
    struct referee referee;
    struct child child;
    struct progress progress;
    bool rests_on_goal;

    /* In real time. */
    uint64_t deadline_ns, next_look_ns, next_score_ns;
    uint64_t time_moved_ns; /* when the display's last did; 0 once its standstill has been noted */
};

/* ---- Before the command ---- */

static int load_inputs(struct exec *exec)
{
    struct session *session = &exec->session;
    const char *until = exec->until.path;
    exec->until = session->golden;
    exec->until.path = until;
    exec->until.options.update = false;
    if (until && !(session_spares_input(session, until) && goal_load(&exec->goal, &exec->until)))
        return EXIT_USAGE;
    exec->script.golden_defaults = &session->golden;
    return scripts_load(session, &exec->script, (char *[]){exec->before, NULL});
}

/* It holds the spools; and the socket of a private daemon, which cannot do without. */
static int make_folder(struct session *session)
{
    if (private_folder_make(&session->folder))
        return EXIT_PASSED;
    bool is_needed = session_needs_private_daemon(session);
    message_at(NULL, 0, is_needed ? SEVERITY_ERROR : SEVERITY_WARNING,
               "cannot make a temporary folder in /tmp: %s", strerror(errno));
    return is_needed ? EXIT_DAEMON : EXIT_PASSED;
}

static int play_before(struct exec *exec)
{
    struct session *session = &exec->session;
    struct player player = {session, session->d, .epoch_ns = session->attachment->time_ns};
    int outcome = player_play(&player, &exec->script);
    array_finish(&player.reads);
    return outcome ? outcome : connection_check(session->d, session_catch_up(session));
}

static int begin_refereeing(struct exec *exec, uint64_t epoch_ns)
{
    struct referee *referee = &exec->referee;
    *referee = (struct referee){&exec->session, VTFT__REFEREE__INIT, .began_ns = 0};
    referee->terms.halt_ns = exec->time_ns ? epoch_ns + exec->time_ns : 0;
    referee->terms.goal = exec->until.path ? &exec->goal.message : NULL;
    int outcome = referee_begin(referee);
    if (outcome || !exec->time_ns || !exec->before || referee->began_ns < referee->terms.halt_ns)
        return outcome;
    char time[DURATION_TEXT_SIZE];
    message_error("%s takes %s, which leaves nothing of --time", exec->before,
                  format_duration(referee->began_ns - epoch_ns, time));
    return EXIT_USAGE;
}

static int prepare(struct exec *exec)
{
    struct session *session = &exec->session;
    int outcome = session_init(session, exec->command);
    outcome = outcome ? outcome : load_inputs(exec);
    outcome = outcome ? outcome : export_token(&session->common.connection);
    outcome = outcome ? outcome : make_folder(session);
    outcome = outcome ? outcome : session_connect(session);
    outcome = outcome ? outcome : scripts_attach(session, &exec->script);
    if (outcome)
        return outcome;

    uint64_t epoch_ns = session->attachment->time_ns;
    outcome = session_begin(session);
    if (!outcome && exec->before)
        outcome = play_before(exec);
    return outcome ? outcome : begin_refereeing(exec, epoch_ns);
}

/* ---- While it runs ---- */

static bool awaits_halt(const struct exec *exec)
{
    return exec->time_ns || exec->until.path;
}

static void note_standstill(struct exec *exec, uint64_t now_ns)
{
    char time[DURATION_TEXT_SIZE];
    if (!awaits_halt(exec) || !exec->time_moved_ns || now_ns - exec->time_moved_ns < STANDSTILL_NS)
        return;
    exec->time_moved_ns = 0;
    message_note("the display's time stands at %s: it moves only with writes and waits, so %s",
                 format_duration(exec->referee.score.time_ns, time),
                 exec->referee.spools.has_linux_bridge
                     ? "a program that keeps busy needs vtft-linux --real-time"
                     : "an idle loop must call vtft_wait_ns(), or the board have clock=wall");
}

/* Asking is also what moves a wall clock that nobody writes to. */
static int follow_display_time(struct exec *exec, uint64_t now_ns)
{
    struct referee *referee = &exec->referee;
    uint64_t before_ns = referee->score.time_ns;
    int status = referee->spools.is_refereed ? referee_read_score(referee) : VTFT_OK;
    bool has_moved = referee->score.time_ns != before_ns;
    if (has_moved && exec->time_moved_ns)
        exec->time_moved_ns = now_ns;
    note_standstill(exec, now_ns);

    /* On a terminal the line erases what it shares a row with, which could be a prompt. */
    if (has_moved || !exec->progress.on_terminal || !is_terminal(stdin))
        progress_update(&exec->progress, referee->score.time_ns - referee->began_ns);
    else
        progress_finish(&exec->progress);
    exec->next_score_ns = now_ns + SCORE_INTERVAL_NS;
    return status;
}

static int look_around(struct exec *exec)
{
    uint64_t now_ns = monotonic_ns();
    spools_look(&exec->referee.spools, false);
    exec->rests_on_goal = referee_foresees_goal(&exec->referee);
    /* Often enough to catch a driver's delays, but not for a great many handles. */
    exec->next_look_ns = now_ns + LOOK_INTERVAL_NS * (1 + exec->referee.spools.files.count / 8);
    return now_ns >= exec->next_score_ns ? follow_display_time(exec, now_ns) : VTFT_OK;
}

/* Returns when the command ends or is to be ended, or with a failure of the library's. */
static int supervise(struct exec *exec)
{
    struct session *session = &exec->session;
    struct pollfd watched[] = {{exec->child.signals, POLLIN, 0}, {-1, POLLIN, 0}};
    int status = vtft_descriptor(session->d, &watched[1].fd);

    for (bool is_busy = false; status == VTFT_OK && !exec->child.has_ended &&
                               !exec->referee.has_halted && !exec->rests_on_goal &&
                               monotonic_ns() < exec->deadline_ns;) {
        if (!is_busy && !(session->recorder && recorder_work(session->recorder)))
            poll(watched, COUNT_OF(watched), ms_until(MIN(exec->deadline_ns, exec->next_look_ns)));
        child_attend(&exec->child);
        if (monotonic_ns() >= exec->next_look_ns && !session->is_gone)
            status = look_around(exec);
        status = status ? status : referee_attend(&exec->referee, &is_busy);
    }
    return status;
}

static int end_command(struct exec *exec)
{
    /* What it draws on being asked to end would spoil the picture that it rests on. */
    if (!exec->child.has_ended && (exec->referee.has_halted || exec->rests_on_goal))
        child_signal(&exec->child, exec->rests_on_goal ? SIGKILL : SIGTERM);
    return exec->referee.has_halted ? referee_send_away(&exec->referee) : VTFT_OK;
}

/* ---- Afterwards ---- */

/* `child` is as it was when we stopped waiting. Leaves "" if the command did not fail. */
static void describe_ending(const struct exec *exec, const struct child *child, char *text,
                            size_t size)
{
    const char *name = exec->command[0];
    char limit[DURATION_TEXT_SIZE], time[DURATION_TEXT_SIZE];
    *text = '\0';
    /* The command runs ahead of the display, so after a halt its ending lies beyond that. */
    if (exec->referee.has_halted || exec->rests_on_goal)
        return;
    if (!child->has_ended)
        snprintf(text, size, "%s timed out after %s (see --timeout), with the display's time at %s",
                 name, format_duration(exec->timeout_ns, limit),
                 format_duration(exec->referee.score.time_ns, time));
    else if (WIFSIGNALED(child->ending))
        snprintf(text, size, "%s was ended by signal %d (%s)", name, WTERMSIG(child->ending),
                 strsignal(WTERMSIG(child->ending)));
    else if (child->ending != 0)
        snprintf(text, size, "%s exited with status %d", name, WEXITSTATUS(child->ending));
}

static int judge_until(struct exec *exec)
{
    const struct referee *referee = &exec->referee;
    char failure[128], time[DURATION_TEXT_SIZE];
    snprintf(failure, sizeof failure,
             "the screen had not shown the golden of --until by %s, when %s",
             format_duration(referee->score.time_ns, time),
             referee->has_halted ? "the run was ended" : "the command ended");
    return session_check_until(&exec->session, &exec->until, referee->shows_goal ? NULL : failure);
}

static int judge(struct exec *exec, const struct child *child)
{
    struct session *session = &exec->session;
    char failure[PATH_MAX + 200];
    describe_ending(exec, child, failure, sizeof failure);
    session_check(session, NULL, "exit status", *failure ? failure : NULL);

    bool is_whole = account_for_traffic(&exec->referee, exec->command[0]);
    bool is_sound = is_whole && !*failure && (!exec->until.path || exec->referee.shows_goal);
    if (!is_sound && session->golden.options.update && session->golden.path)
        message_note("--update leaves %s as it was: this is no screen to keep",
                     session->golden.path);
    session->golden.options.update &= is_sound;
    return exec->until.path ? judge_until(exec) : EXIT_PASSED;
}

static int await_last_traffic(struct exec *exec, const struct child *child)
{
    struct referee *referee = &exec->referee;
    int status = referee_await_traffic(
        referee, MAX(exec->deadline_ns, monotonic_ns() + LAST_TRAFFIC_TIMEOUT_NS));
    bool has_said_all = exec->rests_on_goal || (child->has_ended && child->ending == 0);
    if (status == VTFT_OK && exec->until.path && !referee->has_halted && has_said_all)
        status = referee_let_frame_pass(referee);
    return status;
}

static int explain_failure(const struct exec *exec, int status)
{
    if (status == VTFT_ERROR_LIMIT && exec->session.recorder)
        message_note("--record fell behind the traffic, which is no fault of the command's: this "
                     "daemon cannot hold it back, or it comes from another client");
    return connection_check(exec->session.d, status);
}

static int run_command(struct exec *exec)
{
    export_settings(&exec->session);
    bool has_started =
        child_start(&exec->child, exec->command, session_needs_stdout(&exec->session));
    unexport_settings();
    exec->time_moved_ns = monotonic_ns();
    exec->deadline_ns = exec->timeout_ns ? exec->time_moved_ns + exec->timeout_ns : UINT64_MAX;
    uint64_t halt_ns = exec->referee.terms.halt_ns;
    progress_start(&exec->progress, "running", halt_ns ? halt_ns - exec->referee.began_ns : 0);

    int status = has_started ? supervise(exec) : VTFT_OK;
    progress_finish(&exec->progress);
    const struct child as_it_was = exec->child;
    status = status ? status : end_command(exec);
    if (child_finish(&exec->child) && as_it_was.has_ended && !exec->referee.has_halted)
        message_note("%s left processes running; they were ended, so what they had yet to draw is "
                     "not judged",
                     exec->command[0]);
    if (!has_started)
        return EXIT_USAGE;
    status = status ? status : await_last_traffic(exec, &as_it_was);
    return status ? explain_failure(exec, status) : judge(exec, &as_it_was);
}

static const char *take_some_time(const char *text, void *member)
{
    const char *problem = take_time(text, member);
    return !problem && *(uint64_t *)member == 0 ? "is no time at all" : problem;
}

int exec_main(int argc, char **argv)
{
    static const struct flag flags[] = {
        {"time", "TIME", "end the command when the display's time gets here, and judge that moment",
         take_some_time, offsetof(struct exec, time_ns), 0},
        {"until", "GOLDEN", "end it at the first refresh that shows this PNG, or fail", take_text,
         offsetof(struct exec, until.path), 0},
        {"timeout", "TIME", "end it and fail after this much real time: 10min; 0 is never",
         take_time, offsetof(struct exec, timeout_ns), 0},
        {"before", "SCRIPT", "play this first, as a boot loader would set the display up",
         take_text, offsetof(struct exec, before), 0},
        {0},
    };
    struct exec exec = {.timeout_ns = DEFAULT_TIMEOUT_NS};
    const struct usage usage = {
        "vtft exec",
        "-- COMMAND [ARGUMENT...]",
        "Runs a command with a fresh display in its environment, then judges its exit status,\n"
        "the findings and --expect. Given neither an address nor a display, it uses a daemon of\n"
        "its own. While a result goes to standard output, the command's goes to standard error.",
        .min_operands = 1,
        .max_operands = ANY_NUMBER,
        .operand_ends_flags = true,
        .groups = {{"Options", flags, &exec}, SESSION_FLAG_GROUPS(&exec.session)}};
    exec.command = flags_parse(&usage, argc, argv);

    int outcome = prepare(&exec);
    outcome = session_end(&exec.session, outcome ? outcome : run_command(&exec));
    referee_finish(&exec.referee);
    goal_finish(&exec.goal);
    script_finish(&exec.script);
    return outcome;
}
