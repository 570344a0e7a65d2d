/* Pictures in memory, and their PNG form. */
#ifndef VTFT_LIB_IMAGE_IMAGE_H
#define VTFT_LIB_IMAGE_IMAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct image {
    uint32_t width, height;
    uint32_t *pixels; /* 0xRRGGBB, in reading order */
};

/* Why a call failed, as a sentence. */
struct image_error {
    char text[200];
};

/* The pixels are left undefined. False when out of memory. */
bool image_init(struct image *image, uint32_t width, uint32_t height);
void image_finish(struct image *image);

/* Reads any valid PNG as its stored values, with no colour correction. */
bool image_decode_png(struct image *image, const uint8_t *png, size_t size,
                      struct image_error *error);

/* Keeps the compressor and scratch memory between pictures. One thread uses it at a time. */
struct png_encoder;

struct png_encoder *png_encoder_create(void);
void png_encoder_destroy(struct png_encoder *encoder);

/* The bytes belong to the encoder until its next call. False when out of memory. */
bool png_encode(struct png_encoder *encoder, const struct image *image, const uint8_t **png,
                size_t *size);

#endif
