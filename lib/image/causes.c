/* Each guess is undone on the screen, and the result held against the golden. The guess that
 * leaves the fewest pixels wrong wins, provided that it also has evidence: a plain background
 * agrees with any guess, so only detail that the guess has put right counts for it. */
#include "causes.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "landmarks.h"

enum {
    RGB565_ROUNDING = 7,
    SMALL_PART = 4, /* one part in this many may differ for another reason */
    TILE = 8,       /* evidence is weighed in squares of this many pixels a side */
};

/* To be worth naming, one more cause must put a quarter of the wrong pixels right. */
#define COST_OF_A_CAUSE (4.0 / 3)

/* Of two guesses that do equally well, the earlier in these lists wins. */
static const unsigned orientations[] = {
    0,
    CAUSE_MIRRORED_H,
    CAUSE_MIRRORED_V,
    CAUSE_TURNED_180,
    CAUSE_TURNED_90,
    CAUSE_TURNED_270,
    CAUSE_TURNED_90 | CAUSE_MIRRORED_H,
    CAUSE_TURNED_90 | CAUSE_MIRRORED_V,
};

static const struct distortion swaps[] = {
    {.causes = 0},
    {.causes = CAUSE_RED_BLUE_SWAPPED},
    {.causes = CAUSE_BYTES_SWAPPED},
    {.causes = CAUSE_BYTES_SWAPPED | CAUSE_RED_BLUE_SWAPPED},
    {.causes = CAUSE_BYTES_SWAPPED | CAUSE_RED_BLUE_SWAPPED, .red_blue_first = true},
};

struct search {
    const struct image *screen;
    const struct image_comparison *how;
    struct image golden;                 /* unknown where it is not compared */
    struct image recolored;              /* the screen, with the colours in hand undone */
    struct image undone, undone_without; /* by a guess, and by that guess less what is new in it */
    struct landmarks *landmarks;
    uint32_t compared_pixels;
    struct image_explanation best;
};

static size_t pixel_count(const struct image *image)
{
    return (size_t)image->width * image->height;
}

static uint32_t tolerance_of(const struct search *search, unsigned causes)
{
    return MAX(search->how->color_tolerance, causes & CAUSE_ROUNDING ? RGB565_ROUNDING : 0U);
}

static inline uint32_t known_distance(uint32_t a, uint32_t b)
{
    return (a | b) & PIXEL_UNKNOWN ? 0 : color_distance(a, b);
}

static bool fits_screen(const struct search *search, unsigned causes)
{
    const struct image *golden = &search->golden, *screen = search->screen;
    return causes & CAUSES_SIDEWAYS
               ? golden->width == screen->height && golden->height == screen->width
               : golden->width == screen->width && golden->height == screen->height;
}

/* ---- Wrong pixels ---- */

static double cost_of(unsigned causes, uint32_t wrong_pixels)
{
    double cost = wrong_pixels + 1;
    for (; causes; causes &= causes - 1)
        cost *= COST_OF_A_CAUSE;
    return cost;
}

static bool would_win(const struct search *search, unsigned causes, uint32_t wrong_pixels)
{
    const struct image_explanation *best = &search->best;
    return wrong_pixels <= search->compared_pixels / SMALL_PART &&
           cost_of(causes, wrong_pixels) < cost_of(best->distortion.causes, best->other_pixels);
}

/* Fills in `undone`, but gives up as soon as the guess cannot win. */
static bool measure(struct search *search, struct image_explanation *guess)
{
    unsigned causes = guess->distortion.causes;
    uint32_t width = search->golden.width, tolerance = tolerance_of(search, causes);
    for (uint32_t y = 0; y < search->golden.height; y++) {
        const uint32_t *wanted = search->golden.pixels + y * width;
        uint32_t *row = search->undone.pixels + y * width;
        distortion_undo_row(&guess->distortion, &search->recolored, y, row, width);
        for (uint32_t x = 0; x < width; x++) {
            uint32_t distance = wanted[x] == row[x] ? 0 : known_distance(wanted[x], row[x]);
            if (distance > tolerance)
                guess->other_pixels++;
            else
                guess->rounding = MAX(guess->rounding, distance);
        }
        if (!would_win(search, causes, guess->other_pixels))
            return false;
    }
    return true;
}

/* ---- Evidence ---- */

