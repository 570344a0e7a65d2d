/* The other ways in which programs look for devices. */
#include <dirent.h>
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "redirect.h"

REDIRECT(int, access, (const char *path, int mode), AT_FDCWD, FOLLOWING,
         ORIGINAL(access)(path, mode))
REDIRECT(int, eaccess, (const char *path, int mode), AT_FDCWD, FOLLOWING,
         ORIGINAL(eaccess)(path, mode))
REDIRECT(int, euidaccess, (const char *path, int mode), AT_FDCWD, FOLLOWING,
         ORIGINAL(euidaccess)(path, mode))
REDIRECT(int, faccessat, (int folder, const char *path, int mode, int flags), folder, FOLLOWING,
         ORIGINAL(faccessat)(folder, path, mode, flags))
REDIRECT(int, chdir, (const char *path), AT_FDCWD, FOLLOWING, ORIGINAL(chdir)(path))

/* Scripts open their devices up to other users; ls asks for their attributes. */
REDIRECT(int, chmod, (const char *path, mode_t mode), AT_FDCWD, FOLLOWING,
         ORIGINAL(chmod)(path, mode))
REDIRECT(int, fchmodat, (int folder, const char *path, mode_t mode, int flags), folder, FOLLOWING,
         ORIGINAL(fchmodat)(folder, path, mode, flags))
REDIRECT(ssize_t, getxattr, (const char *path, const char *name, void *value, size_t size),
         AT_FDCWD, FOLLOWING, ORIGINAL(getxattr)(path, name, value, size))
REDIRECT(ssize_t, lgetxattr, (const char *path, const char *name, void *value, size_t size),
         AT_FDCWD, LINK_ITSELF, ORIGINAL(lgetxattr)(path, name, value, size))
REDIRECT(ssize_t, llistxattr, (const char *path, char *names, size_t size), AT_FDCWD, LINK_ITSELF,
         ORIGINAL(llistxattr)(path, names, size))

REDIRECT(ssize_t, readlink, (const char *path, char *target, size_t size), AT_FDCWD, LINK_ITSELF,
         ORIGINAL(readlink)(path, target, size))
REDIRECT(ssize_t, readlinkat, (int folder, const char *path, char *target, size_t size), folder,
         LINK_ITSELF, ORIGINAL(readlinkat)(folder, path, target, size))

/* The version that dlsym() finds may be the one that takes no NULL. */
REPLACE(char *, realpath, (const char *path, char *resolved))
{
    char moved[PATH_MAX], own[PATH_MAX];
    path = redirect(AT_FDCWD, path, FOLLOWING, moved);
    char *found = undo_redirect(ORIGINAL(realpath)(path, resolved ? resolved : own));
    if (!found)
        return NULL;
    return resolved ? resolved : strdup(own);
}

/* The C library reads folders for scandir() and glob() without calling opendir(). */
REDIRECT(DIR *, opendir, (const char *path), AT_FDCWD, LISTING, ORIGINAL(opendir)(path))
REDIRECT(int, scandir, (const char *path, void *list, any_function filter, any_function compare),
         AT_FDCWD, LISTING, ORIGINAL(scandir)(path, list, filter, compare))

#ifdef __GLIBC__
REDIRECT(int, scandir64, (const char *path, void *list, any_function filter, any_function compare),
         AT_FDCWD, LISTING, ORIGINAL(scandir64)(path, list, filter, compare))

REPLACE(char *, __realpath_chk, (const char *path, char *resolved, size_t size))
{
    return size < PATH_MAX ? ORIGINAL(__realpath_chk)(path, resolved, size)
                           : replaced_realpath(path, resolved);
}

#define GLOB(name, layout, read_folder, status_of, status_of_link)                                 \
    REPLACE(int, name,                                                                             \
            (const char *pattern, int flags, any_function on_error, __typeof__(layout) *found))    \
    {                                                                                              \
        if (!(flags & GLOB_ALTDIRFUNC)) {                                                          \
            found->gl_opendir = (__typeof__(found->gl_opendir))(any_function)replaced_opendir;     \
            found->gl_readdir = (__typeof__(found->gl_readdir))(any_function)(read_folder);        \
            found->gl_closedir = (__typeof__(found->gl_closedir))(any_function)closedir;           \
            found->gl_stat = status_of;                                                            \
            found->gl_lstat = status_of_link;                                                      \
        }                                                                                          \
        return ORIGINAL(name)(pattern, flags | GLOB_ALTDIRFUNC, on_error, found);                  \
    }

GLOB(glob, glob_t, readdir, stat, lstat)
GLOB(glob64, glob64_t, readdir64, stat64, lstat64)
#endif
