/* The glass: its liquid crystal, and how it is cut and mounted. */
#ifndef VTFT_LIB_RENDER_GLASS_H
#define VTFT_LIB_RENDER_GLASS_H

#include <stdbool.h>
#include <stdint.h>

enum { GLASS_WIDTH_MAX = 720 };

enum glass_kind { GLASS_NORMALLY_WHITE, GLASS_NORMALLY_BLACK };
enum glass_filter { FILTER_RGB, FILTER_BGR };
enum glass_flip { FLIP_NONE, FLIP_HORIZONTAL, FLIP_VERTICAL };

struct rectangle {
    uint32_t x, y, width, height;
};

/* The first source output is at the left and the first gate on top, until crop, flip and
 * rotation apply in that order. */
struct glass {
    uint32_t width, height;
    enum glass_kind kind;
    enum glass_filter filter;
    double feedthrough_volts;
    struct rectangle crop;
    enum glass_flip flip;
    unsigned quarter_turns; /* clockwise */
};

static inline uint32_t rgb(uint32_t red, uint32_t green, uint32_t blue)
{
    return red << 16 | green << 8 | blue;
}

/* Narrow colours widen by repeating their top bits, so that full scale stays full scale. */
static inline uint32_t widen_5_bits(uint32_t code)
{
    return code << 3 | code >> 2;
}

static inline uint32_t widen_6_bits(uint32_t code)
{
    return code << 2 | code >> 4;
}

void glass_picture_size(const struct glass *glass, uint32_t *width, uint32_t *height);

/* Asks for each visible row at the glass's full width, as if its filters were red, green, blue. */
typedef void row_painter(const void *context, uint32_t y, uint32_t *row);
void glass_render(const struct glass *glass, row_painter *paint, const void *context,
                  uint32_t *pixels);

/* A dot's 8-bit colour value as an eye sees it, when its two polarities put these across it. */
uint8_t glass_shade(const struct glass *glass, double positive_volts, double negative_volts);

#endif
