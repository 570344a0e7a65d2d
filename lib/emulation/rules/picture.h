/* Rules about what is being shown. They judge settings that span several registers, so they are
 * for when a frame has been scanned with them, not for when they are half written. */
#ifndef VTFT_LIB_RULES_PICTURE_H
#define VTFT_LIB_RULES_PICTURE_H

#include "chips/scan.h"
#include "rules/findings.h"

/* The part of RAM that the scan puts on the visible glass. */
struct shown_ram {
    unsigned left, width;
    unsigned row_count;
    bool rows[RAM_ROWS_MAX];
};

/* For when the display is on. */
void check_scan(struct findings *findings, const struct chipset *chips, enum gate_order wiring,
                const struct shown_ram *shown);

void check_shown_ram_is_written(struct findings *findings, const struct chipset *chips,
                                const struct shown_ram *shown);

#endif
