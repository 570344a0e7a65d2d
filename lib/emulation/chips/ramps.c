#include "chips/ramps.h"

#include <math.h>

#include "base/clock.h"

/* After this many, a step of 20 V has 0.05 mV left. */
enum { TIME_CONSTANTS_TO_SETTLE = 13 };

static uint64_t time_constant_ns(const struct ramps *ramps, enum rail rail)
{
    return ramps->rise_ms[rail] * MS_NS / 5;
}

static uint64_t settled_ns(const struct ramps *ramps, enum rail rail)
{
    if (ramps->start_volts[rail] == ramps->targets.volts[rail])
        return 0;
    return ramps->start_ns[rail] + TIME_CONSTANTS_TO_SETTLE * time_constant_ns(ramps, rail);
}

double ramps_volts(const struct ramps *ramps, enum rail rail, uint64_t now_ns)
{
    double target = ramps->targets.volts[rail];
    if (now_ns >= settled_ns(ramps, rail))
        return target;
    double elapsed =
        (double)(now_ns - ramps->start_ns[rail]) / (double)time_constant_ns(ramps, rail);
    return target + (ramps->start_volts[rail] - target) * exp(-elapsed);
}

bool ramps_aim(struct ramps *ramps, const struct rail_targets *targets, uint64_t now_ns)
{
    bool moved = false;
    for (enum rail rail = 0; rail < RAIL_COUNT; rail++) {
        if (targets->volts[rail] == ramps->targets.volts[rail])
            continue;
        ramps->start_volts[rail] = ramps_volts(ramps, rail, now_ns);
        ramps->start_ns[rail] = now_ns;
        moved = true;
    }
    ramps->targets = *targets;
    return moved;
}

uint64_t ramps_settled_ns(const struct ramps *ramps)
{
    uint64_t last_ns = 0;
    for (enum rail rail = 0; rail < RAIL_COUNT; rail++)
        if (settled_ns(ramps, rail) > last_ns)
            last_ns = settled_ns(ramps, rail);
    return last_ns;
}

void ramps_archive(struct ramps *ramps, struct archive *archive, uint64_t now_ns)
{
    archive_section(archive, phrase_of("rails"));
    archive_reals(archive, "start_volts", ramps->start_volts, RAIL_COUNT, 1e4);
    ARCHIVE_ARRAY(archive, "start_ns", ramps->start_ns, now_ns);
}
