/* The table of figures. A row runs once for each placement, and records the same labels in each. */
#ifndef VTFT_BENCH_RESULTS_H
#define VTFT_BENCH_RESULTS_H

enum placement { UNPINNED, PINNED, PLACEMENT_COUNT };

struct goal {
    enum { GOAL_NONE, GOAL_AT_LEAST, GOAL_AT_MOST } kind;
    double limit;
};

#define NO_GOAL ((struct goal){GOAL_NONE, 0})
#define AT_LEAST(limit) ((struct goal){GOAL_AT_LEAST, limit})
#define AT_MOST(limit) ((struct goal){GOAL_AT_MOST, limit})

void results_begin(enum placement placement);
void record(double value, struct goal goal, const char *label_format, ...)
    __attribute__((format(printf, 3, 4)));

/* The output is a Markdown table. */
void results_print_heading(void);
/* Prints and forgets what has been recorded. */
void results_print_row(const char *name);
void results_print_summary(void);

#endif
