/* What the benchmark draws. */
#ifndef VTFT_BENCH_PICTURE_H
#define VTFT_BENCH_PICTURE_H

#include "image.h"

enum { WIDTH = 132, HEIGHT = 176, PIXELS = WIDTH * HEIGHT, VGA_WIDTH = 640, VGA_HEIGHT = 480 };

enum { QVGA_WIDTH = 240, QVGA_HEIGHT = 320, QVGA_PIXELS = QVGA_WIDTH * QVGA_HEIGHT };

enum { SERIAL_BITS = 32 };

enum scene { SCENE_INTERFACE, SCENE_PHOTOGRAPH };

/* RGB565, in reading order. */
struct frame {
    uint16_t words[QVGA_PIXELS];
    uint32_t width, height, serial;
};

static inline size_t frame_bytes(const struct frame *frame)
{
    return sizeof *frame->words * frame->width * frame->height;
}

/* Red, green and blue bytes of six bits each, widened to eight. */
struct vga_frame {
    uint8_t rgb[3 * VGA_WIDTH * VGA_HEIGHT];
    uint32_t serial;
};

/* At WIDTH x HEIGHT. */
void frame_paint(struct frame *frame, enum scene scene);
void frame_paint_sized(struct frame *frame, enum scene scene, uint32_t width, uint32_t height);
void vga_frame_paint(struct vga_frame *frame);

/* Writes a new serial number into the first pixels, so that no two frames are the same. */
void frame_advance(struct frame *frame);
void vga_frame_advance(struct vga_frame *frame);

/* As 0xRRGGBB. */
static inline uint32_t widen_rgb565(uint16_t word)
{
    uint32_t red = word >> 11, green = word >> 5 & 0x3F, blue = word & 0x1F;
    return (red << 3 | red >> 2) << 16 | (green << 2 | green >> 4) << 8 | blue << 3 | blue >> 2;
}

/* The caller finishes these. */
struct image frame_image(const struct frame *frame);
struct image vga_frame_image(const struct vga_frame *frame);
struct image decode_png(const uint8_t *png, size_t size);

bool png_shows(const uint8_t *png, size_t size, const struct image *expected);

#endif
