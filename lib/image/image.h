/* Pictures in memory, and their PNG form. */
#ifndef VTFT_LIB_IMAGE_IMAGE_H
#define VTFT_LIB_IMAGE_IMAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bytes.h"

/* Larger pictures are refused, so that a small file cannot claim a great deal of memory. */
enum { IMAGE_MAX_SIDE = 16384, IMAGE_MAX_PIXELS = 4096 * 4096, PNG_FILE_MAX_BYTES = 64 << 20 };

struct image {
    uint32_t width, height;
    uint32_t *pixels; /* 0xRRGGBB, in reading order */
};

struct image_rect {
    uint32_t x, y, width, height;
};

/* Why a call failed, as a clause to put after a file's name: "a JPEG, not a PNG". */
struct image_error {
    char text[200];
};

/* False, with a reason, for a size that is empty or past the limits. */
bool image_check_size(uint64_t width, uint64_t height, struct image_error *error);

/* The pixels are left undefined. False when out of memory. */
bool image_init(struct image *image, uint32_t width, uint32_t height);
void image_finish(struct image *image);

/* The rectangle lies within the image. False when out of memory. */
bool image_crop(struct image *part, const struct image *image, struct image_rect rect);

/* To and from red, green and blue bytes, for an image that has its size. */
void image_from_rgb(struct image *image, const uint8_t *rgb);
void image_to_rgb(const struct image *image, uint8_t *rgb);

/* Makes each pixel a square of `factor` pixels a side. */
bool image_scale(struct image *scaled, const struct image *image, uint32_t factor,
                 struct image_error *error);

bool image_has_png_signature(const uint8_t *bytes, size_t size);

/* Reads only the header. False if that is not a PNG's, or its size is past the limits. */
bool image_png_size(const uint8_t *png, size_t size, uint32_t *width, uint32_t *height);

/* Reads any valid PNG as its stored values, with no colour correction. Alpha is ignored, and 16-bit
 * samples lose their low byte. On failure the image is empty. */
bool image_decode_png(struct image *image, const uint8_t *png, size_t size,
                      struct image_error *error);

/* Whether any pixel is less than opaque. False for what is no valid PNG. */
bool image_png_is_transparent(const uint8_t *png, size_t size);

#define IMAGE_TRANSPARENCY_NOTE                                                                    \
    "its transparency is dropped, and the colours stored under it count; flatten it to choose "    \
    "them"

/* Keeps the compressor and scratch memory between pictures. One thread uses it at a time. */
struct png_encoder;

struct png_encoder *png_encoder_create(void);
void png_encoder_destroy(struct png_encoder *encoder);

/* The bytes belong to the encoder until its next call. False when out of memory. */
bool png_encode(struct png_encoder *encoder, const struct image *image, const uint8_t **png,
                size_t *size);

/* Likewise, but only the image data, and at 24 bits a pixel however few the colours are. */
bool png_compress_rgb(struct png_encoder *encoder, const struct image *image, struct bytes *data);

#endif
