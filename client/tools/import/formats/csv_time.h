/* When each row of a CSV capture was sampled. */
#ifndef VTFT_IMPORT_CSV_TIME_H
#define VTFT_IMPORT_CSV_TIME_H

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

struct timeline {
    enum { TIME_BY_ROW, TIME_BY_NUMBER, TIME_BY_DATE } kind;
    double unit_ns; /* of one row, or of 1 in the column */
    uint64_t rows;
    time_t first_second;
    double first_number; /* taken off before scaling, which would round a large one */
};

bool is_time_heading(const char *heading);
bool counts_samples(const char *heading);

/* From a line such as "#Sample rate: 2e+06Hz", "Sample Interval,4e-9" or "tInc = 250 ns"; or 0.
 * `*where` becomes the label's place in it. */
double stated_rate_hz(const char *line, const char **where);

/* `heading` and `first` are those of the time column, or NULL if there is none. False if the
 * sample rate is needed and is 0. */
bool timeline_start(struct timeline *timeline, const char *heading, const char *first,
                    double rate_hz);

/* Call it once for each row. False if the field is no time. */
bool timeline_next(struct timeline *timeline, const char *field, double *time_ns);

#endif
