/* A picture in a terminal: two pixels to a character, in 24-bit colour. */
#ifndef VTFT_CLI_SHOW_PREVIEW_H
#define VTFT_CLI_SHOW_PREVIEW_H

#include <stdio.h>

#include "image.h"

/* A picture that is wider than the terminal is shrunk. A tall one scrolls, and stays legible. */
void preview_print(const struct image *image, FILE *out);

#endif
