/* Why a screen differs from its golden. */
#ifndef VTFT_LIB_IMAGE_CAUSES_H
#define VTFT_LIB_IMAGE_CAUSES_H

#include "compare.h"
#include "distortion.h"

/* How far off a colour can be for having been cut to so many bits. */
enum { RGB666_ROUNDING = 3, RGB565_ROUNDING = 7, RGB444_ROUNDING = 15 };

struct image_explanation {
    struct distortion distortion; /* with no causes if nothing explains the screen */
    uint32_t other_pixels;        /* that differ all the same */
    uint32_t rounding;            /* how far off the rest are, at most */
};

/* Finds the smallest set of causes that turns the golden into the screen, or into all but a small
 * part of it. CAUSE_BLANK is not among them: only the display knows. False when out of memory. */
bool image_explain(struct image_explanation *explanation, const struct image *golden,
                   const struct image *screen, const struct image_comparison *how);

#endif
