/* Paired timing. Workloads take short turns, so whatever disturbs the machine hits all alike. */
#ifndef VTFT_BENCH_MEASURE_H
#define VTFT_BENCH_MEASURE_H

#include <stddef.h>

enum { ROUNDS = 15 };

struct workload {
    /* Does `count` units of work, and returns when the other end has finished them too. */
    void (*run)(void *context, long count);
    void *context;
    double turn_seconds; /* 0 is the default */

    long count;
    double rates[ROUNDS]; /* units a second */
};

#define WORKLOAD(function, argument) ((struct workload){.run = (function), .context = (argument)})

void measure(struct workload *workloads, size_t count);

double median_rate(const struct workload *workload);
/* The median over the rounds of a's rate divided by b's. */
double median_ratio(const struct workload *a, const struct workload *b);

/* Sorts the values. */
double percentile(double *values, size_t count, double fraction);
double now_seconds(void);

#endif
