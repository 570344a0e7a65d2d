/* What happened in a run, written as one HTML file, an SVG chart of the rails, or CSV.
 *
 * Every call copies what it keeps, and takes any bytes as text. However long the run, a report
 * stays within fixed bounds and says what it left out. */
#ifndef VTFT_CLIENT_REPORT_REPORT_H
#define VTFT_CLIENT_REPORT_REPORT_H

#include <stdio.h>

#include "vtft_expect.h"

struct report;

/* `title` says what was run: the scripts' names, or the command. NULL when out of memory. */
struct report *report_create(const char *title);
void report_destroy(struct report *report);

/* Takes each VTFT_EVENT_RAILS event of a subscription made before the first traffic. */
void report_add_rails(struct report *report, const vtft_event *event);

/* An expectation, or another thing that the run was judged by. Findings come with the status. */
struct report_check {
    const char *name; /* "expect pixel 3 4 0xFF0000", "exit status" */
    const char *file; /* or NULL */
    uint32_t line;
    bool passed;
    const char *message;              /* why it failed; or NULL */
    const vtft_expect_result *golden; /* or NULL */
};

void report_add_check(struct report *report, const struct report_check *check);

/* The final screen, in any view. A board's views are shown side by side. */
void report_set_screen(struct report *report, vtft_view view, const uint8_t *png, size_t size);

void report_set_film(struct report *report, const vtft_film *film);

/* A picture taken on the way, such as by a script's `screenshot`. */
void report_add_screenshot(struct report *report, const char *caption, const uint8_t *png,
                           size_t size);

/* Source lines are quoted from the files that findings and checks name, if these end as source code
 * or scripts do. This call vouches for another: `bytes` are its raw contents, for one that cannot
 * be read again such as standard input, or NULL to have it read from `file`. */
void report_add_source(struct report *report, const char *file, const void *bytes, size_t size);

/* Findings with this id are shown as waived. */
void report_waive(struct report *report, const char *id);

struct report_ending {
    const vtft_status *status; /* NULL if the daemon was lost */
    bool passed;
    bool strict; /* warnings fail too */
};

/* These return false if memory ran out, now or in an earlier call. The caller checks the stream.
 * `status` may be NULL; it supplies the last sample. */
bool report_write_html(struct report *report, const struct report_ending *ending, FILE *out);
bool report_write_plot(struct report *report, const vtft_status *status, FILE *out);
bool report_write_csv(struct report *report, const vtft_status *status, FILE *out);

#endif
