#include "render/ram_views.h"

#include <math.h>

#include "chips/grayscale.h"

enum { GREEN_CODES = 64, TOP_LEVEL = GRAYSCALE_LEVELS - 1 };

struct scene {
    const struct chipset *chips;
    const struct glass *glass;
    struct glass_line lines[RAM_ROWS_MAX];
};

static void scan_scene(struct scene *scene, enum gate_order wiring)
{
    if (chipset_is_driving(scene->chips))
        scan_glass(scene->chips, wiring, scene->lines);
}

/* Assumed: with the grey levels halted, the top bit of each colour chooses V0 or V31. */
static uint16_t in_eight_colours(uint16_t word)
{
    return (word & 0x8000 ? 0xF800 : 0) | (word & 0x0400 ? 0x07E0 : 0) |
           (word & 0x0010 ? 0x001F : 0);
}

/* A row of RAM as it reaches the source outputs, from S1 on. */
static const uint16_t *source_words(const struct chipset *chips, unsigned ram_row,
                                    uint16_t scratch[RAM_COLUMNS_MAX])
{
    unsigned columns = chips->ram.columns;
    const uint16_t *words = &chips->ram.words[ram_row * columns];
    /* Real drivers change SS and not BGR, so it must reverse pixels, not single dots.
     */
    if (setting(chips, FIELD_SS)) {
        for (unsigned x = 0; x < columns; x++)
            scratch[x] = words[columns - 1 - x];
        words = scratch;
    }
    if (setting(chips, FIELD_CL)) {
        for (unsigned x = 0; x < columns; x++)
            scratch[x] = in_eight_colours(words[x]);
        words = scratch;
    }
    return words;
}

static void fill_row(uint32_t *row, size_t width, uint32_t shade)
{
    for (size_t x = 0; x < width; x++)
        row[x] = rgb(shade, shade, shade);
}

/* ---- Ideal colours ---- */

VECTORISED static void widen_words(const uint16_t *restrict words, size_t count, uint16_t invert,
                                   uint32_t *restrict pixels)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t word = words[i] ^ invert;
        pixels[i] =
            rgb(widen_5_bits(word >> 11), widen_6_bits(word >> 5 & 63), widen_5_bits(word & 31));
    }
}

void render_ram(const struct ram *ram, uint32_t *pixels)
{
    widen_words(ram->words, (size_t)ram->columns * ram->rows, 0, pixels);
}

static void paint_panel_row(const void *context, uint32_t y, uint32_t *row)
{
    const struct scene *scene = context;
    bool normally_white = scene->glass->kind == GLASS_NORMALLY_WHITE;
    if (scene->lines[y].content != LINE_PICTURE) {
        fill_row(row, scene->glass->width, normally_white ? 0xFF : 0);
        return;
    }
    uint16_t scratch[RAM_COLUMNS_MAX];
    uint16_t invert = setting(scene->chips, FIELD_REV) == normally_white ? 0 : 0xFFFF;
    widen_words(source_words(scene->chips, scene->lines[y].ram_row, scratch), scene->glass->width,
                invert, row);
}

void render_panel(const struct chipset *chips, const struct glass *glass, enum gate_order wiring,
                  uint32_t *pixels)
{
    struct scene scene = {.chips = chips, .glass = glass};
    scan_scene(&scene, wiring);
    glass_render(glass, paint_panel_row, &scene, pixels);
}

/* ---- Through the voltages ---- */

/* The voltage across a dot, by polarity and green code. Red and blue code c is green code 2c.
 * The codes are those of REV=0, where 0 is the least voltage. */
struct dot_volts {
    double of[POLARITY_COUNT][GREEN_CODES];
};

/* The share of its voltage that a dot keeps over a frame. Assumed: its transistor leaks once the
 * gate's off level is above -2 V, and with the gate at 0 V it loses 60%. */
static double share_kept(double vgoff)
{
    return 1 - 0.6 * fmin(fmax(1 + vgoff / 2, 0), 1);
}

