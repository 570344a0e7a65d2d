/* /dev/gpiochipN, as <linux/gpio.h> has it. */
#ifndef VTFT_LINUX_GPIOCHIP_H
#define VTFT_LINUX_GPIOCHIP_H

#include "files.h"
#include "lines.h"

struct gpiochip {
    struct files *files;
    struct lines *lines;
    bool has_had_watchers;
};

void gpiochip_start(struct gpiochip *chip, struct tree *tree);

#endif
