/* The rails on their way to their targets, in closed form: a wait costs nothing, however long.
 * Assumed: each moves exponentially, and its time to rise is five times its time constant. */
#ifndef VTFT_LIB_CHIPS_RAMPS_H
#define VTFT_LIB_CHIPS_RAMPS_H

#include "base/archive.h"
#include "chips/power.h"

struct ramps {
    const uint8_t *rise_ms; /* of each rail */
    struct rail_targets targets;
    double start_volts[RAIL_COUNT];
    uint64_t start_ns[RAIL_COUNT];
};

/* Returns whether any target moved. */
bool ramps_aim(struct ramps *ramps, const struct rail_targets *targets, uint64_t now_ns);

double ramps_volts(const struct ramps *ramps, enum rail rail, uint64_t now_ns);

/* From this time on, every rail is exactly at its target. */
uint64_t ramps_settled_ns(const struct ramps *ramps);

/* The targets are not saved: they follow from the registers. */
void ramps_archive(struct ramps *ramps, struct archive *archive, uint64_t now_ns);

#endif