struct tile {
    bool has_detail, shows_detail; /* in the golden; and on the screen too */
    bool is_wrong, was_wrong;      /* by the guess; and without it */
};

struct tile_counts {
    uint32_t with_detail, showing_detail, put_right, wrong;
};

static bool is_edge(uint32_t a, uint32_t b)
{
    return a != b && !((a | b) & PIXEL_UNKNOWN);
}

static bool is_detail(const struct image *image, uint32_t x, uint32_t y)
{
    const uint32_t *pixel = &image->pixels[y * image->width + x];
    return (x > 0 && is_edge(*pixel, pixel[-1])) ||
           (y > 0 && is_edge(*pixel, *(pixel - image->width)));
}

static struct tile inspect_tile(const struct search *search, uint32_t left, uint32_t top,
                                uint32_t tolerance, uint32_t tolerance_without)
{
    const struct image *golden = &search->golden;
    struct tile tile = {0};
    for (uint32_t y = top; y < MIN(top + TILE, golden->height); y++) {
        for (uint32_t x = left; x < MIN(left + TILE, golden->width); x++) {
            size_t at = y * golden->width + x;
            uint32_t wanted = golden->pixels[at], undone = search->undone.pixels[at];
            tile.has_detail |= is_detail(golden, x, y);
            if (undone & PIXEL_UNKNOWN)
                continue;
            tile.shows_detail |= is_detail(&search->undone, x, y);
            tile.is_wrong |= known_distance(wanted, undone) > tolerance;
            tile.was_wrong |=
                known_distance(wanted, search->undone_without.pixels[at]) > tolerance_without;
        }
    }
    return tile;
}

static struct tile_counts count_tiles(struct search *search, unsigned causes,
                                      struct distortion without)
{
    const struct image *golden = &search->golden;
    const struct image *screen = without.causes ? &search->recolored : search->screen;
    bool can_do_without = fits_screen(search, without.causes);
    for (uint32_t y = 0; can_do_without && y < golden->height; y++)
        distortion_undo_row(&without, screen, y, search->undone_without.pixels + y * golden->width,
                            golden->width);

    struct tile_counts counts = {0};
    for (uint32_t top = 0; top < golden->height; top += TILE) {
        for (uint32_t left = 0; left < golden->width; left += TILE) {
            struct tile tile = inspect_tile(search, left, top, tolerance_of(search, causes),
                                            tolerance_of(search, without.causes));
            bool agrees = tile.has_detail && tile.shows_detail && !tile.is_wrong;
            counts.with_detail += tile.has_detail;
            counts.showing_detail += agrees;
            counts.put_right += agrees && (tile.was_wrong || !can_do_without);
            counts.wrong += tile.is_wrong;
        }
    }
    return counts;
}

/* Among so many shifts, one lines something up by chance, and its band can hide any fault. So each
 * direction needs evidence of its own, and more of it than another cause does. */
static bool beats_lesser_shift(struct search *search, unsigned causes, struct point lesser)
{
    struct tile_counts tiles =
        count_tiles(search, causes, (struct distortion){causes, lesser, .wraps = true});
    return tiles.put_right > tiles.wrong && 8 * tiles.put_right >= tiles.showing_detail &&
           3 * tiles.showing_detail >= tiles.with_detail;
}

static bool has_evidence(struct search *search, const struct image_explanation *guess)
{
    unsigned causes = guess->distortion.causes;
    struct point shift = guess->distortion.shift;
    if (causes == 0 || (causes == CAUSE_ROUNDING && guess->other_pixels == 0))
        return true;
    if (causes & CAUSE_SHIFTED)
        return (shift.x == 0 || beats_lesser_shift(search, causes, (struct point){0, shift.y})) &&
               (shift.y == 0 || beats_lesser_shift(search, causes, (struct point){shift.x, 0}));
    struct tile_counts tiles = count_tiles(search, causes, (struct distortion){0});
    return 2 * tiles.put_right > tiles.wrong;
}

/* ---- Guessing ---- */

static void try_guess(struct search *search, struct distortion distortion)
{
    struct image_explanation guess = {.distortion = distortion};
    if (measure(search, &guess) && has_evidence(search, &guess))
        search->best = guess;
}

static void try_exact_and_rounded(struct search *search, struct distortion distortion)
{
    try_guess(search, distortion);
    distortion.causes |= CAUSE_ROUNDING;
    try_guess(search, distortion);
}

