#include "render/dcs_views.h"

#include <math.h>

/* ---- Ideal colours ---- */

/* Each colour widens from the bits that it came with, so a screenshot equals its source. */
static inline uint8_t widen(uint8_t six_bits, uint8_t depth, bool is_green)
{
    uint8_t top = (uint8_t)(six_bits << 2);
    if (depth == TAG_12_BITS)
        return (top & 0xF0) | top >> 4;
    return depth == TAG_18_BITS || is_green ? top | top >> 6 : top | top >> 5;
}

VECTORISED static void widen_pixels(const uint16_t *restrict words, const uint8_t *restrict tags,
                                    size_t count, uint32_t invert, uint32_t *restrict pixels)
{
    for (size_t i = 0; i < count; i++) {
        uint8_t tag = tags[i], depth = tag & TAG_WRITTEN;
        uint8_t red = (words[i] >> 10 & 62) | (tag >> 1 & 1), green = words[i] >> 5 & 63;
        uint8_t blue = (words[i] << 1 & 62) | (tag & 1);
        pixels[i] =
            rgb(widen(red, depth, false), widen(green, depth, true), widen(blue, depth, false)) ^
            invert;
    }
}

void render_dcs_ram(const struct dcs_ram *ram, uint32_t *pixels)
{
    widen_pixels(ram->words, ram->tags, (size_t)ram->columns * ram->rows, 0, pixels);
}

struct scene {
    const struct dcs *chip;
    int16_t rows[DCS_ROWS_MAX];
    uint32_t invert, undriven;
    const uint8_t *shades; /* for each grey level; NULL for ideal colours */
};

static void reverse(uint32_t *row, size_t width)
{
    for (size_t x = 0; x < width / 2; x++) {
        uint32_t left = row[x];
        row[x] = row[width - 1 - x];
        row[width - 1 - x] = left;
    }
}

static void paint_row(const void *context, uint32_t y, uint32_t *row)
{
    const struct scene *scene = context;
    const struct dcs_ram *ram = &scene->chip->ram;
    size_t width = ram->columns;
    if (scene->rows[y] == DCS_NO_ROW) {
        for (size_t x = 0; x < width; x++)
            row[x] = scene->undriven;
        return;
    }
    size_t start = (size_t)scene->rows[y] * width;
    widen_pixels(ram->words + start, ram->tags + start, width, scene->invert, row);
    if (dcs_reverses_sources(scene->chip))
        reverse(row, width);
    for (size_t x = 0; scene->chip->settings[DCS_IDLE] && x < width; x++)
        row[x] = (row[x] >> 7 & 0x010101) * 0xFF;
    for (size_t x = 0; scene->shades && x < width; x++)
        row[x] = rgb(scene->shades[row[x] >> 18], scene->shades[row[x] >> 10 & 63],
                     scene->shades[row[x] >> 2 & 63]);
}

static void render(const struct dcs *chip, const struct glass *glass, const uint8_t *shades,
                   uint32_t *pixels)
{
    bool is_black = glass->kind == GLASS_NORMALLY_BLACK;
    bool inverts = dcs_is_inverted(chip) != (is_black && !shades);
    struct scene scene = {.chip = chip,
                          .invert = inverts ? 0xFFFFFF : 0,
                          .undriven = is_black ? 0 : 0xFFFFFF,
                          .shades = shades};
    dcs_scan(chip, scene.rows);

    /* BGR swaps red and blue on their way to the glass, just as the other filter would. */
    struct glass seen = *glass;
    seen.filter = (glass->filter == FILTER_BGR) != dcs_is_bgr(chip) ? FILTER_BGR : FILTER_RGB;
    glass_render(&seen, paint_row, &scene, pixels);
}

void render_dcs_panel(const struct dcs *chip, const struct glass *glass, uint32_t *pixels)
{
    render(chip, glass, NULL, pixels);
}

/* ---- Through the voltages ---- */

/* Assumed. The VCOM that drivers send is tuned for one glass and copied to all, so it is off by up
 * to 1.5 V, and real cells still give a picture: their ions screen most of a standing voltage. */
#define FELT_SHARE_OF_BIAS 0.25
/* Assumed, from the gamma that drivers send: an IPS cell needs this much more before it turns. */
#define IPS_THRESHOLD_VOLTS 0.5

struct dot_volts {
    double positive[DCS_LEVELS], negative[DCS_LEVELS];
};

static struct dot_volts dot_volts_now(const struct dcs *chip, const struct glass *glass,
                                      uint64_t now_ns)
{
    double rails[RAIL_COUNT];
    for (enum rail rail = 0; rail < RAIL_COUNT; rail++)
        rails[rail] = ramps_volts(&chip->ramps, rail, now_ns);
    struct dot_volts dots;
    for (unsigned polarity = 0; polarity < 2; polarity++) {
        double *volts = polarity ? dots.negative : dots.positive;
        dcs_levels(chip, polarity, rails, volts);
        for (size_t level = 0; level < DCS_LEVELS; level++)
            volts[level] -= glass->feedthrough_volts + rails[chip->model->ladders[polarity].common];
    }
    return dots;
}

double dcs_bias_volts(const struct dcs *chip, const struct glass *glass, uint64_t now_ns)
{
    if (!dcs_is_driving(chip))
        return 0;
    struct dot_volts dots = dot_volts_now(chip, glass, now_ns);
    return (dots.positive[DCS_LEVELS / 2] + dots.negative[DCS_LEVELS / 2]) / 2;
}

void render_dcs_analog(const struct dcs *chip, const struct glass *glass, uint64_t now_ns,
                       uint32_t *pixels)
{
    struct dot_volts dots = dot_volts_now(chip, glass, now_ns);
    double threshold = glass->kind == GLASS_NORMALLY_BLACK ? IPS_THRESHOLD_VOLTS : 0;
    uint8_t shades[DCS_LEVELS];
    for (size_t level = 0; level < DCS_LEVELS; level++) {
        double swing = fmax(fabs(dots.positive[level] - dots.negative[level]) / 2 - threshold, 0);
        double bias = (dots.positive[level] + dots.negative[level]) / 2 * FELT_SHARE_OF_BIAS;
        shades[level] = glass_shade(glass, bias + swing, bias - swing);
    }
    render(chip, glass, shades, pixels);
}
