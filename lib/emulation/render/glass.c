#include "render/glass.h"

#include <math.h>
#include <stddef.h>

#include "base/base.h"

void glass_picture_size(const struct glass *glass, uint32_t *width, uint32_t *height)
{
    bool sideways = glass->quarter_turns % 2;
    *width = sideways ? glass->crop.height : glass->crop.width;
    *height = sideways ? glass->crop.width : glass->crop.height;
}

/* Where a pixel of the cropped glass lands in the picture. */
static ptrdiff_t place(const struct glass *glass, ptrdiff_t x, ptrdiff_t y)
{
    ptrdiff_t width = glass->crop.width, height = glass->crop.height;
    if (glass->flip == FLIP_HORIZONTAL)
        x = width - 1 - x;
    if (glass->flip == FLIP_VERTICAL)
        y = height - 1 - y;
    switch (glass->quarter_turns) {
    case 1:
        return x * height + (height - 1 - y);
    case 2:
        return (height - 1 - y) * width + (width - 1 - x);
    case 3:
        return (width - 1 - x) * height + y;
    default:
        return y * width + x;
    }
}

VECTORISED static void swap_filters(uint32_t *row, size_t width)
{
    for (size_t x = 0; x < width; x++)
        row[x] = (row[x] & 0xFF) << 16 | (row[x] & 0xFF00) | row[x] >> 16;
}

/* The mirrored case stands apart so that it is vectorised. */
VECTORISED static void place_row(const uint32_t *restrict row, ptrdiff_t width,
                                 uint32_t *restrict first, ptrdiff_t step)
{
    if (step == -1)
        for (ptrdiff_t x = 0; x < width; x++)
            first[-x] = row[x];
    else
        for (ptrdiff_t x = 0; x < width; x++)
            first[x * step] = row[x];
}

void glass_render(const struct glass *glass, row_painter *paint, const void *context,
                  uint32_t *pixels)
{
    ptrdiff_t step = place(glass, 1, 0) - place(glass, 0, 0);
    bool in_place = step == 1 && glass->crop.width == glass->width;
    uint32_t scratch[GLASS_WIDTH_MAX];

    for (uint32_t y = 0; y < glass->crop.height; y++) {
        uint32_t *first = pixels + place(glass, 0, y);
        uint32_t *row = in_place ? first : scratch;
        paint(context, glass->crop.y + y, row);
        if (glass->filter == FILTER_BGR)
            swap_filters(row, glass->width);
        if (!in_place)
            place_row(row + glass->crop.x, glass->crop.width, first, step);
    }
}

/* ---- The liquid crystal ----
 * A model, not a measurement: lightness follows a logistic curve of the voltage across the dot,
 * placed so that the settings of real drivers give a good picture. */

#define DISPLAY_GAMMA 2.2

static const struct {
    double middle_volts, spread_volts;
} curves[] = {
    [GLASS_NORMALLY_WHITE] = {2.3, 0.5},
    [GLASS_NORMALLY_BLACK] = {1.9, 0.55},
};

static double logistic(enum glass_kind kind, double volts)
{
    return 1 / (1 + exp((curves[kind].middle_volts - volts) / curves[kind].spread_volts));
}

static double transmittance(enum glass_kind kind, double volts)
{
    double at_rest = logistic(kind, 0);
    double turned = fmax(0, logistic(kind, fabs(volts)) - at_rest) / (1 - at_rest);
    return pow(kind == GLASS_NORMALLY_WHITE ? 1 - turned : turned, DISPLAY_GAMMA);
}

uint8_t glass_shade(const struct glass *glass, double positive_volts, double negative_volts)
{
    double light =
        (transmittance(glass->kind, positive_volts) + transmittance(glass->kind, negative_volts)) /
        2;
    return (uint8_t)lround(255 * pow(light, 1 / DISPLAY_GAMMA));
}
