#include "places.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "array.h"
#include "message.h"

bool place_beside_program(const char *relative, char path[PATH_MAX])
{
    size_t size = strlen(relative) + 1;
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX - size);
    char *slash = length > 0 ? memrchr(path, '/', (size_t)length) : NULL;
    if (!slash)
        return false;
    memcpy(slash + 1, relative, size);
    return access(path, F_OK) == 0;
}

bool place_make_private(char *path, size_t size)
{
    const char *parents[] = {getenv("XDG_RUNTIME_DIR"), getenv("TMPDIR"), "/tmp"};
    for (size_t i = 0; i < COUNT_OF(parents); i++) {
        char parent[PATH_MAX];
        /* Lists of paths, such as LD_PRELOAD, are cut at spaces and colons. */
        if (!parents[i] || parents[i][0] != '/' || !realpath(parents[i], parent) ||
            strpbrk(parent, " :"))
            continue;
        if ((size_t)snprintf(path, size, "%s/vtft-XXXXXX", parent) < size && mkdtemp(path))
            return true;
    }
    message_error("cannot make a private folder in /tmp: %s", strerror(errno));
    path[0] = '\0';
    return false;
}
