#include "rules/access.h"

#define HWM_SECTION "High-Speed Burst RAM Write Function"
#define WINDOW_SECTION "Window Address Function"
#define SPI_SECTION "Serial Peripheral Interface"

/* Beside the subjects that flows.c and the fields take. */
enum { SUBJECT_IN_RESET = 256, SUBJECT_GATE_CHIP = 256, SUBJECT_READ = 256 };

static unsigned index_of(const struct chipset *chips, enum field field)
{
    return field_index(chips->registers.map, field);
}

/* ---- Transfers ---- */

void report_unpowered(struct findings *findings)
{
    FINDINGS_ADD(findings, FINDING_ACCESS_UNPOWERED, 0,
                 "traffic with the supplies off was lost, and an input may not be more than 0.3 V "
                 "above Vcc; switch the supplies on first (Absolute Maximum Ratings)");
}

void report_access_in_reset(struct findings *findings)
{
    FINDINGS_ADD(findings, FINDING_WAIT_TOO_SHORT, SUBJECT_IN_RESET,
                 "the bus was used while RESET was low, and the chip took no notice; raise RESET "
                 "first (Reset Function)");
}

void report_access_in_standby(struct findings *findings, const struct chipset *chips)
{
    FINDINGS_ADD(
        findings, FINDING_ACCESS_IN_STANDBY, chips->index,
        "an access to R%02Xh was ignored in standby, where only R00h and R%02Xh are taken; "
        "write R00h=0001h, wait 10 ms and clear STB first (Standby and Sleep)",
        chips->index, index_of(chips, FIELD_STB));
}

void report_too_fast(struct findings *findings, const struct port *port, bool reading,
                     uint64_t cycle_ps, uint64_t rated_ps)
{
    FINDINGS_ADD(findings, FINDING_BUS_TOO_FAST, reading,
                 "%s takes %.4g ns when %s; at this Vcc%s it must take at least %.4g ns, which is "
                 "%.4g MHz (AC Characteristics)",
                 port_is_spi(port) ? "an SPI clock" : "a bus cycle", (double)cycle_ps / 1e3,
                 reading ? "reading" : "writing", port_is_spi(port) || reading ? "" : " and HWM",
                 (double)rated_ps / 1e3, 1e6 / (double)rated_ps);
}

void report_mixed_halves(struct findings *findings, const struct port *port)
{
    FINDINGS_ADD(findings, FINDING_HALF_WORD, 0,
                 "RS or the direction changed after half a word, which leaves the halves out of "
                 "step; every word, an index too, is two transfers, upper first, and four index "
                 "transfers of 0 realign them (%u-bit Interface)",
                 port->width);
}

void report_spi_cut_short(struct findings *findings)
{
    FINDINGS_ADD(findings, FINDING_HALF_WORD, 1,
                 "chip select rose after half a word, and that byte was lost; after the start byte "
                 "every word, an index too, is two bytes (" SPI_SECTION ")");
}

void report_start_byte(struct findings *findings, const struct port *port, uint8_t start_byte)
{
    FINDINGS_ADD(findings, FINDING_SPI_START_BYTE, 0,
                 "a transaction was ignored for its start byte, %02Xh; with the ID pin at %d it is "
                 "%02Xh for an index and %02Xh for data, plus 1 to read (" SPI_SECTION ")",
                 start_byte, port->spi_id, port_start_byte(port, false, false),
                 port_start_byte(port, true, false));
}

/* ---- Registers ---- */

static uint32_t register_subject(const struct chipset *chips, const struct register_map *map,
                                 unsigned index)
{
    return (map == chips->registers.map ? 0 : SUBJECT_GATE_CHIP) + index;
}

void report_unknown_register(struct findings *findings, const struct chipset *chips,
                             const struct register_map *map, unsigned index)
{
    FINDINGS_ADD(findings, FINDING_UNKNOWN_REGISTER, register_subject(chips, map, index),
                 "the %s has no register R%02Xh, so the access did nothing; check the index, and "
                 "that the driver is for this chip (Instructions)",
                 map->chip, index);
}

/* "00000 to 01110, 10000 to 10110" */
static struct phrase allowed_codes(const struct register_map *map, const struct field_slot *slot)
{
    struct phrase allowed = {""};
    unsigned end = 1U << slot->width;
    for (unsigned first = 0; first < end; first++) {
        if (code_is_prohibited(map, slot->field, first))
            continue;
        unsigned last = first;
        while (last + 1 < end && !code_is_prohibited(map, slot->field, last + 1))
            last++;
        phrase_append(&allowed, "%s%s", allowed.text[0] ? " or " : "",
                      phrase_of_bits(first, slot->width).text);
        if (last > first)
            phrase_append(&allowed, " to %s", phrase_of_bits(last, slot->width).text);
        first = last;
    }
    return allowed;
}

