/* An int may have only 16 bits here. Edges are placed to a sixteenth of a pixel, to smooth them. */
#include "paint.h"

#include "font.h"

#include <stdbool.h>

enum { FINE = 16 };

static uint8_t blend_channel(uint8_t from, uint8_t to, uint16_t weight)
{
    return (uint8_t)((from * (256U - weight) + to * weight) >> 8);
}

/* The weight is out of 256. */
static struct color blend(struct color from, struct color to, uint16_t weight)
{
    return (struct color){blend_channel(from.red, to.red, weight),
                          blend_channel(from.green, to.green, weight),
                          blend_channel(from.blue, to.blue, weight)};
}

struct color mix(struct color from, struct color to, int part, int whole)
{
    return blend(from, to, (uint16_t)(256U * (unsigned)part / (unsigned)whole));
}

struct color gradient(const struct stop *stops, size_t count, int y)
{
    if (y <= stops[0].y)
        return stops[0].color;
    for (const struct stop *stop = stops; stop + 1 < stops + count; stop++)
        if (y < stop[1].y)
            return mix(stop[0].color, stop[1].color, y - stop[0].y, stop[1].y - stop[0].y);
    return stops[count - 1].color;
}

static int clamp(int value, int low, int high)
{
    return value < low ? low : value > high ? high : value;
}

static bool crosses(const struct row *row, int y, int height)
{
    return row->y >= y && row->y < y + height;
}

/* `cover` is in sixteenths. */
static void paint_pixel(struct row *row, int x, int cover, struct color color)
{
    if (x < 0 || x >= LCD_WIDTH || cover <= 0)
        return;
    struct color *pixel = &row->pixels[x];
    *pixel = cover >= FINE ? color : blend(*pixel, color, (uint16_t)(cover * (256 / FINE)));
}

void paint_box(struct row *row, int x, int y, int width, int height, struct color color)
{
    if (!crosses(row, y, height))
        return;
    int end = clamp(x + width, 0, LCD_WIDTH);
    for (x = clamp(x, 0, LCD_WIDTH); x < end; x++)
        row->pixels[x] = color;
}

void paint_ramp(struct row *row, int x, int y, int width, int height, struct color from,
                struct color to)
{
    if (!crosses(row, y, height))
        return;
    for (int i = 0; i < width; i++)
        paint_pixel(row, x + i, FINE, mix(from, to, i + 1, width));
}

void paint_disc(struct row *row, int x, int y, int radius, struct color color)
{
    if (!crosses(row, y - radius, 2 * radius + 1))
        return;
    int dy = row->y - y;
    for (int dx = -radius; dx <= radius; dx++) {
        /* Near the rim, r^2 - d^2 changes by 2r from one pixel to the next. */
        int inside = radius * radius - dx * dx - dy * dy + radius;
        int cover = inside >= 2 * radius ? FINE : inside <= 0 ? 0 : inside * (FINE / 2) / radius;
        paint_pixel(row, x + dx, cover, color);
    }
}

static void paint_slope(struct row *row, struct point left, struct point right, struct color color)
{
    if (row->y < left.y && row->y < right.y)
        return;
    int width = right.x - left.x;
    if (row->y >= left.y && row->y >= right.y) {
        paint_box(row, left.x, row->y, width, 1, color);
        return;
    }
    for (int i = 0; i < width; i++) {
        int edge = left.y * FINE + (right.y - left.y) * FINE * i / width;
        paint_pixel(row, left.x + i, (row->y + 1) * FINE - edge, color);
    }
}

void paint_ridge(struct row *row, const struct point *points, size_t count, struct color color)
{
    for (size_t i = 0; i + 1 < count; i++)
        paint_slope(row, points[i], points[i + 1], color);
}

static int text_width(const char *text)
{
    int width = -1;
    for (; *text; text++)
        width += font_glyph(*text).width + 1;
    return width;
}

void paint_text(struct row *row, int x, int y, int scale, const char *text, struct color color)
{
    if (!crosses(row, y, FONT_HEIGHT * scale))
        return;
    unsigned dot = 1U << (row->y - y) / scale;
    for (x -= text_width(text) * scale / 2; *text; text++, x += scale) {
        struct glyph glyph = font_glyph(*text);
        for (int column = 0; column < glyph.width; column++, x += scale)
            if (glyph.columns[column] & dot)
                paint_box(row, x, row->y, scale, 1, color);
    }
}

static uint16_t lift(uint8_t channel, uint8_t amount)
{
    return (uint16_t)(channel + amount > 255 ? 255 : channel + amount);
}

void send_row(const struct row *row)
{
    /* An ordered dither, in eighths of a five-bit step. It hides the bands in a gradient. */
    static const uint8_t thresholds[2][4] = {{0, 4, 1, 5}, {6, 2, 7, 3}};
    const uint8_t *pattern = thresholds[row->y & 1];
    uint16_t words[LCD_WIDTH];

    for (int x = 0; x < LCD_WIDTH; x++) {
        const struct color *pixel = &row->pixels[x];
        uint8_t threshold = pattern[(x + (row->y & 2)) & 3];
        words[x] = (uint16_t)((lift(pixel->red, threshold) & 0xF8U) << 8 |
                              (lift(pixel->green, threshold >> 1) & 0xFCU) << 3 |
                              lift(pixel->blue, threshold) >> 3);
    }
    lcd_write_pixels(words, LCD_WIDTH);
}
