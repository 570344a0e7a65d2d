#include "chips/scan.h"

#include <math.h>

#include "base/clock.h"

enum { BLANK_LINES = 8 };

enum gate_order scan_order(const struct chipset *chips)
{
    if (!chips->model->has_scan_straps)
        return setting(chips, FIELD_SM) ? GATES_SPLIT : GATES_SEQUENTIAL;
    /* Assumed: SCM1=0 with SCM2=1, which the datasheet lacks, acts as 1 and 1. */
    if (chips->pins[PIN_SCM2])
        return GATES_SEQUENTIAL;
    return chips->pins[PIN_SCM1] ? GATES_SPLIT : GATES_FOLDED;
}

/* G1 is gate 0. */
static unsigned gate_at(enum gate_order order, unsigned gate_count, unsigned position)
{
    unsigned half = gate_count / 2;
    if (order == GATES_SEQUENTIAL)
        return position;
    if (position < half)
        return 2 * position;
    return order == GATES_SPLIT ? 2 * (position - half) + 1
                                : gate_count - 1 - 2 * (position - half);
}

/* With three fields, a frame takes every third line, three times over. Source and gate drivers
 * each count for themselves, so the picture is scrambled if they disagree. */
static unsigned line_in_slot(const struct settings *settings, unsigned slot)
{
    if (settings->of[FIELD_FLD] != 3)
        return slot;
    unsigned field = 0;
    for (; slot >= (scan_line_count(settings) + 2 - field) / 3; field++)
        slot -= (scan_line_count(settings) + 2 - field) / 3;
    return 3 * slot + field;
}

struct screens scan_screens(const struct chipset *chips)
{
    const uint16_t *code = chips->registers.settings.of;
    return (struct screens){code[FIELD_SS1], code[FIELD_SE1], code[FIELD_SS2], code[FIELD_SE2],
                            code[FIELD_SPT]};
}

unsigned screen_of_line(struct screens screens, unsigned line)
{
    if (line >= screens.ss1 && line <= screens.se1)
        return 1;
    return screens.spt && line >= screens.ss2 && line <= screens.se2 ? 2 : 0;
}

static struct glass_line source_output(const struct chipset *chips, unsigned line)
{
    const uint16_t *code = chips->registers.settings.of;
    unsigned screen = screen_of_line(scan_screens(chips), line);
    if (!screen || line >= chips->ram.rows)
        return (struct glass_line){.content = LINE_OUTSIDE_SCREENS};

    unsigned scroll = code[screen == 1 ? FIELD_VLE1 : FIELD_VLE2] ? code[FIELD_VL] : 0;
    return (struct glass_line){.content = LINE_PICTURE,
                               .ram_row = (uint8_t)((line + scroll) % chips->ram.rows)};
}

void scan_glass(const struct chipset *chips, enum gate_order wiring,
                struct glass_line lines[RAM_ROWS_MAX])
{
    const struct settings *source = &chips->registers.settings;
    const struct settings *gates = &drive_registers(chips)->settings;
    unsigned gate_count = chips->ram.rows;
    enum gate_order order = scan_order(chips);

    struct glass_line on_gate[RAM_ROWS_MAX] = {0};
    for (unsigned slot = 0; slot < scan_driven_line_count(chips); slot++) {
        unsigned position = 8U * gates->of[FIELD_SCN] + line_in_slot(gates, slot);
        if (position >= gate_count)
            continue;
        if (gates->of[FIELD_GS])
            position = gate_count - 1 - position;
        struct glass_line *line = &on_gate[gate_at(order, gate_count, position)];
        *line = source_output(chips, line_in_slot(source, slot));
        line->slot = (uint8_t)slot;
    }
    for (unsigned row = 0; row < gate_count; row++)
        lines[row] = on_gate[gate_at(wiring, gate_count, row)];
}

double scan_clock_ns(const struct chipset *chips)
{
    return SECOND_NS / chips->fosc_hz * (1U << setting(chips, FIELD_DIV));
}

double scan_line_ns(const struct chipset *chips)
{
    return scan_clock_ns(chips) * (16 + setting(chips, FIELD_RTN));
}

static unsigned slots_in_frame(const struct chipset *chips)
{
    return scan_line_count(&chips->registers.settings) + BLANK_LINES;
}

double scan_frame_ns(const struct chipset *chips)
{
    return scan_line_ns(chips) * slots_in_frame(chips);
}

/* Assumed: frames are counted from time 0, and the count runs on through the blank lines. */
unsigned scan_position(const struct chipset *chips, uint64_t now_ns)
{
    const struct settings *settings = &chips->registers.settings;
    unsigned slot = (unsigned)fmod((double)now_ns / scan_line_ns(chips), slots_in_frame(chips));
    return slot < scan_line_count(settings) ? line_in_slot(settings, slot) : slot;
}

/* The n-line count runs on from frame to frame, so without EOR a frame that holds an even number
 * of inversions starts every time as the last one did. */
bool scan_polarity_alternates(const struct chipset *chips)
{
    return !setting(chips, FIELD_BC) || setting(chips, FIELD_EOR) ||
           slots_in_frame(chips) % (2 * (setting(chips, FIELD_NW) + 1)) != 0;
}

bool scan_slot_is_negative(const struct chipset *chips, unsigned slot)
{
    return setting(chips, FIELD_BC) && slot / (setting(chips, FIELD_NW) + 1) % 2;
}