/* The two prohibitions that are not one field's codes. */
void check_scroll(struct findings *findings, const struct chipset *chips)
{
    const struct register_map *map = chips->registers.map;
    if (setting(chips, FIELD_VL) >= chips->ram.rows && chips->index == field_index(map, FIELD_VL))
        FINDINGS_ADD(findings, FINDING_SETTING_PROHIBITED, FIELD_VL,
                     "R%02Xh VL=%u scrolls by more than the RAM has rows; use 0 to %u "
                     "(vertical scroll control)",
                     chips->index, setting(chips, FIELD_VL), chips->ram.rows - 1);
    if (setting(chips, FIELD_VLE1) && setting(chips, FIELD_VLE2) &&
        chips->index == field_index(map, FIELD_VLE2))
        FINDINGS_ADD(findings, FINDING_SETTING_PROHIBITED, FIELD_VLE2,
                     "R%02Xh VLE1=1 with VLE2=1 is prohibited; scroll one screen at a time "
                     "(display control)",
                     chips->index);
}

void check_register_word(struct findings *findings, const struct chipset *chips,
                         const struct register_map *map, unsigned index, uint16_t word)
{
    const struct register_layout *layout = map->rows[index].layout;
    uint16_t reserved = word & (uint16_t)~layout->loose_bits;
    for (const struct field_slot *slot = layout->slots; slot->field; slot++) {
        unsigned code = slot_value(slot, word);
        reserved &= (uint16_t)~slot_mask(slot);
        if (code_is_prohibited(map, slot->field, code))
            FINDINGS_ADD(findings, FINDING_SETTING_PROHIBITED, slot->field,
                         "%s is prohibited on the %s; use %s (%s)",
                         field_phrase(chips->registers.map, slot->field, code).text,
                         register_owner(map, index), allowed_codes(map, slot).text, layout->name);
    }
    if (reserved)
        FINDINGS_ADD(findings, FINDING_RESERVED_BITS, register_subject(chips, map, index),
                     "R%02Xh=%04Xh sets bits %04Xh, which are in no field of the %s's register; "
                     "write %04Xh (%s)",
                     index, word, reserved, register_owner(map, index), word ^ reserved,
                     layout->name);
}

/* ---- Pixels ---- */

bool is_grey_level(uint16_t word)
{
    unsigned red = word >> 11, green = word >> 5 & 63, blue = word & 31;
    return red % 31 != 0 || green % 63 != 0 || blue % 31 != 0;
}

static bool dithers_on_narrow_bus(const struct chipset *chips, const struct port *port)
{
    return setting(chips, FIELD_DIT) && !port_is_wide(port);
}

static bool shows_eight_colours(const struct chipset *chips)
{
    return setting(chips, FIELD_CL) && display_is_switched_on(chips);
}

bool pixels_need_checking(const struct chipset *chips, const struct port *port)
{
    return dithers_on_narrow_bus(chips, port) || shows_eight_colours(chips) ||
           (setting(chips, FIELD_LG) && port_is_wide(port));
}

static void report_invalid_window(struct findings *findings, const struct chipset *chips)
{
    FINDINGS_ADD(findings, FINDING_WINDOW_INVALID, 0,
                 "a pixel was written with the window at R%02Xh HSA=%u, HEA=%u and R%02Xh VSA=%u, "
                 "VEA=%u; it needs HSA <= HEA <= %u and VSA <= VEA <= %u (" WINDOW_SECTION ")",
                 index_of(chips, FIELD_HSA), setting(chips, FIELD_HSA), setting(chips, FIELD_HEA),
                 index_of(chips, FIELD_VSA), setting(chips, FIELD_VSA), setting(chips, FIELD_VEA),
                 chips->ram.columns - 1, chips->ram.rows - 1);
}

