/* Turns a picture of few colours into a palette and an index for each pixel. */
#ifndef VTFT_LIB_IMAGE_PALETTE_H
#define VTFT_LIB_IMAGE_PALETTE_H

#include "image.h"

enum { PALETTE_MAX_COLORS = 256 };

struct palette {
    size_t count;
    uint32_t colors[PALETTE_MAX_COLORS]; /* in the order of their first use */
};

/* Fills `indices` with a byte for each pixel. False, early, if there are too many colours. */
bool palette_index_image(struct palette *palette, const struct image *image, uint8_t *indices);

#endif
