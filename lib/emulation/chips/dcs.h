/* The engine for chips that take MIPI DCS commands: from whole bytes to settings, RAM and answers.
 * It leaves out the RGB and VSYNC interfaces, the NVM, the backlight and the TE pin. A command acts
 * at once, where the chips hold some back until the next frame. */
#ifndef VTFT_LIB_CHIPS_DCS_H
#define VTFT_LIB_CHIPS_DCS_H

#include "chips/dcs_model.h"
#include "chips/dcs_ram.h"
#include "chips/ramps.h"

/* Where each colour starts in RGBSET's table. */
enum { DCS_REDS = 0, DCS_GREENS = 32, DCS_BLUES = 96, DCS_COLOR_COUNT = 128 };

struct dcs {
    const struct dcs_model *model;
    const struct dcs_command *commands[DCS_CODES]; /* NULL where the chip has none */
    double fosc_hz;
    bool endian_acts, mdt_acts; /* on this bus */

    uint8_t parameters[DCS_CODES][MAX_PARAMETERS];
    uint16_t settings[DCS_SETTING_COUNT];
    uint16_t reset_settings[DCS_SETTING_COUNT];
    bool has_own_colors; /* RGBSET has had a parameter since the last reset by the pin */
    uint8_t colors[DCS_COLOR_COUNT];

    const struct dcs_command *command; /* the last; NOP for one that the chip does not have */
    uint64_t byte_count;               /* since then, written or read */
    uint8_t answer[MAX_PARAMETERS];
    uint32_t held; /* the start of a pixel */
    uint8_t held_bits;

    struct dcs_ram ram;
    struct ramps ramps;
};

/* Then dcs_ram_init() and dcs_reset() finish the job. */
void dcs_init(struct dcs *chip, const struct dcs_model *model);
/* RAM keeps its contents. */
void dcs_reset(struct dcs *chip, bool by_command);

/* ---- Settings ---- */

static inline bool dcs_has_changed(const struct dcs *chip, enum dcs_setting setting)
{
    return chip->settings[setting] != chip->reset_settings[setting];
}

/* These three have the makers' XOR bits applied. */
static inline struct dcs_order dcs_order(const struct dcs *chip)
{
    return (struct dcs_order){chip->settings[DCS_MY] != dcs_has_changed(chip, DCS_XMY),
                              chip->settings[DCS_MX] != dcs_has_changed(chip, DCS_XMX),
                              chip->settings[DCS_MV] != dcs_has_changed(chip, DCS_XMV)};
}

static inline bool dcs_is_bgr(const struct dcs *chip)
{
    return chip->settings[DCS_BGR] != dcs_has_changed(chip, DCS_XBGR);
}

static inline bool dcs_is_inverted(const struct dcs *chip)
{
    return chip->settings[DCS_INVERTED] != dcs_has_changed(chip, DCS_XINV);
}

/* Which of GAMSET's four is chosen. */
static inline unsigned dcs_curve(const struct dcs *chip)
{
    return chip->settings[DCS_GC] ? (unsigned)__builtin_ctz(chip->settings[DCS_GC]) : 0;
}

/* 12, 16 or 18. Assumed: a reserved format acts as the last. */
static inline unsigned dcs_color_bits(const struct dcs *chip)
{
    unsigned format = chip->settings[DCS_DBI];
    return format == 5 ? 16 : format == 3 && chip->model->has_12_bits ? 12 : 18;
}

/* What a pixel takes on the bus: 12, 16, 24 or 32. */
static inline unsigned dcs_pixel_bits(const struct dcs *chip)
{
    unsigned bits = dcs_color_bits(chip);
    return bits < 18 ? bits : chip->mdt_acts && chip->settings[DCS_MDT] ? 32 : 24;
}

static inline struct dcs_window dcs_window(const struct dcs *chip)
{
    const uint16_t *settings = chip->settings;
    return (struct dcs_window){settings[DCS_SC], settings[DCS_EC], settings[DCS_SP],
                               settings[DCS_EP]};
}

/* Where the rails settle. */
struct rail_targets dcs_rail_targets(const struct dcs *chip, double vci);

/* "36h MADCTL" */
struct phrase dcs_command_label(const struct dcs *chip, unsigned code);
/* The command that writes a setting, which the chip must have, and its field there. */
const struct dcs_field *dcs_field_of(const struct dcs *chip, enum dcs_setting setting,
                                     unsigned *code);
/* "B6h DISCTRL has NL=29" */
struct phrase dcs_setting_phrase(const struct dcs *chip, enum dcs_setting setting);

/* ---- Traffic ---- */

void dcs_command(struct dcs *chip, uint8_t code);
/* For a command that takes no pixels. Returns whether the byte was stored; surplus ones are not. */
bool dcs_parameter(struct dcs *chip, uint8_t byte);
/* Up to 16 bits of pixels. Returns false if they finished a pixel that fell past the RAM. */
bool dcs_pixel_data(struct dcs *chip, uint32_t data, unsigned bits);
/* Stores the leading bytes that are whole pixels of RAM, and returns how many. With `swapped`,
 * each two are in the reverse of their order on the bus. */
size_t dcs_plain_pixels(struct dcs *chip, const uint8_t *bytes, size_t count, bool swapped);

/* The next byte of the last command's answer, or of its parameters; 0 past their end. */
uint8_t dcs_read(struct dcs *chip);
/* What a read of that command would give. */
void dcs_report_command(const struct dcs *chip, unsigned code, struct register_reading *reading);

void dcs_archive(struct dcs *chip, struct archive *archive);

#endif
