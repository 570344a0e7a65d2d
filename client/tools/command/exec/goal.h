/* The golden of --until, in the form in which the daemon watches for it. */
#ifndef VTFT_CLI_EXEC_GOAL_H
#define VTFT_CLI_EXEC_GOAL_H

#include "golden.h"
#include "vtft.pb-c.h"

/* It points into itself. */
struct goal {
    Vtft__Goal message;
    Vtft__Picture picture;
    Vtft__Goal__Rect region, masks[MAX_MASKS], *mask_list[MAX_MASKS];
};

/* On failure it has said why. */
bool goal_load(struct goal *goal, const struct golden *golden);
/* Takes a zeroed one too. */
void goal_finish(struct goal *goal);

#endif
