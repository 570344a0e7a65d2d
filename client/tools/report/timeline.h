/* The time axis of the rails chart. Long quiet stretches are cut short, so that an hour's wait does
 * not squeeze the power-up into one pixel. */
#ifndef VTFT_CLIENT_REPORT_TIMELINE_H
#define VTFT_CLIENT_REPORT_TIMELINE_H

#include "chart.h"
#include "trace.h"

enum { TIMELINE_MAX_SPANS = 16 };

/* Within a span, time is to scale. A cut lies between each two. */
struct span {
    uint64_t from_ns, to_ns;
    double left;
};

struct timeline {
    struct span spans[TIMELINE_MAX_SPANS];
    size_t span_count;
    double px_per_ns;
};

/* The trace is not empty. */
void timeline_fit(struct timeline *timeline, const struct trace *trace, const struct plot *plot);

/* A time outside the axis is at its nearer end. */
double timeline_x(const struct timeline *timeline, uint64_t time_ns);

void timeline_draw(FILE *out, const struct timeline *timeline, const struct plot *plot);

#endif
