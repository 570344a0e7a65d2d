/* Writes an animated PNG that plays for ever. The caller checks the stream. */
#ifndef VTFT_LIB_IMAGE_ANIMATION_H
#define VTFT_LIB_IMAGE_ANIMATION_H

#include <stdio.h>

#include "image.h"

/* Set the first two members, and zero the rest. */
struct animation {
    FILE *out;
    uint32_t picture_count;
    uint32_t next_sequence_number;
    struct image last;
    struct png_encoder *encoder;
};

/* Takes the picture, which is as large as the others. The format keeps a duration to one part in
 * 30,000 or 8 us, and up to 18 hours. False when out of memory. */
bool animation_add(struct animation *animation, struct image picture, uint64_t duration_ns);

void animation_finish(struct animation *animation);

#endif
