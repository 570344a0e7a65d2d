#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "log.h"
#include "server.h"

/* Otherwise a socket could take a closed stream's number, and receive the log. */
static void open_standard_streams(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0)
            open("/dev/null", O_RDWR);
}

static int serve(const struct options *options)
{
    open_standard_streams();
    log_set_level(options->log_level);
    /* A client that has gone, or a file at its size limit, is a failed write and no more. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    struct server server;
    int status = server_start(&server, options);
    if (status == 0)
        uv_run(&server.loop, UV_RUN_DEFAULT);
    bool is_saved = server_finish(&server);
    if (status != 0)
        return status;
    log_at(LOG_INFO, "stopped");
    return is_saved ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    struct options options;
    int status = EXIT_SUCCESS;
    if (!options_parse(&options, argc, argv))
        status = EXIT_USAGE;
    else if (options.wants_help)
        options_print_help();
    else if (options.wants_version)
        puts("vtftd " VTFT_RELEASE);
    else if (options.reload_pid)
        status = signals_ask_for_reload(options.reload_pid) ? EXIT_SUCCESS : EXIT_FAILURE;
    else
        status = serve(&options);
    options_finish(&options);
    return status;
}
