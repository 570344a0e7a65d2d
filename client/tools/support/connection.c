#include "connection.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "user_file.h"
#include "utf8.h"

const struct flag connection_flags[] = {
    {"connect", "ADDRESS", "unix:PATH, tcp:HOST:PORT or tls:HOST:PORT [VTFT_ADDRESS]", take_text,
     offsetof(struct connection, address), 0},
    {"token-file", "FILE", "holds the daemon's token [VTFT_TOKEN is the token itself]", take_text,
     offsetof(struct connection, token_file), 0},
    {"ca", "FILE", "the certificates to trust for tls: [VTFT_CA]", take_text,
     offsetof(struct connection, ca), 0},
    {"display", "NAME", "a named display [VTFT_DISPLAY]", take_text,
     offsetof(struct connection, display), 0},
    {"board", "BOARD", "'NAME key=value ...'; see 'vtft boards'", take_text,
     offsetof(struct connection, board), 0},
    {0},
};

static const char *const view_names[] = {
    [VTFT_VIEW_PANEL] = "panel", [VTFT_VIEW_ANALOG] = "analog", [VTFT_VIEW_RAM] = "ram"};

const char *take_view(const char *text, void *member)
{
    for (vtft_view view = VTFT_VIEW_PANEL; view <= VTFT_VIEW_RAM; view++) {
        if (strcasecmp(text, view_names[view]) == 0) {
            *(vtft_view *)member = view;
            return NULL;
        }
    }
    return "is not a view: use panel, analog or ram";
}

const char *view_name(vtft_view view)
{
    return view <= VTFT_VIEW_RAM ? view_names[view] : "unknown";
}

static const char *flag_or_variable(const char *flag, const char *variable)
{
    const char *value = flag ? flag : getenv(variable);
    return value && *value ? value : NULL;
}

const char *connection_address(const struct connection *connection)
{
    return flag_or_variable(connection->address, "VTFT_ADDRESS");
}

const char *connection_display(const struct connection *connection)
{
    return flag_or_variable(connection->display, "VTFT_DISPLAY");
}

int exit_status_for(int status)
{
    switch (status) {
    case VTFT_OK:
        return EXIT_PASSED;
    case VTFT_ERROR_MISMATCH:
        return EXIT_FAILED;
    case VTFT_ERROR_INVALID:
        return EXIT_USAGE;
    default:
        return EXIT_DAEMON;
    }
}

int connection_check_at(const vtft *d, int status, const char *file, uint32_t line)
{
    if (status != VTFT_OK)
        message_at(file, line, SEVERITY_ERROR, "%s", vtft_error(d));
    return exit_status_for(status);
}

int connection_check(const vtft *d, int status)
{
    return connection_check_at(d, status, NULL, 0);
}

bool token_read(const char *path, char token[TOKEN_SIZE])
{
    struct buffer file;
    const char *problem = input_read(path, TOKEN_SIZE - 1, &file);
    if (!problem) {
        const char *text = (const char *)file.data;
        text += strncmp(text, UTF8_BYTE_ORDER_MARK, 3) == 0 ? 3 : 0;
        text += strspn(text, " \t\r\n");
        size_t length = strcspn(text, "\r\n");
        while (length > 0 && strchr(" \t", text[length - 1]))
            length--;
        snprintf(token, TOKEN_SIZE, "%.*s", (int)length, text);
        problem = length == 0 ? "it is empty" : NULL;
        free(file.data);
    }
    if (problem)
        message_error("cannot read the token file %s: %s", path, problem);
    return !problem;
}

int connection_prepare(const struct connection *connection, vtft **d)
{
    int status = vtft_new(d);
    if (status == VTFT_OK && connection->address)
        status = vtft_set(*d, VTFT_SET_ADDRESS, connection->address);
    if (status == VTFT_OK && connection->ca)
        status = vtft_set(*d, VTFT_SET_CA, connection->ca);
    if (status == VTFT_OK && connection->token_file) {
        char token[TOKEN_SIZE];
        if (!token_read(connection->token_file, token))
            return EXIT_USAGE;
        status = vtft_set(*d, VTFT_SET_TOKEN, token);
    }
    return connection_check(*d, status);
}

int connection_open(const struct connection *connection, vtft **d)
{
    int outcome = connection_prepare(connection, d);
    return outcome ? outcome : connection_check(*d, vtft_connect(*d));
}

int connection_open_bridge(const struct connection *connection, const char *fitting, vtft **d,
                           const vtft_attachment **attachment)
{
    const char *display = connection_display(connection);
    if (!display)
        message_note("to get the picture and the findings, name a --display, or run this under: "
                     "vtft exec --png screen.png --");
    int outcome = connection_open(connection, d);
    if (outcome != EXIT_PASSED)
        return outcome;
    int status = vtft_attach(*d, display, connection->board ? connection->board : fitting);
    if (status == VTFT_ERROR_CONFLICT && !connection->board)
        status = vtft_attach(*d, display, NULL);
    return connection_check(*d, status == VTFT_OK ? vtft_get_attachment(*d, attachment) : status);
}

bool connection_is_under_exec(void)
{
    return getenv("VTFT_SPOOL"); /* which nothing else sets */
}

void connection_warn_of_wiring(vtft *d, const char *message)
{
    int status = vtft_wiring(d, message);
    if (status == VTFT_OK ? !connection_is_under_exec() : status != VTFT_ERROR_ENDED)
        message_warning("%s", message);
}
