/* A picture as PNG scanlines, ready to be compressed. */
#ifndef VTFT_LIB_IMAGE_ROWS_H
#define VTFT_LIB_IMAGE_ROWS_H

#include "image.h"

/* The size of all the scanlines, at this many bits a pixel. */
size_t rows_size(const struct image *image, unsigned pixel_bits);

/* `indices` has a byte for each pixel. `pixel_bits` is 2, 4 or 8. */
void rows_put_indexed(uint8_t *rows, const struct image *image, const uint8_t *indices,
                      unsigned pixel_bits);

size_t rows_scratch_size(const struct image *image);

/* At 24 bits a pixel. Returns how many bytes the filter did not predict exactly. */
size_t rows_put_rgb(uint8_t *rows, const struct image *image, uint8_t *scratch);

#endif
