/* The stat() family, which shows the bridge's sockets as the devices that they stand for. */
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "bridge.h"
#include "redirect.h"

static bool ask_about(uint64_t device, uint64_t inode, struct node_status *node)
{
    int error = errno;
    struct call call = {CALL_STAT, .node = {device, inode, 0}};
    bool is_known = bridge_call(NO_FILE, call, NULL, 0, node, sizeof *node) >= 0;
    errno = error;
    return is_known;
}

static enum lookup lookup_for(int flags)
{
    return flags & AT_SYMLINK_NOFOLLOW ? LINK_ITSELF : FOLLOWING;
}

/* Defines what corrects one layout of the status, and passes the call's result on. */
#define CORRECTION(name, layout)                                                                   \
    static int name(int result, struct layout *status)                                             \
    {                                                                                              \
        struct node_status node;                                                                   \
        if (result == 0 && S_ISSOCK(status->st_mode) &&                                            \
            ask_about(status->st_dev, status->st_ino, &node)) {                                    \
            status->st_mode = node.mode;                                                           \
            status->st_rdev = node.device_number;                                                  \
        }                                                                                          \
        return result;                                                                             \
    }

CORRECTION(corrected, stat)

REDIRECT(int, stat, (const char *path, struct stat *status), AT_FDCWD, FOLLOWING,
         corrected(ORIGINAL(stat)(path, status), status))
REDIRECT(int, lstat, (const char *path, struct stat *status), AT_FDCWD, LINK_ITSELF,
         corrected(ORIGINAL(lstat)(path, status), status))
REDIRECT(int, fstatat, (int folder, const char *path, struct stat *status, int flags), folder,
         lookup_for(flags), corrected(ORIGINAL(fstatat)(folder, path, status, flags), status))

REPLACE(int, fstat, (int fd, struct stat *status))
{
    return corrected(ORIGINAL(fstat)(fd, status), status);
}

#ifdef __GLIBC__
CORRECTION(corrected64, stat64)

REDIRECT(int, stat64, (const char *path, struct stat64 *status), AT_FDCWD, FOLLOWING,
         corrected64(ORIGINAL(stat64)(path, status), status))
REDIRECT(int, lstat64, (const char *path, struct stat64 *status), AT_FDCWD, LINK_ITSELF,
         corrected64(ORIGINAL(lstat64)(path, status), status))
REDIRECT(int, fstatat64, (int folder, const char *path, struct stat64 *status, int flags), folder,
         lookup_for(flags), corrected64(ORIGINAL(fstatat64)(folder, path, status, flags), status))

REPLACE(int, fstat64, (int fd, struct stat64 *status))
{
    return corrected64(ORIGINAL(fstat64)(fd, status), status);
}

/* Programs built against glibc before 2.33 call these. */
REDIRECT(int, __xstat, (int version, const char *path, struct stat *status), AT_FDCWD, FOLLOWING,
         corrected(ORIGINAL(__xstat)(version, path, status), status))
REDIRECT(int, __lxstat, (int version, const char *path, struct stat *status), AT_FDCWD, LINK_ITSELF,
         corrected(ORIGINAL(__lxstat)(version, path, status), status))
REDIRECT(int, __xstat64, (int version, const char *path, struct stat64 *status), AT_FDCWD,
         FOLLOWING, corrected64(ORIGINAL(__xstat64)(version, path, status), status))
REDIRECT(int, __lxstat64, (int version, const char *path, struct stat64 *status), AT_FDCWD,
         LINK_ITSELF, corrected64(ORIGINAL(__lxstat64)(version, path, status), status))
#endif

#ifdef STATX_TYPE
static int corrected_statx(int result, struct statx *status)
{
    struct node_status node;
    if (result == 0 && S_ISSOCK(status->stx_mode) &&
        ask_about(makedev(status->stx_dev_major, status->stx_dev_minor), status->stx_ino, &node)) {
        status->stx_mode = (uint16_t)node.mode;
        status->stx_rdev_major = major(node.device_number);
        status->stx_rdev_minor = minor(node.device_number);
    }
    return result;
}

REDIRECT(int, statx, (int folder, const char *path, int flags, unsigned mask, struct statx *status),
         folder, lookup_for(flags),
         corrected_statx(ORIGINAL(statx)(folder, path, flags, mask, status), status))
#endif
