/* Where a program finds its own files, and where it keeps them while it runs. */
#ifndef VTFT_SUPPORT_PLACES_H
#define VTFT_SUPPORT_PLACES_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

/* Whether there is a file at `relative`, counted from the folder that this program is in. */
bool place_beside_program(const char *relative, char path[PATH_MAX]);

/* Makes a private folder, whose path has no links and fits `size` with its NUL. On failure it has
 * said why, and the path is "". */
bool place_make_private(char *path, size_t size);

#endif
