/* PNGs kept for the report, and their figures. */
#ifndef VTFT_CLIENT_REPORT_PICTURES_H
#define VTFT_CLIENT_REPORT_PICTURES_H

#include <stdio.h>

#include "vtft_expect.h"

/* `png` is NULL when there is none. */
struct picture {
    uint8_t *png;
    size_t size;
    uint32_t width, height;
};

/* Copies the bytes; anything but a PNG leaves the picture empty. False when out of memory. */
bool picture_keep(struct picture *picture, const uint8_t *png, size_t size);
void picture_finish(struct picture *picture);

/* Enlarged by a whole number. `outline` may be NULL. */
void picture_write(FILE *out, const struct picture *picture, const char *caption,
                   const vtft_rect *outline);

/* With no caption, and enlarged as far as a square of `room_px` allows. */
void picture_write_bare(FILE *out, const struct picture *picture, const char *description,
                        uint32_t room_px);

/* A golden picture that the screen did not match. */
struct mismatch {
    struct picture expected, actual, diff;
    vtft_rect box;
};

bool mismatch_keep(struct mismatch *mismatch, const vtft_expect_result *result);
void mismatch_finish(struct mismatch *mismatch);
void mismatch_write(FILE *out, const struct mismatch *mismatch);

#endif