static struct dot_volts dot_volts_now(const struct chipset *chips, const struct glass *glass,
                                      uint64_t now_ns)
{
    struct dot_volts dots;
    double kept = share_kept(ramps_volts(&chips->ramps, RAIL_VGOFFL, now_ns));
    double ddvdh = ramps_volts(&chips->ramps, RAIL_DDVDH, now_ns);
    for (enum polarity polarity = 0; polarity < POLARITY_COUNT; polarity++) {
        bool positive = polarity == POLARITY_POSITIVE;
        double ladder[GRAYSCALE_LEVELS];
        grayscale_levels(&chips->registers.settings, polarity,
                         ramps_volts(&chips->ramps, RAIL_VREG1OUT, now_ns), ladder);
        double common = ramps_volts(&chips->ramps, positive ? RAIL_VCOML : RAIL_VCOMH, now_ns);

        /* An odd code alternates between two levels, from frame to frame. */
        for (unsigned code = 0; code < GREEN_CODES; code++) {
            unsigned low = code / 2, high = (unsigned)smaller(TOP_LEVEL, (code + 1) / 2);
            double source = positive ? ladder[TOP_LEVEL - low] + ladder[TOP_LEVEL - high]
                                     : ladder[low] + ladder[high];
            /* The source amplifiers run from DDVDH. */
            dots.of[polarity][code] =
                kept * (fmin(source / 2, ddvdh) - glass->feedthrough_volts - common);
        }
    }
    return dots;
}

double dc_bias_volts(const struct chipset *chips, const struct glass *glass, uint64_t now_ns)
{
    enum { MID_GREY = GREEN_CODES / 2 - 1 }; /* between V15 and V16, whatever REV is */
    if (!chipset_is_driving(chips))
        return 0;
    struct dot_volts dots = dot_volts_now(chips, glass, now_ns);
    return (dots.of[POLARITY_POSITIVE][MID_GREY] + dots.of[POLARITY_NEGATIVE][MID_GREY]) / 2;
}

struct analog_scene {
    struct scene scene;
    /* By the line's polarity in the first frame, which only matters if it never changes. */
    uint8_t shades[POLARITY_COUNT][GREEN_CODES];
};

/* REV=1 exchanges level n and level 31 - n. */
static unsigned with_rev(unsigned green_code, bool rev)
{
    enum { TOP_CODE = 2 * TOP_LEVEL };
    return rev ? TOP_CODE - (unsigned)smaller(green_code, TOP_CODE) : green_code;
}

static void paint_analog_row(const void *context, uint32_t y, uint32_t *row)
{
    const struct analog_scene *analog = context;
    const struct chipset *chips = analog->scene.chips;
    const struct glass *glass = analog->scene.glass;
    struct glass_line line = analog->scene.lines[y];
    const uint8_t *shade = analog->shades[scan_slot_is_negative(chips, line.slot)];

    /* Only PT=00 opens the gates outside the screens. Dots behind closed ones leak to 0 V. */
    if (line.content != LINE_PICTURE) {
        bool driven = line.content == LINE_OUTSIDE_SCREENS && setting(chips, FIELD_PT) == 0;
        fill_row(row, glass->width, driven ? shade[0] : glass_shade(glass, 0, 0));
        return;
    }
    uint16_t scratch[RAM_COLUMNS_MAX];
    const uint16_t *words = source_words(chips, line.ram_row, scratch);
    bool rev = setting(chips, FIELD_REV);
    for (unsigned x = 0; x < chips->ram.columns; x++)
        row[x] = rgb(shade[with_rev(2U * (words[x] >> 11), rev)],
                     shade[with_rev(words[x] >> 5 & 63, rev)],
                     shade[with_rev(2U * (words[x] & 31), rev)]);
}

void render_analog(const struct chipset *chips, const struct glass *glass, enum gate_order wiring,
                   uint64_t now_ns, uint32_t *pixels)
{
    struct analog_scene analog = {.scene = {.chips = chips, .glass = glass}};
    scan_scene(&analog.scene, wiring);

    struct dot_volts dots = dot_volts_now(chips, glass, now_ns);
    bool alternates = scan_polarity_alternates(chips);
    for (enum polarity first = 0; first < POLARITY_COUNT; first++)
        for (unsigned code = 0; code < GREEN_CODES; code++)
            analog.shades[first][code] = glass_shade(glass, dots.of[first][code],
                                                     dots.of[alternates ? !first : first][code]);
    glass_render(glass, paint_analog_row, &analog, pixels);
}
