#include "redirect.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "bridge.h"
#include "hardware.h"

enum { LINKS_MAX = 8 };

/* What follows the root of the stand-ins in a path, or NULL. */
static char *past_root(char *path)
{
    size_t length = strlen(bridge_folder());
    bool is_inside = strncmp(path, bridge_folder(), length) == 0 &&
                     strncmp(path + length, ROOT_NAME "/", strlen(ROOT_NAME "/")) == 0;
    return is_inside ? path + length + strlen(ROOT_NAME) : NULL;
}

static bool read_link(const char *path, char target[PATH_MAX])
{
    ssize_t length = LIBC(readlink)(path, target, PATH_MAX - 1);
    target[length > 0 ? length : 0] = '\0';
    return length > 0;
}

static bool name_folder(int folder, char name[PATH_MAX])
{
    if (folder == AT_FDCWD)
        return getcwd(name, PATH_MAX) != NULL;
    char link[32];
    snprintf(link, sizeof link, "/proc/self/fd/%d", folder);
    return read_link(link, name);
}

/* Walks from the folder `plain`, and leaves a path with no ".", ".." or "//". The root is "". */
static bool walk(char plain[PATH_MAX], const char *path)
{
    size_t length = path[0] == '/' || strcmp(plain, "/") == 0 ? 0 : strlen(plain);
    for (size_t step; *path; path += step + (path[step] == '/')) {
        step = strcspn(path, "/");
        if (step == 2 && path[0] == '.' && path[1] == '.') {
            const char *slash = memrchr(plain, '/', length);
            length = slash ? (size_t)(slash - plain) : 0;
        } else if (step > 1 || (step == 1 && path[0] != '.')) {
            if (length + step + 2 > PATH_MAX)
                return false;
            plain[length++] = '/';
            memcpy(plain + length, path, step);
            length += step;
        }
    }
    plain[length] = '\0';
    return true;
}

static bool move(int folder, const char *path, enum lookup lookup, char moved[PATH_MAX])
{
    char plain[PATH_MAX];
    if ((path[0] != '/' && !name_folder(folder, plain)) || !walk(plain, path))
        return false;
    for (int links = 0; links < LINKS_MAX; links++) {
        const char *inside = past_root(plain);
        if (inside || is_hardware(plain) || (lookup == LISTING && strcmp(plain, "/dev") == 0)) {
            snprintf(moved, PATH_MAX, "%s" ROOT_NAME "%s%s", bridge_folder(),
                     inside ? inside : plain, path[strlen(path) - 1] == '/' ? "/" : "");
            return true;
        }
        if (lookup == LINK_ITSELF || !read_link(plain, moved) || !walk(plain, "..") ||
            !walk(plain, moved))
            break;
    }
    return false;
}

const char *redirect(int folder, const char *path, enum lookup lookup, char moved[PATH_MAX])
{
    int error = errno;
    if (path && *path && move(folder, path, lookup, moved)) {
        /* A write to `export` that stdio made may still be on its way. */
        bridge_settle();
        path = moved;
    }
    errno = error;
    return path;
}

char *undo_redirect(char *path)
{
    const char *inside = path ? past_root(path) : NULL;
    return inside ? memmove(path, inside, strlen(inside) + 1) : path;
}
