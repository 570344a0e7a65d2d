/* The server is a program of its own because libmicrohttpd brings GnuTLS with it, and loading that
 * would slow the start of every other command. */
#include "view.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "message.h"

int view_main(int argc, char **argv)
{
    (void)argc;
    static const char program[] = "vtft-view";
    char path[PATH_MAX + sizeof program];
    if (realpath("/proc/self/exe", path)) {
        memcpy(strrchr(path, '/') + 1, program, sizeof program);
        execv(path, argv);
    }
    execvp(program, argv);
    message_error("cannot run %s, from beside vtft or from PATH: %s", program, strerror(errno));
    return EXIT_USAGE;
}
