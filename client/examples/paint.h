/* Drawing without a frame buffer, which would not fit a microcontroller: the whole scene is painted
 * once for each row, and every call keeps only the part that falls on that row. */
#ifndef EXAMPLE_PAINT_H
#define EXAMPLE_PAINT_H

#include "hd66773r.h"

struct color {
    uint8_t red, green, blue;
};

struct row {
    int y;
    struct color pixels[LCD_WIDTH];
};

struct point {
    uint8_t x, y;
};

/* A gradient's colour at one row. A gradient's stops run from the top down. */
struct stop {
    uint8_t y;
    struct color color;
};

/* `part` of the way from one colour to the other, out of `whole`, which is at most 255. */
struct color mix(struct color from, struct color to, int part, int whole);
struct color gradient(const struct stop *stops, size_t count, int y);

void paint_box(struct row *row, int x, int y, int width, int height, struct color color);
/* A box that fades from left to right. */
void paint_ramp(struct row *row, int x, int y, int width, int height, struct color from,
                struct color to);
/* The radius is at most 127. */
void paint_disc(struct row *row, int x, int y, int radius, struct color color);
/* Everything below a line through the points, which run from left to right. */
void paint_ridge(struct row *row, const struct point *points, size_t count, struct color color);
/* Centred on `x`, with its top at `y`, and each dot `scale` pixels wide. */
void paint_text(struct row *row, int x, int y, int scale, const char *text, struct color color);

/* Dithers the row to RGB565 and sends it. */
void send_row(const struct row *row);

#endif
