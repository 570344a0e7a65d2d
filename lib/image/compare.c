#include "compare.h"

static bool rect_holds(const struct image_rect *rect, uint32_t x, uint32_t y)
{
    return x >= rect->x && x - rect->x < rect->width && y >= rect->y && y - rect->y < rect->height;
}

static bool is_compared(const struct image_comparison *how, uint32_t x, uint32_t y)
{
    if (how->region.width && how->region.height && !rect_holds(&how->region, x, y))
        return false;
    for (size_t i = 0; i < how->mask_count; i++)
        if (rect_holds(&how->masks[i], x, y))
            return false;
    return true;
}

uint32_t image_mark_uncompared(struct image *image, const struct image_comparison *how,
                               uint32_t mark)
{
    uint32_t compared = 0;
    for (uint32_t y = 0, at = 0; y < image->height; y++) {
        for (uint32_t x = 0; x < image->width; x++, at++) {
            if (is_compared(how, x, y))
                compared++;
            else
                image->pixels[at] |= mark;
        }
    }
    return compared;
}

/* Pixels come in reading order, so the top edge never moves. */
static void box_include(struct image_rect *box, uint32_t x, uint32_t y)
{
    if (box->width == 0)
        *box = (struct image_rect){x, y, 1, 1};
    uint32_t right = MAX(box->x + box->width, x + 1);
    box->x = MIN(box->x, x);
    box->width = right - box->x;
    box->height = y + 1 - box->y;
}

struct image_difference image_compare(const struct image *expected, const struct image *actual,
                                      const struct image_comparison *how)
{
    struct image_difference difference = {0};
    for (uint32_t y = 0, at = 0; y < expected->height; y++) {
        for (uint32_t x = 0; x < expected->width; x++, at++) {
            if (!is_compared(how, x, y))
                continue;
            uint32_t distance = color_distance(expected->pixels[at], actual->pixels[at]);
            difference.compared_pixels++;
            difference.max_color_diff = MAX(difference.max_color_diff, distance);
            if (distance > how->color_tolerance) {
                difference.diff_pixels++;
                box_include(&difference.box, x, y);
            }
        }
    }
    return difference;
}

/* The colour's brightness, squeezed into the lightest quarter of the greys. */
static uint32_t pale_grey(uint32_t color)
{
    uint32_t luma = (77 * (color >> 16) + 150 * (color >> 8 & 0xFF) + 29 * (color & 0xFF)) >> 8;
    return (0xC0 + luma / 4) * 0x010101;
}

static uint32_t diff_color(uint32_t expected, uint32_t actual, uint32_t tolerance)
{
    uint32_t distance = color_distance(expected, actual);
    if (distance == 0)
        return pale_grey(expected);
    return distance > tolerance ? DIFF_COLOR_DIFFERENT : DIFF_COLOR_TOLERATED;
}

bool image_draw_diff(struct image *diff, const struct image *expected, const struct image *actual,
                     const struct image_comparison *how)
{
    enum { BLUE_TINT = 0x502800 };
    if (!image_init(diff, expected->width, expected->height))
        return false;
    for (uint32_t y = 0, at = 0; y < diff->height; y++)
        for (uint32_t x = 0; x < diff->width; x++, at++)
            diff->pixels[at] =
                is_compared(how, x, y)
                    ? diff_color(expected->pixels[at], actual->pixels[at], how->color_tolerance)
                    : pale_grey(expected->pixels[at]) - BLUE_TINT;
    return true;
}
