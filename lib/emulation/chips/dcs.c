#include "chips/dcs.h"

#include <string.h>

#define EACH_FIELD(field, command)                                                                 \
    for (const struct dcs_field *(field) = (command)->fields; (field) && (field)->name; (field)++)

/* ---- Settings ---- */

static inline void decode(struct dcs *chip, const struct dcs_command *command)
{
    EACH_FIELD(field, command)
    chip->settings[field->setting] = dcs_field_value(field, chip->parameters[command->code]);
}

static bool is_written(const struct dcs_command *command)
{
    return command && !dcs_is_read(command);
}

static void decode_all(struct dcs *chip)
{
    for (unsigned code = 0; code < DCS_CODES; code++)
        if (is_written(chip->commands[code]))
            decode(chip, chip->commands[code]);
}

const struct dcs_field *dcs_field_of(const struct dcs *chip, enum dcs_setting setting,
                                     unsigned *code)
{
    for (*code = 0; *code < DCS_CODES; ++*code) {
        if (!is_written(chip->commands[*code]))
            continue;
        EACH_FIELD(field, chip->commands[*code])
        if (field->setting == setting)
            return field;
    }
    return NULL;
}

struct phrase dcs_command_label(const struct dcs *chip, unsigned code)
{
    const struct dcs_command *command = chip->commands[code];
    return command ? phrase_of("%02Xh %s", code, command->name) : phrase_of("%02Xh", code);
}

struct phrase dcs_setting_phrase(const struct dcs *chip, enum dcs_setting setting)
{
    unsigned code;
    const struct dcs_field *field = dcs_field_of(chip, setting, &code);
    return phrase_of("%s has %s=%u", dcs_command_label(chip, code).text, field->name,
                     chip->settings[setting]);
}

struct rail_targets dcs_rail_targets(const struct dcs *chip, double vci)
{
    struct rail_targets targets = {0};
    if (!chip->settings[DCS_AWAKE])
        return targets;
    chip->model->aim_rails(chip->settings, vci, targets.volts);
    for (size_t rail = 0; rail < chip->model->rail_count; rail++)
        targets.running[rail] = true;
    return targets;
}

/* ---- Resets ---- */

static void load_reset_values(struct dcs *chip, bool by_command)
{
    for (unsigned code = 0; code < DCS_CODES; code++) {
        const struct dcs_command *command = chip->commands[code];
        if (is_written(command) && !(by_command && command->survives_swreset))
            memcpy(chip->parameters[code], command->reset, MAX_PARAMETERS);
    }
    memset(chip->settings, 0, sizeof chip->settings);
    decode_all(chip);
}

void dcs_init(struct dcs *chip, const struct dcs_model *model)
{
    chip->model = model;
    chip->ramps.rise_ms = model->rise_ms;
    for (unsigned code = 0; code < DCS_CODES; code++)
        chip->commands[code] = dcs_find_command(model, code);
    load_reset_values(chip, false);
    memcpy(chip->reset_settings, chip->settings, sizeof chip->settings);
}

static void set_second_number(struct dcs *chip, unsigned code, unsigned number)
{
    chip->parameters[code][2] = (uint8_t)(number >> 8);
    chip->parameters[code][3] = (uint8_t)number;
    decode(chip, chip->commands[code]);
}

static void fit_frame_rates(struct dcs *chip)
{
    for (size_t i = 0; i < COUNT_OF(chip->model->sizes); i++) {
        const uint8_t *rate = chip->model->sizes[i].frame_rate;
        if (chip->model->sizes[i].rows != chip->ram.rows || rate[0] == 0)
            continue;
        for (unsigned code = DCS_FRMCTR1; code < DCS_FRMCTR1 + 3; code++) {
            for (size_t at = 0; at < chip->commands[code]->length; at++)
                chip->parameters[code][at] = rate[at % 3];
            decode(chip, chip->commands[code]);
        }
    }
}

/* The datasheets call the table random after a reset, yet drivers that never load it work. */
static void load_plain_colors(struct dcs *chip)
{
    chip->has_own_colors = false;
    for (uint8_t i = 0; i < 32; i++)
        chip->colors[DCS_REDS + i] = chip->colors[DCS_BLUES + i] = (uint8_t)(i << 1 | i >> 4);
    for (uint8_t i = 0; i < 64; i++)
        chip->colors[DCS_GREENS + i] = i;
}

static void open_window(struct dcs *chip)
{
    dcs_ram_open(&chip->ram, dcs_window(chip), dcs_order(chip), !dcs_has_changed(chip, DCS_WEMODE));
}

static void begin(struct dcs *chip, const struct dcs_command *command)
{
    chip->command = command ? command : chip->commands[0];
    chip->byte_count = 0;
    chip->held = chip->held_bits = 0;
}

