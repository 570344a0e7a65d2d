/* The real RPi.GPIO writes to the chip's registers, so it claims no line and respects no claim.
 * Ours does the same through a file that no kernel has. */
#ifndef VTFT_LINUX_PINS_H
#define VTFT_LINUX_PINS_H

#include "files.h"
#include "lines.h"

void pins_start(struct lines *lines, struct tree *tree);

#endif
