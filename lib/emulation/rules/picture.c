#include "rules/picture.h"

#include "rules/periods.h"

static void check_screens(struct findings *findings, const struct chipset *chips)
{
    const uint16_t *code = chips->registers.settings.of;
    unsigned last = (unsigned)smaller(scan_driven_line_count(chips), chips->ram.rows) - 1;

    /* The reset value runs past the last line, and drivers leave it so. */
    bool untouched = !code[FIELD_SPT] && code[FIELD_SS1] == 0 && code[FIELD_SE1] == 0xFF;
    if (!untouched && (code[FIELD_SS1] > code[FIELD_SE1] || code[FIELD_SE1] > last))
        FINDINGS_ADD(findings, FINDING_SCREENS_INVALID, 1,
                     "screen 1 runs from %s=%u to SE1=%u; screens count the scan's lines from 0, "
                     "whatever SCN is, so with this NL it needs SS1 <= SE1 <= %u (Screen-split "
                     "Drive Function)",
                     setting_label(chips, FIELD_SS1).text, code[FIELD_SS1], code[FIELD_SE1], last);

    if (code[FIELD_SPT] && (code[FIELD_SS2] <= code[FIELD_SE1] ||
                            code[FIELD_SS2] > code[FIELD_SE2] || code[FIELD_SE2] > last))
        FINDINGS_ADD(findings, FINDING_SCREENS_INVALID, 2,
                     "screen 2 runs from %s=%u to SE2=%u, and screen 1 ends at %u; SPT=1 needs "
                     "SE1 < SS2 <= SE2 <= %u (Screen-split Drive Function)",
                     setting_label(chips, FIELD_SS2).text, code[FIELD_SS2], code[FIELD_SE2],
                     code[FIELD_SE1], last);
}

static void check_scan_range(struct findings *findings, const struct chipset *chips)
{
    unsigned skipped = 8 * drive_setting(chips, FIELD_SCN);
    unsigned lines = scan_driven_line_count(chips);
    if (skipped + lines > chips->ram.rows)
        FINDINGS_ADD(findings, FINDING_SCAN_OUT_OF_RANGE, 0,
                     "%s skips %u gates and %s scans %u, which ends past the last of %u; keep "
                     "SCN + NL + 1 at most %u (gate scan position)",
                     drive_phrase(chips, FIELD_SCN).text, skipped,
                     setting_label(chips, FIELD_NL).text, lines, chips->ram.rows,
                     chips->ram.rows / 8);
}

static void check_drive(struct findings *findings, const struct chipset *chips)
{
    if (!scan_polarity_alternates(chips))
        FINDINGS_ADD(findings, FINDING_DC_BIAS, 0,
                     "%s=0 with B/C=1 and NW=%u gives each line the same polarity in every frame, "
                     "which wears the liquid crystal out; set EOR=1 "
                     "(n-raster-row Inversion AC Drive)",
                     setting_label(chips, FIELD_EOR).text, setting(chips, FIELD_NW));

    double vcoml = chips->ramps.targets.volts[RAIL_VCOML];
    if (setting(chips, FIELD_EQ) && vcoml < 0)
        FINDINGS_ADD(findings, FINDING_SETTING_PROHIBITED, FIELD_EQ,
                     "%s equalises the sources with Vcom, but VCOML is %.2f V; below 0 V use EQ=00 "
                     "(frame cycle control)",
                     setting_phrase(chips, FIELD_EQ).text, vcoml);
}

static void check_transfers(struct findings *findings, const struct chipset *chips)
{
    for (enum field field = FIELD_NONE + 1; field < FIELD_COUNT; field++) {
        int word = chipset_unsent_word(chips, field);
        if (word >= 0)
            FINDINGS_ADD(
                findings, FINDING_GATE_WORD_UNSENT, field,
                "%s was never transferred, and the %s still has %u; after changing it, "
                "write R%02Xh=010%dh (Gate Serial Transfer)",
                setting_phrase(chips, field).text, field_owner(chips->model->gate_registers, field),
                drive_setting(chips, field), field_index(chips->registers.map, FIELD_TE), word);
    }
}

static void check_straps(struct findings *findings, const struct chipset *chips,
                         enum gate_order wiring)
{
    bool scm1 = chips->pins[PIN_SCM1], scm2 = chips->pins[PIN_SCM2];
    if (scan_order(chips) != wiring || (scm2 && !scm1))
        FINDINGS_ADD(findings, FINDING_STRAP_MISMATCH, 0,
                     "SCM1=%d with SCM2=%d is not the scan mode of this glass, whose gates need "
                     "SCM1=%d and SCM2=%d (Scan Mode Setting)",
                     scm1, scm2, wiring != GATES_FOLDED, wiring == GATES_SEQUENTIAL);
}

static void check_eight_colours(struct findings *findings, const struct chipset *chips,
                                const struct shown_ram *shown)
{
    const struct ram *ram = &chips->ram;
    for (unsigned y = 0; y < ram->rows; y++) {
        for (unsigned x = shown->left; shown->rows[y] && x < shown->left + shown->width; x++) {
            uint16_t word = ram->words[y * ram->columns + x];
            if (!ram_is_written(ram, x, y) || !has_grey_level(word, UINT16_MAX))
                continue;
            FINDINGS_ADD(findings, FINDING_EIGHT_COLOR_DATA, 0,
                         "%s=1 halts the grey levels, but RAM has %04Xh at column %u, row %u; each "
                         "colour must be all 0s or all 1s (8-color Display Mode)",
                         setting_label(chips, FIELD_CL).text, word, x, y);
            return;
        }
    }
}

void check_scan(struct findings *findings, const struct chipset *chips, enum gate_order wiring,
                const struct shown_ram *shown)
{
    check_screens(findings, chips);
    check_scan_range(findings, chips);
    check_drive(findings, chips);
    check_line_clock(findings, chips);
    if (chipset_has_gate_chip(chips))
        check_transfers(findings, chips);
    if (chips->model->has_scan_straps)
        check_straps(findings, chips, wiring);
    if (setting(chips, FIELD_CL))
        check_eight_colours(findings, chips, shown);
}

void check_shown_ram_is_written(struct findings *findings, const struct chipset *chips,
                                const struct shown_ram *shown)
{
    struct row_marks columns = row_marks_of(shown->left, shown->width);
    unsigned count = 0, first_x = 0, first_y = 0;
    for (unsigned y = 0; y < chips->ram.rows; y++) {
        for (unsigned i = 0; shown->rows[y] && i < COUNT_OF(columns.bits); i++) {
            uint64_t unwritten = columns.bits[i] & ~chips->ram.written[y].bits[i];
            if (!unwritten)
                continue;
            if (count == 0) {
                first_x = 64 * i + (unsigned)__builtin_ctzll(unwritten);
                first_y = y;
            }
            count += (unsigned)__builtin_popcountll(unwritten);
        }
    }
    if (count > 0)
        FINDINGS_ADD(findings, FINDING_UNINITIALIZED_RAM, 0,
                     "the screenshot shows %u pixels that were never written, from column %u, row "
                     "%u of RAM; it powers up as noise, so fill it through R22h before the display "
                     "goes on (GRAM Data Initialization)",
                     count, first_x, first_y);
}