void dcs_reset(struct dcs *chip, bool by_command)
{
    load_reset_values(chip, by_command);
    bool mv = chip->settings[DCS_MV];
    set_second_number(chip, DCS_CASET, (mv ? chip->ram.rows : chip->ram.columns) - 1);
    set_second_number(chip, DCS_RASET, (mv ? chip->ram.columns : chip->ram.rows) - 1);
    set_second_number(chip, DCS_PTLAR, chip->ram.rows - 1);
    set_second_number(chip, DCS_VSCRDEF, chip->ram.rows);
    fit_frame_rates(chip);
    if (!by_command)
        load_plain_colors(chip);
    open_window(chip);
    begin(chip, by_command ? chip->commands[DCS_SWRESET] : NULL);
}

/* ---- Answers ---- */

static unsigned answered_value(const struct dcs *chip, enum dcs_setting setting)
{
    const uint16_t *settings = chip->settings;
    if (setting == DCS_NORMAL)
        return !settings[DCS_PARTIAL];
    return setting == DCS_CURVE ? dcs_curve(chip) : settings[setting];
}

static void make_answer(const struct dcs *chip, const struct dcs_command *command, uint8_t *answer)
{
    if (command->role != DCS_ROLE_ANSWER) {
        memcpy(answer, chip->parameters[command->code], MAX_PARAMETERS);
        return;
    }
    memcpy(answer, command->reset, MAX_PARAMETERS);
    EACH_FIELD(field, command)
    {
        unsigned bits = answered_value(chip, field->setting) << field->lsb;
        answer[field->at] |= (uint8_t)bits;
        if (field->at > 0)
            answer[field->at - 1] |= (uint8_t)(bits >> 8);
    }
}

void dcs_report_command(const struct dcs *chip, unsigned code, struct register_reading *reading)
{
    const struct dcs_command *command = chip->commands[code];
    *reading = (struct register_reading){
        .name = command->name,
        .index = command->code,
        .parameter_count = fewer(command->length, MAX_PARAMETERS),
    };
    make_answer(chip, command, reading->parameters);
    EACH_FIELD(field, command)
    reading->fields[reading->field_count++] = (struct field_reading){
        field->name, dcs_field_value(field, reading->parameters),
        (uint8_t)(8 * (command->length - 1 - field->at) + field->lsb), field->width};
}

/* Assumed: EPF gives RGB565 its sixth bits when it is read, not when it was written. */
static unsigned sixth_bit(const struct dcs *chip, struct dcs_pixel pixel, unsigned five_bits,
                          enum dcs_tag bit)
{
    if ((pixel.tag & TAG_WRITTEN) != TAG_16_BITS)
        return (pixel.tag & bit) != 0;
    const unsigned choices[] = {[LOW_BIT_TOP] = five_bits >> 4,
                                [LOW_BIT_0] = 0,
                                [LOW_BIT_1] = 1,
                                [LOW_BIT_0_UNLESS_FULL] = five_bits == 31,
                                [LOW_BIT_1_UNLESS_DARK] = five_bits != 0,
                                [LOW_BIT_GREEN] = pixel.word >> 5 & 1};
    return choices[chip->model->low_bits[chip->settings[DCS_EPF]]];
}

static void fetch_pixel(struct dcs *chip)
{
    struct dcs_pixel pixel = dcs_ram_read(&chip->ram);
    unsigned red = pixel.word >> 11, blue = pixel.word & 31;
    chip->answer[0] = (uint8_t)(red << 3 | sixth_bit(chip, pixel, red, TAG_RED_BIT) << 2);
    chip->answer[1] = (uint8_t)(pixel.word >> 3 & 0xFC);
    chip->answer[2] = (uint8_t)(blue << 3 | sixth_bit(chip, pixel, blue, TAG_BLUE_BIT) << 2);
}

uint8_t dcs_read(struct dcs *chip)
{
    const struct dcs_command *command = chip->command;
    if (dcs_writes_ram(command))
        return 0;
    uint64_t at = chip->byte_count++;
    if (dcs_reads_ram(command)) {
        if (at % 3 == 0)
            fetch_pixel(chip);
        return chip->answer[at % 3];
    }
    if (at >= fewer(command->length, MAX_PARAMETERS))
        return 0;
    return dcs_is_read(command) ? chip->answer[at] : chip->parameters[command->code][at];
}

/* ---- Writes ---- */

void dcs_command(struct dcs *chip, uint8_t code)
{
    begin(chip, chip->commands[code]);
    const struct dcs_command *command = chip->command;
    for (unsigned mode = 0; (command->sets | command->clears) >> mode; mode++)
        if ((command->sets | command->clears) & MODE(mode))
            chip->settings[mode] = command->sets >> mode & 1;

    if (command->role == DCS_ROLE_WRITE || command->role == DCS_ROLE_READ)
        open_window(chip);
    else if (command->role == DCS_ROLE_ANSWER)
        make_answer(chip, command, chip->answer);
    else if (command->role == DCS_ROLE_RESET)
        dcs_reset(chip, true);
}

static bool names_a_curve(uint8_t byte)
{
    return __builtin_popcount(byte & 15) == 1;
}

