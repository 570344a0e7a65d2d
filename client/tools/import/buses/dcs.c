#include "dcs.h"

#include <string.h>
#include <strings.h>

#include "array.h"

enum { INVON = 0x21, CASET = 0x2A, PASET = 0x2B, MADCTL = 0x36, MADCTL_BGR = 0x08 };

static const char *const standard_names[256] = {
    [0x00] = "NOP",      [0x01] = "SWRESET",   [0x04] = "RDDID",     [0x09] = "RDDST",
    [0x0A] = "RDDPM",    [0x0B] = "RDDMADCTL", [0x0C] = "RDDCOLMOD", [0x0D] = "RDDIM",
    [0x0E] = "RDDSM",    [0x0F] = "RDDSDR",    [0x10] = "SLPIN",     [0x11] = "SLPOUT",
    [0x12] = "PTLON",    [0x13] = "NORON",     [0x20] = "INVOFF",    [0x21] = "INVON",
    [0x26] = "GAMSET",   [0x28] = "DISPOFF",   [0x29] = "DISPON",    [0x2A] = "CASET",
    [0x2B] = "RASET",    [0x2C] = "RAMWR",     [0x2D] = "RGBSET",    [0x2E] = "RAMRD",
    [0x30] = "PTLAR",    [0x33] = "VSCRDEF",   [0x34] = "TEOFF",     [0x35] = "TEON",
    [0x36] = "MADCTL",   [0x37] = "VSCSAD",    [0x38] = "IDMOFF",    [0x39] = "IDMON",
    [0x3A] = "COLMOD",   [0x3C] = "WRMEMC",    [0x3E] = "RDMEMC",    [0x44] = "STE",
    [0x45] = "GSCAN",    [0x51] = "WRDISBV",   [0x52] = "RDDISBV",   [0x53] = "WRCTRLD",
    [0x54] = "RDCTRLD",  [0x55] = "WRCABC",    [0x56] = "RDCABC",    [0x5E] = "WRCABCMB",
    [0x5F] = "RDCABCMB", [0xDA] = "RDID1",     [0xDB] = "RDID2",     [0xDC] = "RDID3",
};

/* Where a chip's own name differs, and its maker's commands. */
static const char *const own_names[256][DCS_NO_CHIP] = {
    [0x2B] = {"PASET"},
    [0xB0] = {"IFMODE", "RAMCTRL"},
    [0xB1] = {"FRMCTR1", "RGBCTRL", "FRMCTR1"},
    [0xB2] = {"FRMCTR2", "PORCTRL", "FRMCTR2"},
    [0xB3] = {"FRMCTR3", "FRCTRL1", "FRMCTR3"},
    [0xB4] = {"INVTR", NULL, "INVCTR"},
    [0xB5] = {"PRCTR", "PARCTRL"},
    [0xB6] = {"DISCTRL"},
    [0xB7] = {"ETMOD", "GCTRL"},
    [0xBB] = {NULL, "VCOMS"},
    [0xC0] = {"PWCTRL1", "LCMCTRL", "PWCTR1"},
    [0xC1] = {"PWCTRL2", "IDSET", "PWCTR2"},
    [0xC2] = {NULL, "VDVVRHEN", "PWCTR3"},
    [0xC3] = {NULL, "VRHS", "PWCTR4"},
    [0xC4] = {NULL, "VDVS", "PWCTR5"},
    [0xC5] = {"VMCTRL1", "VCMOFSET", "VMCTR1"},
    [0xC6] = {NULL, "FRCTRL2"},
    [0xC7] = {"VMCTRL2", "CABCCTRL", "VMOFCTR"},
    [0xCB] = {"PWCTRLA"},
    [0xCF] = {"PWCTRLB"},
    [0xD0] = {"NVMWR", "PWCTRL1"},
    [0xD3] = {"RDID4"},
    [0xE0] = {"PGAMCTRL", "PVGAMCTRL", "GMCTRP1"},
    [0xE1] = {"NGAMCTRL", "NVGAMCTRL", "GMCTRN1"},
    [0xE4] = {NULL, "GATECTRL"},
    [0xE8] = {"DTCTRLA", "PWCTRL2"},
    [0xEA] = {"DTCTRLB"},
    [0xED] = {"PONSEQ"},
    [0xF2] = {"EN3GAM"},
    [0xF6] = {"IFCTL"},
    [0xF7] = {"PUMPRATIO"},
};

enum dcs_chip dcs_chip_of(const char *board)
{
    static const char *const chips[] = {"ili9341", "st7789", "st7735"};
    enum dcs_chip chip = 0;
    while (chip < DCS_NO_CHIP && !(board && strcasestr(board, chips[chip]) == board))
        chip++;
    return chip;
}

const char *dcs_name(enum dcs_chip chip, uint8_t code)
{
    return chip < DCS_NO_CHIP && own_names[code][chip] ? own_names[code][chip]
                                                       : standard_names[code];
}

bool dcs_is_known(uint8_t code)
{
    return dcs_name(DCS_ILI9341, code) || dcs_name(DCS_ST7789, code) || dcs_name(DCS_ST7735, code);
}

bool dcs_is_query(uint8_t code)
{
    const char *name = dcs_name(DCS_ILI9341, code);
    return name && (strstr(name, "RD") == name || code == DCS_RAMRD || strcmp(name, "GSCAN") == 0);
}

/* ---- Which module ---- */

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

static uint64_t area(struct dcs_window window)
{
    return (uint64_t)extent(window.columns) * extent(window.rows);
}

static void end_command(struct dcs_clues *clues)
{
    for (size_t i = 0; i < COUNT_OF(signatures); i++)
        if (clues->code == signatures[i].code && clues->count == signatures[i].count)
            clues->votes[signatures[i].chip] += signatures[i].weight;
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

void dcs_clues_take(struct dcs_clues *clues, bool is_parameter, uint8_t byte)
{
    if (!is_parameter) {
        end_command(clues);
        clues->code = byte;
    }
    clues->count = is_parameter ? clues->count + 1 : 0;
    clues->last_four = clues->last_four << 8 | byte;
}

/* The chip's own commands count most, and then a window of the glass's size. Only that tells a
 * module from its chip's first. */
static unsigned fit(const struct dcs_clues *clues, const struct module *module)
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

const char *dcs_likeliest_board(struct dcs_clues *clues)
{
    const struct module *best = modules;
    end_command(clues);
    for (const struct module *module = modules; module < modules + COUNT_OF(modules); module++)
        if (fit(clues, module) > fit(clues, best))
            best = module;
    return best->board;
}
