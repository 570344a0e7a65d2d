/* The settings to look at when a picture is spoilt: a board's part of its status. */
#ifndef VTFT_LIB_BOARDS_SUSPECTS_H
#define VTFT_LIB_BOARDS_SUSPECTS_H

#include "boards/board.h"

/* What reversing the chips' columns, or their rows, can bring about. */
enum {
    COLUMN_ORDER_CAUSES = CAUSE_MIRRORED_H | CAUSE_TURNED_180,
    ROW_ORDER_CAUSES = CAUSE_MIRRORED_V | CAUSE_TURNED_180,
};

/* `causes` are as they would be on an upright glass. `setting` is such as "R01h SS is 1", and
 * `origin` where it was last set, or NULL. Add the likeliest first. */
void status_add_suspect(struct status *status, const struct display *display, unsigned causes,
                        const struct origin *origin, struct phrase setting);

/* Adds the options of the glass that would undo each cause. */
void status_suspect_glass(struct status *status, const struct display *display);

#endif
