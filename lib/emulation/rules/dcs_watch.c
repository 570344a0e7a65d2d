#include "rules/dcs_watch.h"

enum { RESET_PULSE_NS = 10000 };
/* Beside the upsets. */
enum { SUBJECT_IN_RESET = 256, SUBJECT_PULSE };

void dcs_watch_init(struct dcs_watch *watch, const struct dcs *chip, const struct dcs_port *port,
                    struct findings *findings, unsigned glass_pixels)
{
    *watch = (struct dcs_watch){.chip = chip,
                                .port = port,
                                .findings = findings,
                                .glass_pixels = glass_pixels,
                                .pulse_ns = NEVER};
}

static uint64_t now_ns(const struct dcs_watch *watch)
{
    return watch->findings->clock->now_ns;
}

/* ---- Waits ---- */

static void note_upset(struct dcs_watch *watch, enum dcs_upset upset)
{
    watch->upset = upset;
    watch->upset_ns = now_ns(watch);
    watch->calm_ns = watch->upset_ns + watch->chip->model->waits[upset].sleep_ms * MS_NS;
}

static bool changes_sleep(const struct dcs *chip, uint8_t code)
{
    return code == (chip->settings[DCS_AWAKE] ? DCS_SLPIN : DCS_SLPOUT);
}

static void check_wait(const struct dcs_watch *watch, uint8_t code)
{
    static const char *const upsets[DCS_UPSET_COUNT] = {
        [DCS_RESET_ASLEEP] = "a reset",
        [DCS_RESET_AWAKE] = "a reset that found the chip awake",
        [DCS_SWRESET_ASLEEP] = "01h SWRESET",
        [DCS_SWRESET_AWAKE] = "01h SWRESET, which found the chip awake",
        [DCS_WAKING] = "11h SLPOUT",
        [DCS_FALLING_ASLEEP] = "10h SLPIN",
    };
    const struct dcs_model *model = watch->chip->model;
    const struct dcs_wait *wait = &model->waits[watch->upset];
    unsigned needed_ms = changes_sleep(watch->chip, code) ? wait->sleep_ms : wait->any_ms;
    uint64_t waited_ns = now_ns(watch) - watch->upset_ns;
    if (waited_ns < needed_ms * MS_NS)
        FINDINGS_ADD(watch->findings, FINDING_WAIT_TOO_SHORT, watch->upset,
                     "%s came %s after %s; the %s needs %u ms, so wait %s longer (section %s)",
                     dcs_command_label(watch->chip, code).text,
                     phrase_of_time_waited(waited_ns).text, upsets[watch->upset], model->name,
                     needed_ms, phrase_of_time_needed(needed_ms * MS_NS - waited_ns).text,
                     wait->section);
}

/* Only the last pulse counts, because making a pin an output often gives a short one first. */
static void check_pulse(struct dcs_watch *watch)
{
    if (watch->pulse_ns < RESET_PULSE_NS)
        FINDINGS_ADD(watch->findings, FINDING_WAIT_TOO_SHORT, SUBJECT_PULSE,
                     "RESET was low for only %s before this, and the %s may take that for a spike; "
                     "hold it low for 10 us (section %s)",
                     phrase_of_duration((double)watch->pulse_ns).text, watch->chip->model->name,
                     watch->chip->model->waits[DCS_RESET_ASLEEP].section);
    watch->pulse_ns = NEVER;
}

/* ---- Resets ---- */

static void end_burst(struct dcs_watch *watch)
{
    if (watch->burst_bits == 0)
        return;
    watch->heard |= (uint8_t)dcs_orders_drawn_in(watch);
    watch->has_drawn = dcs_drawn_window(watch, &watch->drawn);
    watch->drawn_order = watch->chip->ram.order;
    watch->has_own_order = false;
    watch->burst_bits = 0;
}

static void note_reset(struct dcs_watch *watch, uint8_t by)
{
    const uint16_t *settings = watch->chip->settings;
    watch->asleep_by = settings[DCS_AWAKE] ? by : watch->asleep_by;
    watch->off_by = settings[DCS_ON] ? by : watch->off_by;
    if (by == DCS_SWRESET)
        note_upset(watch, settings[DCS_AWAKE] ? DCS_SWRESET_AWAKE : DCS_SWRESET_ASLEEP);
    else
        note_upset(watch, settings[DCS_AWAKE] ? DCS_RESET_AWAKE : DCS_RESET_ASLEEP);
}

