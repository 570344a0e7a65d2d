/* Each guess is undone on the screen, and the result held against the golden. The guess that
 * leaves the fewest pixels wrong wins, provided that it also has evidence: a plain background
 * agrees with any guess, so only detail that the guess has put right counts for it. */
#include "causes.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "landmarks.h"

enum {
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
    struct image golden;    /* unknown where it is not compared */
    struct image recolored; /* the screen, with the colours in hand undone */
    struct image undone;    /* the screen, by the guess in hand */
    struct image undone_by_best, undone_by_lesser;
    struct landmarks *landmarks;
    uint32_t compared_pixels;
    uint32_t rounding; /* the most that the screen's depth explains */
    struct image_explanation best;
};

static size_t pixel_count(const struct image *image)
{
    return (size_t)image->width * image->height;
}

static void copy_pixels(struct image *to, const struct image *from)
{
    memcpy(to->pixels, from->pixels, pixel_count(from) * sizeof *from->pixels);
}

/* Four bits are widened by repeating them, and the glass keeps six. Black, white and the primaries
 * are the same at any depth, so it takes a few more levels to tell. */
static bool has_12_bits(const struct image *screen)
{
    enum { TELLING_LEVELS = 4 };
    unsigned levels = 0;
    for (size_t i = 0; i < pixel_count(screen); i++) {
        uint32_t pixel = screen->pixels[i];
        if ((pixel ^ pixel >> 4) & 0x0C0C0C)
            return false;
        levels |= 1U << (pixel >> 20 & 15) | 1U << (pixel >> 12 & 15) | 1U << (pixel >> 4 & 15);
    }
    return __builtin_popcount(levels) >= TELLING_LEVELS;
}

static uint32_t tolerance_of(const struct search *search, unsigned causes)
{
    return MAX(search->how->color_tolerance, causes & CAUSE_ROUNDING ? search->rounding : 0U);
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
    bool is_wrong, was_wrong;      /* by the guess; and by its rival */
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

/* The screen as a guess has undone it, and how far off that guess lets a colour be. */
struct rival {
    const struct image *undone;
    uint32_t tolerance;
};

static struct tile inspect_tile(const struct search *search, struct image_rect area,
                                uint32_t tolerance, struct rival rival)
{
    const struct image *golden = &search->golden;
    struct tile tile = {0};
    for (uint32_t y = area.y; y < MIN(area.y + area.height, golden->height); y++) {
        for (uint32_t x = area.x; x < MIN(area.x + area.width, golden->width); x++) {
            size_t at = y * golden->width + x;
            uint32_t wanted = golden->pixels[at], undone = search->undone.pixels[at];
            tile.has_detail |= is_detail(golden, x, y);
            if (undone & PIXEL_UNKNOWN)
                continue;
            tile.shows_detail |= is_detail(&search->undone, x, y);
            tile.is_wrong |= known_distance(wanted, undone) > tolerance;
            tile.was_wrong |= known_distance(wanted, rival.undone->pixels[at]) > rival.tolerance;
        }
    }
    return tile;
}

static struct tile_counts count_tiles(const struct search *search, unsigned causes,
                                      struct rival rival)
{
    struct tile_counts counts = {0};
    for (uint32_t y = 0; y < search->golden.height; y += TILE) {
        for (uint32_t x = 0; x < search->golden.width; x += TILE) {
            struct tile tile = inspect_tile(search, (struct image_rect){x, y, TILE, TILE},
                                            tolerance_of(search, causes), rival);
            bool agrees = tile.has_detail && tile.shows_detail && !tile.is_wrong;
            counts.with_detail += tile.has_detail;
            counts.showing_detail += agrees;
            counts.put_right += agrees && tile.was_wrong;
            counts.wrong += tile.is_wrong;
        }
    }
    return counts;
}

/* Among so many shifts, one lines something up by chance, and its band can hide any fault. So a
 * shift needs more evidence than another cause does. */
static bool beats(const struct search *search, unsigned causes, struct rival rival)
{
    struct tile_counts tiles = count_tiles(search, causes, rival);
    if (!(causes & CAUSE_SHIFTED))
        return 2 * tiles.put_right > tiles.wrong;
    return tiles.put_right > tiles.wrong && 8 * tiles.put_right >= tiles.showing_detail &&
           3 * tiles.showing_detail >= tiles.with_detail;
}

static bool beats_lesser_shift(struct search *search, unsigned causes, struct point shift)
{
    struct image *undone = &search->undone_by_lesser;
    for (uint32_t y = 0; y < undone->height; y++)
        distortion_undo_row(&(struct distortion){causes, shift, .wraps = true}, &search->recolored,
                            y, undone->pixels + y * undone->width, undone->width);
    return beats(search, causes, (struct rival){undone, tolerance_of(search, causes)});
}

/* New causes must do better than the best so far, and so must each direction of a shift. */
static bool has_evidence(struct search *search, const struct image_explanation *guess)
{
    unsigned causes = guess->distortion.causes, best_causes = search->best.distortion.causes;
    struct point shift = guess->distortion.shift;
    struct rival best = {&search->undone_by_best, tolerance_of(search, best_causes & causes)};
    if (causes == CAUSE_ROUNDING && guess->other_pixels == 0)
        return true;
    return (causes == best_causes || beats(search, causes, best)) &&
           (shift.x == 0 || beats_lesser_shift(search, causes, (struct point){0, shift.y})) &&
           (shift.y == 0 || beats_lesser_shift(search, causes, (struct point){shift.x, 0}));
}

/* ---- Guessing ---- */

static void try_guess(struct search *search, struct distortion distortion)
{
    struct image_explanation guess = {.distortion = distortion};
    if (!measure(search, &guess) || !has_evidence(search, &guess))
        return;
    search->best = guess;
    copy_pixels(&search->undone_by_best, &search->undone);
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
    copy_pixels(screen, search->screen);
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
        !image_init(&search->undone_by_best, golden->width, golden->height) ||
        !image_init(&search->undone_by_lesser, golden->width, golden->height))
        return false;
    copy_pixels(&search->golden, golden);
    /* The first guess is that nothing was done. On a screen of another shape, it is all wrong. */
    bool has_same_shape = fits_screen(search, 0);
    for (size_t i = 0; i < pixel_count(golden); i++)
        search->undone_by_best.pixels[i] =
            has_same_shape ? search->screen->pixels[i] : golden->pixels[i] ^ 0x808080;
    search->compared_pixels = image_mark_uncompared(&search->golden, search->how, PIXEL_UNKNOWN);
    search->rounding = has_12_bits(search->screen) ? RGB444_ROUNDING : RGB565_ROUNDING;
    search->best.other_pixels = search->compared_pixels;
    search->landmarks = landmarks_create(golden);
    return search->landmarks != NULL;
}

static void search_finish(struct search *search)
{
    image_finish(&search->golden);
    image_finish(&search->recolored);
    image_finish(&search->undone);
    image_finish(&search->undone_by_best);
    image_finish(&search->undone_by_lesser);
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
