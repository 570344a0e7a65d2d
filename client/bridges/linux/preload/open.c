/* Opening. The stand-in for a device is a socket's inode, which anyone may make. The kernel refuses
 * to open one, by whatever path it was reached, and then the bridge is asked. */
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "bridge.h"
#include "redirect.h"

typedef int open_function(int folder, const char *path, int flags, ...);

static int open_device(int folder, const char *path, int flags)
{
    struct stat status;
    if (fstatat(folder, path, &status, 0) != 0)
        return -1;
    struct call call = {CALL_OPEN, .node = {status.st_dev, status.st_ino, flags}};
    return (int)bridge_call(NO_FILE, call, NULL, 0, NULL, 0);
}

static int open_with(open_function *original, int folder, const char *path, int flags, mode_t mode)
{
    char moved[PATH_MAX];
    path = redirect(folder, path, flags & O_NOFOLLOW ? LINK_ITSELF : FOLLOWING, moved);
    int fd = original(folder, path, path == moved ? flags & ~O_CREAT : flags, mode);
    return fd < 0 && errno == ENXIO ? open_device(folder, path, flags) : fd;
}

#define OPEN(name, parameters, original, folder)                                                   \
    REPLACE(int, name, parameters)                                                                 \
    {                                                                                              \
        va_list rest;                                                                              \
        va_start(rest, flags);                                                                     \
        bool creates = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE;                        \
        mode_t mode = creates ? va_arg(rest, mode_t) : 0;                                          \
        va_end(rest);                                                                              \
        return open_with(LIBC(original), folder, path, flags, mode);                               \
    }

OPEN(open, (const char *path, int flags, ...), openat, AT_FDCWD)
OPEN(openat, (int folder, const char *path, int flags, ...), openat, folder)

REPLACE(int, creat, (const char *path, mode_t mode))
{
    return replaced_open(path, O_WRONLY | O_CREAT | O_TRUNC, mode);
}

static FILE *open_stream(FILE *(*original)(const char *, const char *), const char *path,
                         const char *mode)
{
    char moved[PATH_MAX];
    if (redirect(AT_FDCWD, path, FOLLOWING, moved) == path) {
        FILE *stream = original(path, mode);
        if (stream || errno != ENXIO)
            return stream;
    }
    int access = strchr(mode, '+') ? O_RDWR : mode[0] == 'r' ? O_RDONLY : O_WRONLY;
    int fd = replaced_open(path, access | (strchr(mode, 'e') ? O_CLOEXEC : 0));
    FILE *stream = fd < 0 ? NULL : fdopen(fd, mode);
    if (!stream && fd >= 0)
        close(fd);
    return stream;
}

REPLACE(FILE *, fopen, (const char *path, const char *mode))
{
    return open_stream(ORIGINAL(fopen), path, mode);
}

/* These cannot open a device, but must not open a real one. */
REDIRECT(int, posix_spawn_file_actions_addopen,
         (void *actions, int fd, const char *path, int flags, mode_t mode), AT_FDCWD, FOLLOWING,
         ORIGINAL(posix_spawn_file_actions_addopen)(actions, fd, path, flags, mode))
REDIRECT(FILE *, freopen, (const char *path, const char *mode, FILE *stream), AT_FDCWD, FOLLOWING,
         ORIGINAL(freopen)(path, mode, stream))

#ifdef __GLIBC__
OPEN(open64, (const char *path, int flags, ...), openat64, AT_FDCWD)
OPEN(openat64, (int folder, const char *path, int flags, ...), openat64, folder)

REPLACE(int, creat64, (const char *path, mode_t mode))
{
    return replaced_open64(path, O_WRONLY | O_CREAT | O_TRUNC, mode);
}

REPLACE(FILE *, fopen64, (const char *path, const char *mode))
{
    return open_stream(ORIGINAL(fopen64), path, mode);
}

REDIRECT(FILE *, freopen64, (const char *path, const char *mode, FILE *stream), AT_FDCWD, FOLLOWING,
         ORIGINAL(freopen64)(path, mode, stream))

/* What _FORTIFY_SOURCE makes of a call with no mode. */
#define FORTIFIED_OPEN(name, parameters, original, folder)                                         \
    REPLACE(int, name, parameters)                                                                 \
    {                                                                                              \
        return open_with(LIBC(original), folder, path, flags, 0);                                  \
    }

FORTIFIED_OPEN(__open_2, (const char *path, int flags), openat, AT_FDCWD)
FORTIFIED_OPEN(__open64_2, (const char *path, int flags), openat64, AT_FDCWD)
FORTIFIED_OPEN(__openat_2, (int folder, const char *path, int flags), openat, folder)
FORTIFIED_OPEN(__openat64_2, (int folder, const char *path, int flags), openat64, folder)
#endif