void dcs_watch_power(struct dcs_watch *watch, bool on)
{
    check_dcs_command_end(watch->findings, watch);
    check_dcs_burst_end(watch->findings, watch, true);
    dcs_watch_init(watch, watch->chip, watch->port, watch->findings, watch->glass_pixels);
    if (on)
        note_upset(watch, DCS_RESET_ASLEEP);
}

void dcs_watch_reset(struct dcs_watch *watch, bool level)
{
    if (level) {
        watch->pulse_ns = now_ns(watch) - watch->reset_fell_ns;
        note_upset(watch, watch->upset);
        return;
    }
    check_dcs_command_end(watch->findings, watch);
    check_dcs_burst_end(watch->findings, watch, true);
    end_burst(watch);
    note_reset(watch, 0);
    watch->reset_fell_ns = now_ns(watch);
    watch->code = 0;
}

/* ---- Commands ---- */

static void report_unknown(struct findings *findings, const struct dcs_watch *watch)
{
    const struct origin *origin = findings->origin;
    findings->origin = &watch->places[AT_UNKNOWN];
    FINDINGS_ADD(findings, FINDING_UNKNOWN_REGISTER, watch->code,
                 "the %s has no command %02Xh, so it did nothing; check that the driver is for "
                 "this chip, and that D/C is high for parameters (Command List)",
                 watch->chip->model->name, watch->code);
    findings->origin = origin;
}

/* Drivers find out which chip is on a parallel bus by reading the IDs of many. So there, a command
 * is unknown only once it has ended with no read. */
void check_dcs_command_end(struct findings *findings, const struct dcs_watch *watch)
{
    const struct dcs_port *port = watch->port;
    if (port->width && !watch->chip->commands[watch->code] && port->answer.clocked_bits == 0)
        report_unknown(findings, watch);
}

static void note_unknown(struct dcs_watch *watch)
{
    watch->places[AT_UNKNOWN] = *watch->findings->origin;
    if (!watch->port->width)
        report_unknown(watch->findings, watch);
}

static bool ends_burst(const struct dcs_command *command)
{
    return command && (command->role == DCS_ROLE_WINDOW || command->role == DCS_ROLE_WRITE ||
                       command->role == DCS_ROLE_READ || command->role == DCS_ROLE_FORMAT ||
                       command->role == DCS_ROLE_RESET);
}

static void note_command(struct dcs_watch *watch, uint8_t code)
{
    static const uint8_t places[DCS_CODES] = {
        [0x20] = AT_INVERSION, [0x21] = AT_INVERSION, [0x2C] = AT_RAMWR,
        [0x36] = AT_MADCTL,    [0x37] = AT_SCROLL,    [0x3A] = AT_COLMOD,
    };
    if (places[code])
        origin_copy(&watch->places[places[code]], watch->findings->origin);
    watch->heard |= HEARD_COMMAND;
    watch->has_own_order |= code == DCS_MADCTL;
    watch->code = code;
    if (!watch->sent[code])
        watch->sent[code] = 1;

    if (code == DCS_SWRESET)
        note_reset(watch, code);
    else if (changes_sleep(watch->chip, code))
        note_upset(watch, code == DCS_SLPOUT ? DCS_WAKING : DCS_FALLING_ASLEEP);
    if (code == DCS_SLPIN)
        watch->asleep_by = code;
    if (code == DCS_DISPOFF)
        watch->off_by = code;
}

void dcs_watch_command(struct dcs_watch *watch, uint8_t code)
{
    const struct dcs *chip = watch->chip;
    check_dcs_command_end(watch->findings, watch);
    if (watch->burst_bits > 0) {
        check_dcs_burst_end(watch->findings, watch, ends_burst(chip->commands[code]));
        if (ends_burst(chip->commands[code]))
            end_burst(watch);
    }
    /* NOP is padding, for hosts that send wider words than the bus has. */
    if (code == 0) {
        watch->code = code;
        return;
    }
    if (watch->pulse_ns != NEVER)
        check_pulse(watch);
    if (now_ns(watch) < watch->calm_ns)
        check_wait(watch, code);
    note_command(watch, code);
    if (!chip->commands[code])
        note_unknown(watch);
    else if (chip->commands[code]->role == DCS_ROLE_WRITE_ON)
        check_dcs_window_is_open(watch);
}

