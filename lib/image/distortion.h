/* What a set of causes does to a picture: it is turned, then mirrored, then shifted. */
#ifndef VTFT_LIB_IMAGE_DISTORTION_H
#define VTFT_LIB_IMAGE_DISTORTION_H

#include "cause.h"
#include "image.h"

struct point {
    int32_t x, y;
};

struct distortion {
    unsigned causes;
    struct point shift;  /* to the right and down the screen */
    bool wraps;          /* what the shift pushes off one edge comes in at the other */
    bool red_blue_first; /* they were swapped before the bytes were, so not by the chip */
};

/* Where a pixel of the golden lands, before any shift. */
static inline struct point distortion_place(unsigned causes, const struct image *screen,
                                            struct point at)
{
    if (causes & CAUSES_SIDEWAYS)
        at = (struct point){at.y, at.x};
    if (!(causes & CAUSE_MIRRORED_H) != !(causes & (CAUSE_TURNED_90 | CAUSE_TURNED_180)))
        at.x = (int32_t)screen->width - 1 - at.x;
    if (!(causes & CAUSE_MIRRORED_V) != !(causes & (CAUSE_TURNED_270 | CAUSE_TURNED_180)))
        at.y = (int32_t)screen->height - 1 - at.y;
    return at;
}

/* Added to a pixel that says nothing either way. */
enum { PIXEL_UNKNOWN = 1 << 24 };

/* Gives the screen's pixels the colours that they had before. */
void distortion_undo_colors(const struct distortion *distortion, struct image *screen);

/* Gathers the `width` pixels that row `y` of the golden has become. */
void distortion_undo_row(const struct distortion *distortion, const struct image *screen,
                         uint32_t y, uint32_t *row, uint32_t width);

#endif