void check_pixel(struct findings *findings, const struct chipset *chips, const struct port *port,
                 uint16_t word)
{
    if (!ram_window_is_valid(&chips->ram, &chips->registers.settings))
        report_invalid_window(findings, chips);
    if (dithers_on_narrow_bus(chips, port))
        FINDINGS_ADD(
            findings, FINDING_DITHER_MISMATCH, 0,
            "a pixel was written with %s on a bus that carries 16-bit colour; set DIT only "
            "on the 9- and 18-bit buses (entry mode)",
            setting_phrase(chips, FIELD_DIT).text);
    if (setting(chips, FIELD_LG) && port_is_wide(port))
        FINDINGS_ADD(findings, FINDING_SETTING_PROHIBITED, FIELD_LG,
                     "a pixel was written with %s on the %u-bit bus, which has no logic or compare "
                     "operations; use LG=000 (Graphics Operation Function)",
                     setting_phrase(chips, FIELD_LG).text, port->width);
    if (shows_eight_colours(chips) && is_grey_level(word))
        FINDINGS_ADD(
            findings, FINDING_EIGHT_COLOR_DATA, 0,
            "pixel %04Xh was written while %s has the grey levels halted; each colour must "
            "be all 0s or all 1s (8-color Display Mode)",
            word, setting_phrase(chips, FIELD_CL).text);
}

static void report_outside(struct findings *findings, const struct chipset *chips,
                           struct ram_address at)
{
    FINDINGS_ADD(findings, FINDING_WRITE_OUTSIDE_WINDOW, 0,
                 "a pixel for column %u, row %u was dropped; %s must be in the window, columns %u "
                 "to %u and rows %u to %u, and in the %ux%u RAM (" WINDOW_SECTION ")",
                 at.x, at.y, setting_label(chips, FIELD_AD).text, setting(chips, FIELD_HSA),
                 setting(chips, FIELD_HEA), setting(chips, FIELD_VSA), setting(chips, FIELD_VEA),
                 chips->ram.columns, chips->ram.rows);
}

void report_slips(struct findings *findings, const struct chipset *chips, unsigned slips,
                  struct ram_address at)
{
    if (slips & SLIP_OUTSIDE)
        report_outside(findings, chips, at);
    if (slips & SLIP_STALE_LATCH)
        FINDINGS_ADD(findings, FINDING_STALE_READ_LATCH, 0,
                     "%s worked on a stale read latch at column %u, row %u; read R22h once before "
                     "each write (Graphics Operation Function)",
                     setting_phrase(chips, FIELD_LG).text, at.x, at.y);
    if (slips & SLIP_HWM_VERTICAL)
        FINDINGS_ADD(findings, FINDING_HWM_MISUSE, FIELD_AM,
                     "a pixel was written with %s and HWM=1; high-speed writes need AM=0 "
                     "(" HWM_SECTION ")",
                     setting_phrase(chips, FIELD_AM).text);
    if (slips & SLIP_HWM_LOGIC)
        FINDINGS_ADD(findings, FINDING_HWM_MISUSE, FIELD_LG,
                     "a pixel was written with %s and HWM=1; high-speed writes need LG=000 "
                     "(" HWM_SECTION ")",
                     setting_phrase(chips, FIELD_LG).text);
    if (slips & SLIP_HWM_UNALIGNED)
        FINDINGS_ADD(findings, FINDING_HWM_MISUSE, FIELD_AD,
                     "a high-speed write began at column %u; with %s the two low bits of R21h must "
                     "be %s, and dummy words lead up to the window (" HWM_SECTION ")",
                     at.x, setting_phrase(chips, FIELD_ID0).text,
                     setting(chips, FIELD_ID0) ? "00" : "11");
}

void check_burst_end(struct findings *findings, const struct chipset *chips)
{
    if (chips->ram.held_count > 0)
        FINDINGS_ADD(findings, FINDING_HWM_WORDS_LOST, 0,
                     "a burst with %s ended after %u of a group of 4 words, which never reached "
                     "RAM; pad it to a multiple of 4 (" HWM_SECTION ")",
                     setting_phrase(chips, FIELD_HWM).text, chips->ram.held_count);
}

/* ---- Reads ---- */

void report_wide_read(struct findings *findings, const struct port *port)
{
    FINDINGS_ADD(
        findings, FINDING_READ_UNSUPPORTED, 0,
        "R22h was read on the %u-bit bus, and gave 0; only the 8- and 16-bit buses and SPI "
        "can read RAM (Read Data from GRAM)",
        port->width);
}

void report_high_speed_read(struct findings *findings, const struct chipset *chips)
{
    FINDINGS_ADD(findings, FINDING_HWM_MISUSE, SUBJECT_READ,
                 "R22h was read with %s, and gave 0; clear HWM to read RAM (" HWM_SECTION ")",
                 setting_phrase(chips, FIELD_HWM).text);
}
