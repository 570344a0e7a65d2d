/* What comes before the first row of samples in a CSV capture. */
#ifndef VTFT_IMPORT_CSV_HEADER_H
#define VTFT_IMPORT_CSV_HEADER_H

#include "capture.h"
#include "csv_fields.h"
#include "csv_time.h"

enum { HEADER_SIZE = 1 << 15, NO_COLUMN = MAX_COLUMNS };

struct header_row {
    char line[HEADER_SIZE];
    struct fields fields;
};

struct csv {
    struct capture *capture;
    char delimiter;
    struct fields row;

    struct header_row headings;
    struct header_row units; /* or radixes, in a row under the headings */
    struct header_row names; /* in sigrok's comment */
    double sigrok_rate_hz, stated_rate_hz;
    bool is_decoded; /* a table of bytes, which begins on the next line */

    struct timeline timeline;
};

/* Leaves the first row of samples in `row`. */
bool csv_read_header(struct csv *csv);
/* False at the end, and after a failure. Passes over rows that hold nothing. */
bool csv_next_row(struct csv *csv);

/* Of the first heading that is one of these words, each between bars; or NO_COLUMN. */
size_t csv_column(const struct fields *headings, const char *words);
/* Of "Hex", "Radix - UNSIGNED" or "(bin)"; 0 for anything else. */
unsigned csv_radix(const char *text);

#endif
