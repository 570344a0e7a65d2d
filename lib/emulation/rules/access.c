#include "rules/access.h"

#define SPI_SECTION "Serial Peripheral Interface"

/* Beside the subjects that flows.c and the fields take. */
enum { SUBJECT_IN_RESET = 256, SUBJECT_GATE_CHIP = 256 };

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
        chips->index, setting_index(chips, FIELD_STB));
}

void report_bus_speed(struct findings *findings, const struct port *port, bool reading,
                      uint64_t cycle_ps, uint64_t rated_ps)
{
    if (cycle_ps < rated_ps)
        FINDINGS_ADD(
            findings, FINDING_BUS_TOO_FAST, reading,
            "%s takes %.4g ns when %s; at this Vcc%s it must take at least %.4g ns, which is "
            "%.4g MHz (AC Characteristics)",
            port_is_spi(port) ? "an SPI clock" : "a bus cycle", (double)cycle_ps / 1e3,
            reading ? "reading" : "writing", port_is_spi(port) || reading ? "" : " and HWM",
            (double)rated_ps / 1e3, mhz_within(rated_ps));
    else
        FINDINGS_ADD(findings, FINDING_BUS_TOO_SLOW, 0,
                     "an SPI clock takes %.4g us; it must take at most %.4g us, which is %.4g kHz "
                     "(AC Characteristics)",
                     (double)cycle_ps / 1e6, (double)SPI_SLOWEST_PS / 1e6,
                     1e9 / (double)SPI_SLOWEST_PS);
}

/* The driver may well be right, and the board wrong. */
static struct phrase other_id_hint(const struct port *port, const struct chipset *chips,
                                   uint8_t start_byte)
{
    const char *module = port->spi_id ? NULL : chips->model->module_with_id_1;
    if ((start_byte & ~(SPI_ID | SPI_RS | SPI_READ)) != SPI_DEVICE_CODE)
        return (struct phrase){""};
    return phrase_of("the driver is for the ID pin at %d: is the board `id=%d`%s%s%s? Here ",
                     !port->spi_id, !port->spi_id, module ? ", or `--board " : "",
                     module ? module : "", module ? "`" : "");
}

void report_start_byte(struct findings *findings, const struct port *port,
                       const struct chipset *chips, uint8_t start_byte)
{
    FINDINGS_ADD(
        findings, FINDING_SPI_START_BYTE, 0,
        "%sa transaction was ignored for its start byte, %02Xh; with the ID pin at %d it is "
        "%02Xh for an index and %02Xh for data, plus 1 to read (" SPI_SECTION ")",
        other_id_hint(port, chips, start_byte).text, start_byte, port->spi_id,
        port_start_byte(port, false, false), port_start_byte(port, true, false));
}

/* ---- Words that do not come whole ---- */

static void report_read_cut_short(struct findings *findings, const struct port *port)
{
    FINDINGS_ADD(findings, FINDING_READ_INCOMPLETE, 0, "a read ended %s; %s",
                 port->mid_word ? "in the middle of a word" : "before its first word",
                 port_is_spi(port) ? "after the start byte come one dummy byte, or five from RAM, "
                                     "and then two bytes for each word (" SPI_SECTION ")"
                                   : "every word is two transfers, upper first (System Interface)");
}

void report_mixed_halves(struct findings *findings, const struct port *port)
{
    FINDINGS_ADD(findings, FINDING_HALF_WORD, 0,
                 "RS or the direction changed after half a word, which leaves the halves out of "
                 "step; every word, an index too, is two transfers, upper first, and four index "
                 "transfers of 0 realign them (%u-bit Interface)",
                 port->width);
    if (port->reading)
        report_read_cut_short(findings, port);
}

void check_transaction_end(struct findings *findings, const struct port *port)
{
    if (port_is_mid_read(port))
        report_read_cut_short(findings, port);
    else if (port_is_mid_write(port))
        FINDINGS_ADD(
            findings, FINDING_HALF_WORD, 1,
            "chip select rose after half a word, and that byte was lost; after the start byte "
            "every word, an index too, is two bytes (" SPI_SECTION ")");
}

void check_last_transfer(struct findings *findings, const struct port *port)
{
    if (port_is_mid_read(port))
        report_read_cut_short(findings, port);
    else if (port_is_mid_write(port))
        FINDINGS_ADD(findings, FINDING_HALF_WORD, 2,
                     "the traffic ends after half a word; one %s too many or too few puts every "
                     "word after it out of step (System Interface)",
                     port_is_spi(port) ? "byte" : "transfer");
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
    /* DISPON, CASET, RASET and RAMWR, which every DCS driver sends. */
    bool is_dcs = index >= 0x29 && index <= 0x2C;
    FINDINGS_ADD(findings, FINDING_UNKNOWN_REGISTER, register_subject(chips, map, index),
                 "the %s has no register R%02Xh, so the access did nothing; check the index, and "
                 "that the driver is for this chip%s (Instructions)",
                 map->chip, index,
                 is_dcs ? ": that command would suit the board ili9341, st7789 or st7735" : "");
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
