#include "private_folder.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "array.h"

static bool make_folder(struct private_folder *folder)
{
    const char *parents[] = {getenv("XDG_RUNTIME_DIR"), getenv("TMPDIR"), "/tmp"};
    for (size_t i = 0; i < COUNT_OF(parents); i++) {
        if (!parents[i] || parents[i][0] != '/')
            continue;
        int length = snprintf(folder->path, sizeof folder->path, "%s/vtft-XXXXXX", parents[i]);
        if ((size_t)length < sizeof folder->path && mkdtemp(folder->path))
            return true;
    }
    folder->path[0] = '\0';
    return false;
}

static void remove_folder(const char *path)
{
    DIR *files = opendir(path);
    if (!files)
        return;
    for (const struct dirent *file; (file = readdir(files));)
        unlinkat(dirfd(files), file->d_name, 0);
    closedir(files);
    rmdir(path);
}

/* In a session of its own, it outlives whoever kills our whole group. */
static _Noreturn void sweep(const char *path, int lifeline)
{
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, NULL);
    setsid();
    if (read(lifeline, &(char){0}, 1) == 0)
        remove_folder(path);
    _exit(0);
}

static bool start_sweeper(struct private_folder *folder)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    folder->lifeline = ends[1];
    folder->sweeper = fork();
    if (folder->sweeper == 0) {
        close(ends[1]);
        sweep(folder->path, ends[0]);
    }
    close(ends[0]);
    return folder->sweeper > 0;
}

bool private_folder_make(struct private_folder *folder)
{
    return make_folder(folder) && start_sweeper(folder);
}

void private_folder_remove(struct private_folder *folder)
{
    if (*folder->path)
        remove_folder(folder->path);
    if (folder->sweeper > 0) {
        kill(folder->sweeper, SIGKILL);
        waitpid(folder->sweeper, NULL, 0);
        close(folder->lifeline);
    }
    *folder = (struct private_folder){0};
}
