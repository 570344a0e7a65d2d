#include "preview.h"

#include "message.h"

#define UPPER_HALF_BLOCK "\u2580"

enum { FOREGROUND = 38, BACKGROUND = 48, NO_COLOR = 1 << 24 };

/* The mean of a square of pixels, as far as it lies within the picture. */
static uint32_t mean_color(const struct image *image, uint32_t left, uint32_t top, uint32_t side)
{
    uint64_t red = 0, green = 0, blue = 0, count = 0;
    for (uint32_t y = top; y < top + side && y < image->height; y++) {
        for (uint32_t x = left; x < left + side && x < image->width; x++, count++) {
            uint32_t pixel = image->pixels[y * image->width + x];
            red += pixel >> 16 & 0xFF;
            green += pixel >> 8 & 0xFF;
            blue += pixel & 0xFF;
        }
    }
    return count ? (uint32_t)(red / count << 16 | green / count << 8 | blue / count) : NO_COLOR;
}

static void set_color(int layer, uint32_t color, uint32_t *present, FILE *out)
{
    if (color != *present)
        fprintf(out, "\033[%d;2;%u;%u;%um", layer, color >> 16, color >> 8 & 0xFF, color & 0xFF);
    *present = color;
}

void preview_print(const struct image *image, FILE *out)
{
    uint32_t columns = terminal_columns(out), side = (image->width + columns - 1) / columns;
    for (uint32_t y = 0; y < image->height; y += 2 * side) {
        uint32_t upper = NO_COLOR, lower = NO_COLOR;
        for (uint32_t x = 0; x < image->width; x += side) {
            set_color(FOREGROUND, mean_color(image, x, y, side), &upper, out);
            set_color(BACKGROUND, mean_color(image, x, y + side, side), &lower, out);
            fputs(UPPER_HALF_BLOCK, out);
        }
        fputs("\033[m\n", out);
    }
}
