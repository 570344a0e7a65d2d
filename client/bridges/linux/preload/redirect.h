/* Leads paths of hardware to their stand-ins in the bridge's folder, or to nothing. */
#ifndef VTFT_PRELOAD_REDIRECT_H
#define VTFT_PRELOAD_REDIRECT_H

#include <limits.h>

#include "replace.h"

enum lookup {
    LINK_ITSELF,
    FOLLOWING,
    LISTING, /* also moves /dev itself */
};

/* Returns `path`, or `moved` with the path of the stand-in. It leaves errno as it was. */
const char *redirect(int folder, const char *path, enum lookup lookup, char moved[PATH_MAX]);

/* Turns a stand-in's path back into the one that the program knows. Takes NULL too. */
char *undo_redirect(char *path);

/* Replaces a function that has a parameter `path` with `call`, for which that is redirected. */
#define REDIRECT(type, name, parameters, folder, lookup, call)                                     \
    REPLACE(type, name, parameters)                                                                \
    {                                                                                              \
        char moved[PATH_MAX];                                                                      \
        path = redirect(folder, path, lookup, moved);                                              \
        return call;                                                                               \
    }

#endif
