/* The paths that a program under the bridge must not reach on the host. */
#ifndef VTFT_LINUX_HARDWARE_H
#define VTFT_LINUX_HARDWARE_H

#include <stdbool.h>

/* `path` is absolute and has no "." or "..". */
bool is_hardware(const char *path);

#endif
