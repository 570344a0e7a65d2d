/* /sys/class/gpio, as the kernel's Documentation/admin-guide/gpio/sysfs.rst has it. */
#ifndef VTFT_LINUX_SYSFS_H
#define VTFT_LINUX_SYSFS_H

#include "files.h"
#include "lines.h"

struct sysfs {
    struct tree *tree;
    struct lines *lines;
    /* By a line's number here, which is its offset, or that plus 512 as newer kernels have it. */
    bool is_exported[2 * LINES_MAX];
};

void sysfs_start(struct sysfs *sysfs);

#endif
