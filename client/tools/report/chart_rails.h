/* The chart of the rails over time. The trace is not empty, but for a file. */
#ifndef VTFT_CLIENT_REPORT_CHART_RAILS_H
#define VTFT_CLIENT_REPORT_CHART_RAILS_H

#include "timeline.h"

/* The causes that a chart numbers, and that a key or a table lists. */
enum { CHART_MAX_CAUSES = 200 };

/* An element for a page. */
void chart_rails(FILE *out, const struct trace *trace, unsigned width);

/* A file of its own, with a key to the numbered causes. */
void chart_rails_file(FILE *out, const struct trace *trace, const char *title);

/* Tells how far across such a chart any time lies, for what is laid over it. */
struct chart_ruler {
    struct timeline timeline;
    unsigned width;
};

void chart_ruler_fit(struct chart_ruler *ruler, const struct trace *trace, unsigned width);
double chart_ruler_percent(const struct chart_ruler *ruler, uint64_t time_ns);

#endif