bool dcs_parameter(struct dcs *chip, uint8_t byte)
{
    const struct dcs_command *command = chip->command;
    if (dcs_is_read(command))
        return false;
    uint64_t at = chip->byte_count++;
    if (command->code == DCS_RGBSET && at < DCS_COLOR_COUNT) {
        chip->colors[at] = byte & 63;
        chip->has_own_colors = true;
    }
    if (at >= fewer(command->length, MAX_PARAMETERS) ||
        (command->code == DCS_GAMSET && !names_a_curve(byte)))
        return false;
    chip->parameters[command->code][at] = byte;
    decode(chip, command);
    return true;
}

static bool is_little_endian(const struct dcs *chip)
{
    return chip->endian_acts && chip->settings[DCS_ENDIAN];
}

static uint32_t three_bytes(uint32_t red, uint32_t green, uint32_t blue)
{
    return (red & 63) << 18 | (green & 63) << 10 | (blue & 63) << 2;
}

/* An 18-bit pixel that came in two strobes of 16. */
static uint32_t unpack_by_mdt(const struct dcs *chip, uint32_t value)
{
    unsigned mdt = chip->settings[DCS_MDT];
    if (mdt == 1)
        return value >> 8;
    value >>= mdt == 2 ? 14 : 0;
    return three_bytes(value >> 12, value >> 6, value);
}

/* A pixel to which the table only adds low bits keeps its own depth, as it does with EPF. */
static bool write_through_table(struct dcs *chip, uint32_t value, unsigned bits)
{
    unsigned width = bits == 16 ? 5 : 4, green_width = bits - 2 * width;
    unsigned red = chip->colors[DCS_REDS + (value >> (width + green_width))];
    unsigned green = chip->colors[DCS_GREENS + (value >> width & ((1U << green_width) - 1))];
    unsigned blue = chip->colors[DCS_BLUES + (value & ((1U << width) - 1))];
    uint32_t top_bits = red >> (6 - width) << (width + green_width) |
                        green >> (6 - green_width) << width | blue >> (6 - width);
    if (top_bits == value)
        return dcs_ram_write(&chip->ram, value, bits);
    return dcs_ram_write(&chip->ram, three_bytes(red, green, blue), 24);
}

static bool write_pixel(struct dcs *chip, uint32_t value, unsigned bits)
{
    if (bits == 32)
        return dcs_ram_write(&chip->ram, unpack_by_mdt(chip, value), 24);
    if (bits == 16 && is_little_endian(chip))
        value = __builtin_bswap16((uint16_t)value);
    if (bits < 24 && chip->has_own_colors)
        return write_through_table(chip, value, bits);
    return dcs_ram_write(&chip->ram, value, bits);
}

bool dcs_pixel_data(struct dcs *chip, uint32_t data, unsigned bits)
{
    unsigned pixel_bits = dcs_pixel_bits(chip), count = chip->held_bits + bits;
    uint64_t held = (uint64_t)chip->held << bits | data;
    chip->byte_count++;
    bool is_whole = count >= pixel_bits;
    chip->held_bits = (uint8_t)(is_whole ? count - pixel_bits : count);
    chip->held = (uint32_t)held & ((1U << chip->held_bits) - 1);
    return !is_whole || write_pixel(chip, (uint32_t)(held >> chip->held_bits), pixel_bits);
}

size_t dcs_plain_pixels(struct dcs *chip, const uint8_t *bytes, size_t count, bool swapped)
{
    unsigned bits = dcs_pixel_bits(chip), size = bits / 8;
    bool is_plain = bits == 16 ? !chip->has_own_colors : bits == 24 && !swapped;
    if (chip->held_bits > 0 || !is_plain)
        return 0;
    count = size *
            dcs_ram_burst(&chip->ram, bytes, count / size, bits, swapped == is_little_endian(chip));
    chip->byte_count += count;
    return count;
}

/* ---- Saving and loading ---- */

void dcs_archive(struct dcs *chip, struct archive *archive)
{
    uint8_t code = chip->command->code;
    archive_section(archive, phrase_of("controller"));
    archive_bytes(archive, "parameters", chip->parameters, sizeof chip->parameters, UINT8_MAX);
    archive_numbers(archive, "modes", chip->settings + DCS_AWAKE, sizeof *chip->settings,
                    DCS_MODE_COUNT - DCS_AWAKE, true);
    ARCHIVE_NUMBER(archive, "has_own_colors", chip->has_own_colors, true);
    archive_bytes(archive, "colors", chip->colors, sizeof chip->colors, 63);
    ARCHIVE_NUMBER(archive, "command", code, UINT8_MAX);
    archive_require(archive, "command", chip->commands[code] != NULL);
    if (archive->loading && !archive->failed) {
        chip->command = chip->commands[code];
        decode_all(chip);
    }
    ARCHIVE_NUMBER(archive, "byte_count", chip->byte_count, INT64_MAX);
    archive_bytes(archive, "answer", chip->answer, sizeof chip->answer, UINT8_MAX);
    ARCHIVE_NUMBER(archive, "held_bits", chip->held_bits, dcs_pixel_bits(chip) - 1);
    ARCHIVE_NUMBER(archive, "held", chip->held, (1U << chip->held_bits) - 1);
    dcs_ram_archive(&chip->ram, archive);
}
