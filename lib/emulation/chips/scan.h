/* Scan-out: which RAM row reaches which gate, and when. */
#ifndef VTFT_LIB_CHIPS_SCAN_H
#define VTFT_LIB_CHIPS_SCAN_H

#include "chips/chipset.h"

/* An order of the gates: that in which a chip scans them, or a glass is wired to them. */
enum gate_order {
    GATES_SEQUENTIAL, /* G1, G2, G3 ... */
    GATES_SPLIT,      /* the odd ones, then the even ones */
    GATES_FOLDED,     /* the odd ones, then the even ones backwards */
};

enum line_content {
    LINE_UNDRIVEN,
    LINE_OUTSIDE_SCREENS, /* scanned, with the sources at the level that PT selects */
    LINE_PICTURE,
};

struct glass_line {
    enum line_content content;
    uint8_t ram_row;
    uint8_t slot; /* its turn within the frame */
};

enum gate_order scan_order(const struct chipset *chips);

static inline unsigned scan_line_count(const struct settings *settings)
{
    return 8 * (settings->of[FIELD_NL] + 1U);
}

/* A frame ends when either the source driver or the gate driver has run out of lines. */
static inline unsigned scan_driven_line_count(const struct chipset *chips)
{
    return (unsigned)smaller(scan_line_count(&chips->registers.settings),
                             scan_line_count(&drive_registers(chips)->settings));
}

/* The lines that show RAM. They count lines, not gates: drivers set SCN and leave SS1 at 0. */
struct screens {
    uint16_t ss1, se1, ss2, se2;
    bool spt;
};

struct screens scan_screens(const struct chipset *chips);

/* 1 or 2, or 0 for a line that is in neither. */
unsigned screen_of_line(struct screens screens, unsigned line);

/* What each row of the glass gets while the chips are driving, top row first. */
void scan_glass(const struct chipset *chips, enum gate_order wiring,
                struct glass_line lines[RAM_ROWS_MAX]);

/* One period of the divided oscillator, of a line and of a frame. */
double scan_clock_ns(const struct chipset *chips);
double scan_line_ns(const struct chipset *chips);
double scan_frame_ns(const struct chipset *chips);

/* The line being driven, for the status word. */
unsigned scan_position(const struct chipset *chips, uint64_t now_ns);

/* False if every line has the same polarity in every frame. */
bool scan_polarity_alternates(const struct chipset *chips);

/* A line's polarity in the first frame. */
bool scan_slot_is_negative(const struct chipset *chips, unsigned slot);

#endif
