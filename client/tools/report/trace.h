/* The rails over time, in bounded memory. */
#ifndef VTFT_CLIENT_REPORT_TRACE_H
#define VTFT_CLIENT_REPORT_TRACE_H

#include <stdio.h>
#include <vtft.h>

enum { TRACE_MAX_RAILS = 16, RAIL_NAME_SIZE = 16 };

/* What moved a target. */
struct cause {
    const char *file;
    uint32_t line;
    char text[];
};

struct sample {
    uint64_t time_ns;
    uint64_t missed; /* samples lost just before this one */
    float volts[TRACE_MAX_RAILS], target[TRACE_MAX_RAILS];
    struct cause *cause; /* or NULL */
    bool is_move; /* it has a cause, and a target may have changed: a gamma write moves none */
};

/* Set the first two members, and zero the rest. */
struct trace {
    size_t limit;      /* of samples: a full trace drops half of those after the first few */
    size_t keep_first; /* how many those few are */
    size_t rail_count;
    char rail_names[TRACE_MAX_RAILS][RAIL_NAME_SIZE];
    struct sample *samples; /* in the order of time */
    size_t count, capacity;
    bool ends_provisionally;
};

/* `sample` follows another, with none missed between. */
bool sample_moves_rail(const struct sample *sample, size_t rail);

/* Leaves the trace empty and ready for use. */
void trace_clear(struct trace *trace);

/* False when out of memory. A display that was loaded with an earlier time or another board starts
 * the trace again. */
bool trace_add(struct trace *trace, const vtft_telemetry *telemetry, uint64_t missed);

/* Carries the trace on to the present, with a sample that the next one replaces. */
bool trace_extend(struct trace *trace, const vtft_telemetry *now);

uint64_t trace_missed(const struct trace *trace);
size_t trace_move_count(const struct trace *trace);

void trace_write_csv(const struct trace *trace, FILE *out);

#endif
