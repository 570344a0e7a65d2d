#include "environment.h"

#include <stdlib.h>
#include <string.h>

#include "spool.h"

#define UPDATE_VARIABLE "VTFT_UPDATE_GOLDENS"

/* Paths are made absolute, since the command may change its folder. */
static void export_path(const char *variable, const char *prefix, const char *path)
{
    char absolute[PATH_MAX], value[PATH_MAX + 8];
    snprintf(value, sizeof value, "%s%s", prefix, realpath(path, absolute) ? absolute : path);
    setenv(variable, value, 1);
}

void export_settings(struct session *session)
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
    setenv(SPOOL_VARIABLE, session->folder.path, 1);

    const char *update = getenv(UPDATE_VARIABLE);
    session->golden.options.update |= update && strcmp(update, "1") == 0;
    if (session->golden.options.update)
        setenv(UPDATE_VARIABLE, "1", 1);
}

void unexport_settings(void)
{
    unsetenv(SPOOL_VARIABLE);
    unsetenv(UPDATE_VARIABLE);
}

/* A token file may be a pipe, which can be read only once; so it moves to the environment first. */
int export_token(struct connection *connection)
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
