/* A proportional ASCII font: seven dots above the baseline and one below. */
#ifndef EXAMPLE_FONT_H
#define EXAMPLE_FONT_H

#include <stdint.h>

enum { FONT_HEIGHT = 8 };

struct glyph {
    const uint8_t *columns; /* the top dot is bit 0 */
    uint8_t width;
};

struct glyph font_glyph(char character);

#endif
