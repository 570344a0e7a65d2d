/* The views of a glass that holds the picture itself, as a level for each dot. */
#ifndef VTFT_LIB_RENDER_DOT_VIEWS_H
#define VTFT_LIB_RENDER_DOT_VIEWS_H

#include "render/glass.h"

enum { DOT_LEVELS = 256 };

/* How a television glass's colour filters are arranged. */
enum pattern {
    PATTERN_STRIPE,
    PATTERN_MOSAIC_RIGHT, /* diagonals from top left to bottom right */
    PATTERN_MOSAIC_LEFT,
    PATTERN_TRIANGLE_1, /* unicolor: a column keeps its colour */
    PATTERN_TRIANGLE_2, /* bicolor: a column takes turns between two */
};

/* 0 is red, 1 green and 2 blue. */
unsigned pattern_colour(enum pattern pattern, unsigned column, unsigned row);

/* How far a row lies to the right of the first, in half dots. */
unsigned pattern_shift(enum pattern pattern, unsigned row);

struct dot_scene {
    const struct glass *glass;
    const uint8_t *levels;
    const uint8_t *row_is_driven;
    uint8_t shades[DOT_LEVELS];
    uint8_t undriven_shade;
    enum pattern pattern;
};

/* Three dots to a pixel. */
void render_triads(const struct dot_scene *scene, uint32_t *pixels);

/* The same for 6-bit levels in ideal colours, which needs no shades. */
void render_ideal_triads(const struct dot_scene *scene, uint32_t *pixels);

/* One dot to a pixel, lit only in its filter's colour. */
void render_dots(const struct dot_scene *scene, uint32_t *pixels);

/* The same, with each colour blended along the row as an eye does. */
void render_blended_dots(const struct dot_scene *scene, uint32_t *pixels);

#endif
