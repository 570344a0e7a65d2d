#include "module_guess.h"

#include <string.h>

#include "array.h"

enum { INVON = 0x21, CASET = 0x2A, PASET = 0x2B, MADCTL = 0x36, MADCTL_BGR = 0x08 };

/* Commands of a length that only one of the chips takes. Drivers for the ILI9163 send the weak
 * ones too, and are used on the ST7735's modules. */
enum { WEAK = 1, STRONG = 16 };
static const struct {
    uint8_t code, count, weight;
    enum dcs_chip chip;
} signatures[] = {
    {0xB1, 2, WEAK, DCS_ILI9341},   {0xC5, 2, WEAK, DCS_ILI9341},   {0xE0, 15, WEAK, DCS_ILI9341},
    {0xB6, 3, STRONG, DCS_ILI9341}, {0xB6, 4, STRONG, DCS_ILI9341}, {0xCF, 3, STRONG, DCS_ILI9341},
    {0xB2, 5, STRONG, DCS_ST7789},  {0xBB, 1, STRONG, DCS_ST7789},  {0xE0, 14, STRONG, DCS_ST7789},
    {0xB2, 3, STRONG, DCS_ST7735},  {0xC0, 3, STRONG, DCS_ST7735},  {0xE0, 16, STRONG, DCS_ST7735},
};

/* SLPOUT, DISPON, CASET, PASET, MADCTL and COLMOD. */
static const struct {
    uint8_t code, count;
} landmarks[] = {{0x11, 0}, {0x29, 0}, {CASET, 4}, {PASET, 4}, {MADCTL, 1}, {0x3A, 1}};

/* Of those that fit equally well, the first is taken. */
static const struct module {
    const char *board;
    enum dcs_chip chip;
    uint32_t width, height;
    bool has_margin, bgr, inverted;
} modules[] = {
    {"ili9341", DCS_ILI9341, 240, 320, .bgr = true},
    {"st7789", DCS_ST7789, 240, 320, .inverted = true},
    {"st7789-240x240", DCS_ST7789, 240, 240, .inverted = true},
    {"st7789-135x240", DCS_ST7789, 135, 240, .has_margin = true, .inverted = true},
    {"st7789-170x320", DCS_ST7789, 170, 320, .has_margin = true, .inverted = true},
    {"st7789-240x280", DCS_ST7789, 240, 280, .has_margin = true, .inverted = true},
    {"st7735", DCS_ST7735, 128, 160, .bgr = false},
    {"st7735-red", DCS_ST7735, 128, 160, .bgr = true},
    {"st7735-green", DCS_ST7735, 128, 160, .has_margin = true, .bgr = true},
    {"st7735-128x128", DCS_ST7735, 128, 128, .has_margin = true, .bgr = true},
    {"st7735-80x160", DCS_ST7735, 80, 160, .has_margin = true},
    {"st7735-80x160-ips", DCS_ST7735, 80, 160, .has_margin = true, .bgr = true, .inverted = true},
};

static uint32_t extent(uint32_t ends)
{
    uint32_t first = ends >> 16, last = ends & 0xFFFF;
    return last >= first ? last - first + 1 : 0;
}

static uint64_t area(struct window window)
{
    return (uint64_t)extent(window.columns) * extent(window.rows);
}

void clues_end_command(struct clues *clues)
{
    for (size_t i = 0; i < COUNT_OF(signatures); i++)
        if (clues->code == signatures[i].code && clues->count == signatures[i].count)
            clues->votes[signatures[i].chip] += signatures[i].weight;
    for (size_t i = 0; i < COUNT_OF(landmarks); i++)
        if (clues->code == landmarks[i].code && clues->count == landmarks[i].count)
            clues->landmarks |= 1U << i;
    if (clues->code == CASET && clues->count == 4)
        clues->window.columns = clues->last_four;
    if (clues->code == PASET && clues->count == 4)
        clues->window.rows = clues->last_four;
    if (clues->code == MADCTL && clues->count == 1)
        clues->bgr = clues->last_four & MADCTL_BGR;
    if (clues->code == DCS_RAMWR && area(clues->window) > area(clues->largest))
        clues->largest = clues->window;
    clues->inverted |= clues->code == INVON;
}

void clues_take(struct clues *clues, bool is_parameter, uint8_t byte)
{
    if (!is_parameter) {
        clues_end_command(clues);
        clues->code = byte;
    }
    clues->count = is_parameter ? clues->count + 1 : 0;
    clues->last_four = clues->last_four << 8 | byte;
}

/* The chip's own commands count most, and then a window of the glass's size. Only that tells a
 * module from its chip's first. */
static unsigned fit(const struct clues *clues, const struct module *module)
{
    uint32_t width = extent(clues->largest.columns), height = extent(clues->largest.rows);
    bool has_margin = (clues->largest.columns | clues->largest.rows) >> 16;
    bool sized = (width == module->width && height == module->height) ||
                 (width == module->height && height == module->width);
    unsigned points = clues->votes[module->chip];
    if (sized)
        points += 8 + 2 * (has_margin == module->has_margin) + (clues->bgr == module->bgr);
    if (sized || strchr(module->board, '-') == NULL)
        points += 2 * (clues->inverted == module->inverted);
    return points;
}

const char *likeliest_board(const struct clues *clues)
{
    const struct module *best = modules;
    for (const struct module *module = modules; module < modules + COUNT_OF(modules); module++)
        if (fit(clues, module) > fit(clues, best))
            best = module;
    return best->board;
}
