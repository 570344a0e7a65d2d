/* vtft-view: serves the live page until it is told to stop. */
#include <errno.h>
#include <signal.h>
#include <string.h>

#include "connection.h"
#include "json.h"
#include "quantity.h"
#include "server.h"

enum { USUAL_PORT = 6773, NO_PORT = -1 };

struct settings {
    struct connection connection;
    vtft_view view;
    int port;
};

static const char *take_port(const char *text, void *member)
{
    uint64_t port;
    if (parse_number(text, &port) || port > UINT16_MAX)
        return "is not a port, from 0 to 65535";
    *(int *)member = (int)port;
    return NULL;
}

static void parse_arguments(struct settings *settings, int argc, char **argv)
{
    static const struct flag flags[] = {
        {"port", "PORT", "on 127.0.0.1; 0 takes a free one (default: 6773, or else a free one)",
         take_port, offsetof(struct settings, port), 0},
        {"view", "VIEW", "the view to start with: panel, analog or ram", take_view,
         offsetof(struct settings, view), 0},
        {0},
    };
    *settings = (struct settings){.port = NO_PORT};
    const struct usage usage = {
        "vtft view", "", "Serves a live page of a daemon's displays, and prints its address.",
        .groups = {{"Options", flags, settings},
                   {"Connection", connection_flags, &settings->connection}}};
    flags_parse(&usage, argc, argv);
}

/* A wrong address or name is better told now than on the page. Returns an exit status. */
static int try_daemon(const struct daemon_access *access, const struct connection *connection)
{
    vtft *d;
    int status = daemon_connect(access, &d);
    if (status == VTFT_OK && connection_display(connection))
        status = vtft_attach(d, connection_display(connection), connection->board);
    int outcome = connection_check(d, status);
    vtft_close(d);
    return outcome;
}

static char *print_defaults(const struct settings *settings)
{
    const char *display = connection_display(&settings->connection);
    const char *address = connection_address(&settings->connection);
    cJSON *object = cJSON_CreateObject();
    json_add_text(object, "address", address ? address : "");
    json_add_text(object, "display", display ? display : "");
    json_add_text(object, "view", view_name(settings->view));
    char *text = cJSON_PrintUnformatted(object);
    cJSON_Delete(object);
    return text;
}

static int serve(struct server *server, int chosen_port)
{
    /* Blocked before any thread starts, so that only sigwait() sees them. */
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGINT);
    sigaddset(&stops, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &stops, NULL);

    uint16_t port = chosen_port == NO_PORT ? USUAL_PORT : (uint16_t)chosen_port;
    bool started = server_start(server, &port);
    if (!started && chosen_port == NO_PORT) {
        port = 0;
        started = server_start(server, &port);
    }
    if (!started) {
        message_error("cannot listen on 127.0.0.1:%u: %s", port, strerror(errno));
        return EXIT_USAGE;
    }
    printf("http://127.0.0.1:%u/\n", port);
    fflush(stdout);
    if (is_terminal(stderr))
        message_note("open that address in a browser; Ctrl-C stops the page");

    sigwait(&stops, &(int){0});
    server_stop(server);
    return EXIT_PASSED;
}

int main(int argc, char **argv)
{
    struct settings settings;
    parse_arguments(&settings, argc, argv);

    /* Read once, since the file may be a pipe. */
    char token[TOKEN_SIZE];
    const struct connection *connection = &settings.connection;
    if (connection->token_file && !token_read(connection->token_file, token))
        return EXIT_USAGE;
    struct server server = {.access = {.address = connection->address,
                                       .token = connection->token_file ? token : NULL,
                                       .ca = connection->ca}};
    int outcome = try_daemon(&server.access, connection);
    if (outcome != EXIT_PASSED)
        return outcome;

    char *defaults_json = print_defaults(&settings);
    if (!defaults_json) {
        message_error("out of memory");
        return EXIT_USAGE;
    }
    server.defaults_json = defaults_json;
    outcome = serve(&server, settings.port);
    cJSON_free(defaults_json);
    return outcome;
}