/* ---- Parameters ---- */

static void check_field(const struct dcs_watch *watch, enum dcs_setting setting)
{
    const struct dcs *chip = watch->chip;
    const struct dcs_model *model = chip->model;
    unsigned code = chip->settings[setting];
    bool is_three_bytes = code == 6 || (code == 7 && model->has_24_bits);
    if (setting == DCS_DBI && dcs_color_bits(chip) == 18 && !is_three_bytes)
        FINDINGS_ADD(watch->findings, FINDING_SETTING_PROHIBITED, watch->code,
                     "%s, which is no pixel format of the %s; send %s55h for 16 bits, or 66h for "
                     "18 (Pixel Format)",
                     dcs_setting_phrase(chip, setting).text, model->name,
                     model->has_12_bits ? "53h for 12 bits, " : "");
    for (const struct dcs_limit *limit = model->limits; limit->setting; limit++)
        if (limit->setting == setting && (code < limit->min || code > limit->max))
            FINDINGS_ADD(watch->findings, FINDING_SETTING_PROHIBITED, watch->code,
                         "%s, which the %s prohibits; use %u to %u (Command List)",
                         dcs_setting_phrase(chip, setting).text, model->name, limit->min,
                         limit->max);
}

static void check_stray_byte(struct dcs_watch *watch, uint8_t byte)
{
    const struct dcs *chip = watch->chip;
    if (byte == DCS_SLPOUT || byte == DCS_DISPON)
        watch->heard |= byte == DCS_SLPOUT ? HEARD_STRAY_SLPOUT : HEARD_STRAY_DISPON;
    if (dcs_is_read(chip->command) && chip->byte_count == 0 && !watch->port->width &&
        !watch->port->answer.is_open)
        FINDINGS_ADD(watch->findings, FINDING_READ_INCOMPLETE, watch->code,
                     "chip select rose between %s and its answer, which ended the read; keep it "
                     "low for both (Read Cycle Sequence)",
                     dcs_command_label(chip, watch->code).text);
}

void dcs_watch_parameter(struct dcs_watch *watch, uint8_t byte, bool was_stored)
{
    const struct dcs *chip = watch->chip;
    const struct dcs_command *command = chip->command;
    watch->heard |= HEARD_DATA;
    if (command->role == DCS_ROLE_WINDOW && was_stored)
        return;
    uint8_t *sent = &watch->sent[watch->code];
    if (*sent && chip->byte_count >= *sent && *sent < UINT8_MAX)
        ++*sent;
    if (chip->byte_count > command->length || dcs_is_read(command))
        check_stray_byte(watch, byte);
    for (const struct dcs_field *field = command->fields; was_stored && field && field->name;
         field++)
        if (field->at + 1U == chip->byte_count)
            check_field(watch, field->setting);
}

/* ---- Transfers ---- */

/* One stray clock is what setting up an SPI port's pins may give. On three wires, hosts pad a word
 * to whole bytes, and rely on the chip to drop the rest. */
void check_dcs_word_end(struct findings *findings, const struct dcs_port *port)
{
    if (port->bit_count > (port->three_wire ? 7 : 1))
        FINDINGS_ADD(findings, FINDING_HALF_WORD, 0,
                     "a transfer ended after %u of its %u clocks, and was lost; %s (Data Transfer "
                     "Break and Recovery)",
                     port->bit_count, 8U + port->three_wire,
                     port->three_wire ? "on three wires each byte has a D/C bit before it"
                                      : "let the last byte leave before chip select rises");
}

static bool read_is_whole(const struct dcs_watch *watch)
{
    const struct dcs_answer *answer = &watch->port->answer;
    if (answer->clocked_bits <= answer->dummy_bits)
        return answer->clocked_bits == 0;
    uint64_t bits = answer->clocked_bits - answer->dummy_bits;
    /* A pixel's last two bits are padding. */
    if (dcs_reads_ram(watch->chip->command))
        return bits >= 22 && (bits + 2) % 24 < dcs_port_pixel_width(watch->port) + 2;
    return bits >= answer->length_bits || bits % 8 == 0;
}

