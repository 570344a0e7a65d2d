/* How two pictures of one size differ. */
#ifndef VTFT_LIB_IMAGE_COMPARE_H
#define VTFT_LIB_IMAGE_COMPARE_H

#include <stdlib.h>
#include <sys/param.h>

#include "image.h"

/* The largest difference in any one of red, green and blue. */
static inline uint32_t color_distance(uint32_t a, uint32_t b)
{
    int distance = 0;
    for (int shift = 0; shift < 24; shift += 8)
        distance = MAX(distance, abs((int)(a >> shift & 0xFF) - (int)(b >> shift & 0xFF)));
    return (uint32_t)distance;
}

/* All zero compares every pixel exactly. Rectangles may reach past the picture. */
struct image_comparison {
    uint32_t color_tolerance;       /* in each of red, green and blue, of 255 */
    struct image_rect region;       /* the only part compared, unless it is empty */
    const struct image_rect *masks; /* parts not compared */
    size_t mask_count;
};

struct image_difference {
    uint32_t compared_pixels;
    uint32_t diff_pixels;    /* those past the tolerance */
    uint32_t max_color_diff; /* among all that were compared */
    struct image_rect box;   /* around the diff_pixels; empty if there is none */
};

struct image_difference image_compare(const struct image *expected, const struct image *actual,
                                      const struct image_comparison *how);

/* Sets these bits in each pixel that is not compared, and returns how many are. */
uint32_t image_mark_uncompared(struct image *image, const struct image_comparison *how,
                               uint32_t mark);

enum { DIFF_COLOR_DIFFERENT = 0xFF0000, DIFF_COLOR_TOLERATED = 0xFFC400 };

/* Marks the differences on a pale grey copy of `expected`, which is blue where it was not compared.
 * False when out of memory. */
bool image_draw_diff(struct image *diff, const struct image *expected, const struct image *actual,
                     const struct image_comparison *how);

#endif
