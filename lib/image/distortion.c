#include "distortion.h"

static uint32_t swap_red_and_blue(uint32_t color)
{
    return (color & 0xFF) << 16 | (color & 0xFF00) | color >> 16;
}

static uint32_t swap_rgb565_bytes(uint32_t color)
{
    uint32_t word = (color >> 8 & 0xF800) | (color >> 5 & 0x07E0) | (color >> 3 & 0x001F);
    word = (word << 8 | word >> 8) & 0xFFFF;
    uint32_t top_bits = (word & 0xF800) << 8 | (word & 0x07E0) << 5 | (word & 0x001F) << 3;
    return top_bits | (top_bits >> 5 & 0x070007) | (top_bits >> 6 & 0x000300);
}

static inline void recolor(struct image *image, uint32_t (*change)(uint32_t color))
{
    for (size_t i = 0, count = (size_t)image->width * image->height; i < count; i++)
        image->pixels[i] = change(image->pixels[i]);
}

static uint32_t invert(uint32_t color)
{
    return color ^ 0xFFFFFF;
}

void distortion_undo_colors(const struct distortion *distortion, struct image *screen)
{
    bool red_blue_swapped = distortion->causes & CAUSE_RED_BLUE_SWAPPED;
    if (distortion->causes & CAUSE_NEGATIVE)
        recolor(screen, invert);
    if (red_blue_swapped && !distortion->red_blue_first)
        recolor(screen, swap_red_and_blue);
    if (distortion->causes & CAUSE_BYTES_SWAPPED)
        recolor(screen, swap_rgb565_bytes);
    if (red_blue_swapped && distortion->red_blue_first)
        recolor(screen, swap_red_and_blue);
}

/* `at` is less than one length outside. */
static int32_t wrap(int32_t at, int32_t length)
{
    return at < 0 ? at + length : at >= length ? at - length : at;
}

void distortion_undo_row(const struct distortion *distortion, const struct image *screen,
                         uint32_t y, uint32_t *row, uint32_t width)
{
    struct point first =
        distortion_place(distortion->causes, screen, (struct point){0, (int32_t)y});
    struct point next = distortion_place(distortion->causes, screen, (struct point){1, (int32_t)y});
    struct point at = {first.x + distortion->shift.x, first.y + distortion->shift.y};
    struct point size = {(int32_t)screen->width, (int32_t)screen->height};
    uint32_t off_screen = distortion->wraps ? 0 : PIXEL_UNKNOWN;

    for (uint32_t x = 0; x < width; x++, at.x += next.x - first.x, at.y += next.y - first.y) {
        struct point wrapped = {wrap(at.x, size.x), wrap(at.y, size.y)};
        row[x] = screen->pixels[wrapped.y * size.x + wrapped.x] |
                 (wrapped.x == at.x && wrapped.y == at.y ? 0 : off_screen);
    }
}