void check_dcs_read_end(struct findings *findings, const struct dcs_watch *watch)
{
    if (read_is_whole(watch) || !watch->chip->commands[watch->code])
        return;
    const struct dcs_answer *answer = &watch->port->answer;
    struct phrase dummy = watch->port->width ? phrase_of("one dummy strobe")
                                             : phrase_of("%u dummy clock%s", answer->dummy_bits,
                                                         answer->dummy_bits == 1 ? "" : "s");
    bool is_ram = dcs_reads_ram(watch->chip->command);
    FINDINGS_ADD(findings, FINDING_READ_INCOMPLETE, watch->code,
                 "a read of %s stopped %s; it gives %s, and then %s (Read Cycle Sequence)",
                 dcs_command_label(watch->chip, watch->code).text,
                 answer->clocked_bits <= answer->dummy_bits ? "before its data began"
                 : is_ram                                   ? "in the middle of a pixel"
                                                            : "in the middle of a byte",
                 dummy.text, is_ram ? "three bytes for each pixel" : "whole bytes");
}

void dcs_watch_read_end(struct dcs_watch *watch)
{
    check_dcs_read_end(watch->findings, watch);
    if (!watch->chip->commands[watch->code]) {
        watch->sent[watch->code] = 0;
        watch->code = 0;
    }
}

void report_dcs_access_in_reset(struct findings *findings)
{
    FINDINGS_ADD(findings, FINDING_WAIT_TOO_SHORT, SUBJECT_IN_RESET,
                 "the bus was used while RESET was low, and the chip took no notice; raise RESET "
                 "and wait 5 ms first (Reset Timing)");
}

void report_dcs_too_fast(struct findings *findings, const struct dcs_watch *watch, bool reading,
                         uint64_t cycle_ps, uint64_t rated_ps)
{
    FINDINGS_ADD(findings, FINDING_BUS_TOO_FAST, reading,
                 "%s runs at %.4g MHz when %s; the %s is rated for %.4g MHz, though many go "
                 "faster (AC Characteristics)",
                 watch->port->width ? "the bus" : "the SPI clock", 1e6 / (double)cycle_ps,
                 reading ? "reading" : "writing", watch->chip->model->name, mhz_within(rated_ps));
}

void report_dc_moved_in_byte(struct findings *findings, const struct dcs_port *port)
{
    FINDINGS_ADD(findings, FINDING_WIRING, 0,
                 "D/C changed after %u of a byte's 8 clocks, and the chip takes it with the last; "
                 "wait until the byte has left before changing D/C (Write Cycle Sequence)",
                 port->bit_count);
}

/* ---- Saving and loading ---- */

void dcs_watch_archive(struct dcs_watch *watch, struct archive *archive)
{
    archive_section(archive, phrase_of("watch"));
    ARCHIVE_NUMBER(archive, "heard", watch->heard, UINT8_MAX);
    ARCHIVE_NUMBER(archive, "code", watch->code, UINT8_MAX);
    archive_bytes(archive, "sent", watch->sent, sizeof watch->sent, UINT8_MAX);
    ARCHIVE_NUMBER(archive, "asleep_by", watch->asleep_by, UINT8_MAX);
    ARCHIVE_NUMBER(archive, "off_by", watch->off_by, UINT8_MAX);
    ARCHIVE_NUMBER(archive, "upset", watch->upset, DCS_UPSET_COUNT - 1);
    ARCHIVE_NUMBER(archive, "upset_ns", watch->upset_ns, now_ns(watch));
    ARCHIVE_NUMBER(archive, "calm_ns", watch->calm_ns, NEVER);
    ARCHIVE_NUMBER(archive, "reset_fell_ns", watch->reset_fell_ns, now_ns(watch));
    ARCHIVE_NUMBER(archive, "pulse_ns", watch->pulse_ns, NEVER);
    ARCHIVE_NUMBER(archive, "has_own_order", watch->has_own_order, true);
    ARCHIVE_NUMBER(archive, "burst_bits", watch->burst_bits, INT64_MAX);
    ARCHIVE_NUMBER(archive, "has_drawn", watch->has_drawn, true);
    archive_bytes(archive, "drawn_order", &watch->drawn_order, sizeof watch->drawn_order, true);
    archive_numbers(archive, "drawn", &watch->drawn, sizeof watch->drawn.left, 4, UINT16_MAX);
    for (unsigned place = AT_MADCTL; place < AT_COUNT; place++) {
        archive_section(archive, phrase_of("watch.places.%u", place));
        archive_origin(archive, &watch->places[place]);
    }
}