static int32_t shorter_way_round(int32_t distance, uint32_t length)
{
    return 2 * (uint32_t)abs(distance) <= length ? distance
           : distance > 0                        ? distance - (int32_t)length
                                                 : distance + (int32_t)length;
}

static void try_shift(struct search *search, struct distortion distortion, struct point shift)
{
    if (shift.x == 0 && shift.y == 0)
        return;
    struct distortion wrapped = distortion;
    wrapped.wraps = true;
    wrapped.shift = (struct point){shorter_way_round(shift.x, search->screen->width),
                                   shorter_way_round(shift.y, search->screen->height)};
    try_exact_and_rounded(search, wrapped);
    distortion.shift = shift;
    try_exact_and_rounded(search, distortion);
}

/* Stripes say nothing of a shift along them, so the vote's two halves are tried alone first. */
static void try_shifts(struct search *search, struct distortion distortion)
{
    struct point shift = landmarks_vote(search->landmarks, &search->recolored, distortion.causes);
    if (shift.x != 0 && shift.y != 0) {
        try_shift(search, distortion, (struct point){shift.x, 0});
        try_shift(search, distortion, (struct point){0, shift.y});
    }
    try_shift(search, distortion, shift);
}

/* A mask may be over something that has moved with the picture, or over something that has not. */
static void recolor(struct search *search, const struct distortion *colors)
{
    struct image *screen = &search->recolored;
    memcpy(screen->pixels, search->screen->pixels, pixel_count(screen) * sizeof *screen->pixels);
    distortion_undo_colors(colors, screen);
    struct image_comparison masks = {.masks = search->how->masks,
                                     .mask_count = search->how->mask_count};
    if (masks.mask_count > 0)
        image_mark_uncompared(screen, &masks, PIXEL_UNKNOWN);
}

static void try_orientations(struct search *search, struct distortion colors)
{
    if (!would_win(search, colors.causes, 0))
        return;
    recolor(search, &colors);
    if (colors.causes & CAUSE_SHIFTED)
        landmarks_sight(search->landmarks, &search->recolored);
    for (size_t i = 0; i < sizeof orientations / sizeof *orientations; i++) {
        struct distortion distortion = colors;
        distortion.causes |= orientations[i];
        if (fits_screen(search, distortion.causes))
            (colors.causes & CAUSE_SHIFTED ? try_shifts : try_exact_and_rounded)(search,
                                                                                 distortion);
    }
}

static void try_colors(struct search *search, unsigned causes)
{
    for (size_t i = 0; i < sizeof swaps / sizeof *swaps; i++) {
        struct distortion colors = swaps[i];
        colors.causes |= causes;
        try_orientations(search, colors);
        colors.causes |= CAUSE_NEGATIVE;
        try_orientations(search, colors);
    }
}

static bool search_init(struct search *search, const struct image *golden)
{
    if (!image_init(&search->golden, golden->width, golden->height) ||
        !image_init(&search->recolored, search->screen->width, search->screen->height) ||
        !image_init(&search->undone, golden->width, golden->height) ||
        !image_init(&search->undone_without, golden->width, golden->height))
        return false;
    size_t size = pixel_count(golden) * sizeof *golden->pixels;
    memcpy(search->golden.pixels, golden->pixels, size);
    memcpy(search->undone_without.pixels, golden->pixels, size);
    search->compared_pixels = image_mark_uncompared(&search->golden, search->how, PIXEL_UNKNOWN);
    search->best.other_pixels = search->compared_pixels;
    search->landmarks = landmarks_create(golden);
    return search->landmarks != NULL;
}

static void search_finish(struct search *search)
{
    image_finish(&search->golden);
    image_finish(&search->recolored);
    image_finish(&search->undone);
    image_finish(&search->undone_without);
    landmarks_destroy(search->landmarks);
}

bool image_explain(struct image_explanation *explanation, const struct image *golden,
                   const struct image *screen, const struct image_comparison *how)
{
    *explanation = (struct image_explanation){0};
    if (pixel_count(golden) != pixel_count(screen))
        return true;
    struct search search = {.screen = screen, .how = how};
    bool is_ready = search_init(&search, golden);
    if (is_ready) {
        try_colors(&search, 0);
        try_colors(&search, CAUSE_SHIFTED);
        *explanation = search.best;
    }
    search_finish(&search);
    return is_ready;
}
