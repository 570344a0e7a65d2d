#include "private_daemon.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "array.h"
#include "message.h"
#include "places.h"

/* The daemon beside this program is of the same release; failing that, PATH is searched. */
static const char *find_program(char path[PATH_MAX])
{
    return place_beside_program("vtftd", path) && access(path, X_OK) == 0 ? path : "vtftd";
}

/* Settings that were meant for us, or for the service that we run under, are not the daemon's. */
static char **daemon_environment(void)
{
    static const char *const withheld[] = {"VTFT_", "LISTEN_", "NOTIFY_SOCKET=", "WATCHDOG_",
                                           "JOURNAL_STREAM="};
    struct array kept = {0};
    for (char **variable = environ; *variable; variable++) {
        size_t i = 0;
        while (i < COUNT_OF(withheld) && strncmp(*variable, withheld[i], strlen(withheld[i])) != 0)
            i++;
        if (i == COUNT_OF(withheld))
            ARRAY_ADD(&kept, char *) = *variable;
    }
    ARRAY_ADD(&kept, char *) = NULL;
    return kept.items;
}

/* Returns an errno value. */
static int spawn(struct private_daemon *daemon, int its_end)
{
    char path[PATH_MAX], number[16];
    snprintf(number, sizeof number, "%d", its_end);
    /* There is no other client to protect from a long queue, and a recording may need one. */
    const char *arguments[] = {find_program(path),
                               "--max-queue=1G",
                               "--private-fd",
                               number,
                               *daemon->shared_address ? "--listen" : NULL,
                               daemon->shared_address,
                               NULL};

    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, its_end, its_end);
    /* In a group of its own it survives Ctrl-C, and the results can still be fetched. */
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);

    char **environment = daemon_environment();
    int error = posix_spawnp(&daemon->pid, arguments[0], &files, &attributes, (char **)arguments,
                             environment);
    free(environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return error;
}

bool private_daemon_start(struct private_daemon *daemon, const char *folder)
{
    if (*folder)
        snprintf(daemon->shared_address, ADDRESS_TEXT_SIZE, "unix:%s/vtftd.sock", folder);
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        message_error("cannot make a socket for the daemon: %s", strerror(errno));
        return false;
    }
    int error = spawn(daemon, ends[1]);
    close(ends[1]);
    if (error) {
        message_error("cannot start vtftd, from beside this program or from PATH: %s",
                      strerror(error));
        daemon->pid = 0;
        close(ends[0]);
        return false;
    }
    snprintf(daemon->own_address, sizeof daemon->own_address, "fd:%d", ends[0]);
    return true;
}

bool private_daemon_reap(struct private_daemon *daemon)
{
    int ending = 0;
    while (daemon->pid > 0 && waitpid(daemon->pid, &ending, 0) < 0 && errno == EINTR)
        continue;
    *daemon = (struct private_daemon){0};

    if (WIFSIGNALED(ending))
        message_error("vtftd was ended by a signal: %s", strsignal(WTERMSIG(ending)));
    else if (ending != 0)
        message_error("vtftd exited with status %d", WEXITSTATUS(ending));
    return ending == 0;
}
