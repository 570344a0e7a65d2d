/* What a report holds: report.c collects it, and html.c lays it out. */
#ifndef VTFT_CLIENT_REPORT_RECORD_H
#define VTFT_CLIENT_REPORT_RECORD_H

#include "film.h"
#include "report.h"
#include "sources.h"
#include "trace.h"

enum { MAX_CHECKS = 200, MAX_SCREENSHOTS = 48, SCREEN_COUNT = VTFT_VIEW_RAM + 1 };

struct check {
    char *name, *file, *message;
    uint32_t line;
    struct mismatch mismatch;
    bool pictures_left_out;
};

/* The first MAX_CHECKS are kept, and the rest only counted. */
struct check_list {
    struct check kept[MAX_CHECKS];
    size_t count;
    uint64_t total;
};

struct screenshot {
    char *caption;
    struct picture picture;
};

struct report {
    char *title;
    struct trace trace;
    struct film film;
    struct sources sources;
    struct check_list failed, passed;
    struct picture screens[SCREEN_COUNT];
    struct screenshot screenshots[MAX_SCREENSHOTS];
    size_t screenshot_count;
    uint64_t screenshot_total;
    size_t mismatch_bytes, screenshot_bytes;
    char **waived_ids;
    size_t waived_count;
    bool out_of_memory;
};

void html_write(FILE *out, const struct report *report, const struct report_ending *ending);

#endif
