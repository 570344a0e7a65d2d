#include "render/dot_views.h"

#include <stddef.h>
#include <stdlib.h>

#include "base/base.h"

enum { COLOURS = 3 };

unsigned pattern_colour(enum pattern pattern, unsigned column, unsigned row)
{
    switch (pattern) {
    case PATTERN_MOSAIC_RIGHT:
        return (column + 2 * row) % COLOURS;
    case PATTERN_MOSAIC_LEFT:
        return (column + row) % COLOURS;
    case PATTERN_TRIANGLE_2:
        return (column + 2 * (row % 2)) % COLOURS;
    default:
        return column % COLOURS;
    }
}

unsigned pattern_shift(enum pattern pattern, unsigned row)
{
    if (row % 2 == 0)
        return 0;
    return pattern == PATTERN_TRIANGLE_1 ? 3 : pattern == PATTERN_TRIANGLE_2;
}

static void shade_row(const struct dot_scene *scene, uint32_t y, size_t count, uint8_t *shades)
{
    const uint8_t *levels = scene->levels + y * count;
    for (size_t dot = 0; dot < count; dot++)
        shades[dot] = scene->row_is_driven[y] ? scene->shades[levels[dot]] : scene->undriven_shade;
}

VECTORISED static void widen_triads(const uint8_t *restrict codes, size_t count, uint32_t invert,
                                    uint32_t *restrict row)
{
    for (size_t x = 0; x < count; x++) {
        uint32_t packed = rgb(codes[3 * x], codes[3 * x + 1], codes[3 * x + 2]);
        row[x] = (packed << 2 | (packed >> 4 & rgb(3, 3, 3))) ^ invert;
    }
}

/* An undriven row's codes are all 0. */
static void paint_ideal_triads(const void *context, uint32_t y, uint32_t *row)
{
    const struct dot_scene *scene = context;
    size_t width = scene->glass->width;
    widen_triads(scene->levels + COLOURS * width * y, width, scene->undriven_shade * rgb(1, 1, 1),
                 row);
}

void render_ideal_triads(const struct dot_scene *scene, uint32_t *pixels)
{
    glass_render(scene->glass, paint_ideal_triads, scene, pixels);
}

static void paint_triads(const void *context, uint32_t y, uint32_t *row)
{
    const struct dot_scene *scene = context;
    const uint8_t *shade = scene->shades;
    const uint8_t *level = scene->levels + (size_t)COLOURS * scene->glass->width * y;
    uint32_t width = scene->glass->width;
    bool is_driven = scene->row_is_driven[y];
    for (uint32_t x = 0; x < width; x++, level += COLOURS)
        row[x] = is_driven ? rgb(shade[level[0]], shade[level[1]], shade[level[2]])
                           : scene->undriven_shade * rgb(1, 1, 1);
}

void render_triads(const struct dot_scene *scene, uint32_t *pixels)
{
    glass_render(scene->glass, paint_triads, scene, pixels);
}

static void paint_dots(const void *context, uint32_t y, uint32_t *row)
{
    const struct dot_scene *scene = context;
    uint8_t shades[GLASS_WIDTH_MAX];
    shade_row(scene, y, scene->glass->width, shades);
    unsigned first = pattern_colour(scene->pattern, 0, y);
    for (uint32_t x = 0; x < scene->glass->width; x++)
        row[x] = rgb(shades[x], 0, 0) >> 8 * ((first + x) % COLOURS);
}

void render_dots(const struct dot_scene *scene, uint32_t *pixels)
{
    glass_render(scene->glass, paint_dots, scene, pixels);
}

/* Each colour is interpolated between its own dots, which are three dots apart. */
static void paint_blended_dots(const void *context, uint32_t y, uint32_t *row)
{
    enum { PITCH = 2 * COLOURS }; /* in half dots */
    const struct dot_scene *scene = context;
    int width = (int)scene->glass->width;
    uint8_t shades[GLASS_WIDTH_MAX] = {0};
    shade_row(scene, y, scene->glass->width, shades);

    for (int x = 0; x < width; x++)
        row[x] = 0;
    for (int first = 0; first < COLOURS; first++) {
        unsigned colour = pattern_colour(scene->pattern, (unsigned)first, y);
        int start = 2 * first + (int)pattern_shift(scene->pattern, y);
        for (int x = 0; x < width; x++) {
            div_t along = div(2 * x > start ? 2 * x - start : 0, PITCH);
            int before = first + COLOURS * along.quot;
            int after = before + COLOURS < width ? before + COLOURS : before;
            int shade = (shades[before] * (PITCH - along.rem) + shades[after] * along.rem) / PITCH;
            row[x] |= rgb((uint32_t)shade, 0, 0) >> 8 * colour;
        }
    }
}

void render_blended_dots(const struct dot_scene *scene, uint32_t *pixels)
{
    glass_render(scene->glass, paint_blended_dots, scene, pixels);
}
