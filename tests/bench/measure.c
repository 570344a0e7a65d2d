#include "measure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static const double default_turn_seconds = 0.05;

double now_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static double take_turn(const struct workload *workload)
{
    double start = now_seconds();
    workload->run(workload->context, workload->count);
    return now_seconds() - start;
}

/* Also warms the workload up. */
static void size_turn(struct workload *workload)
{
    double wanted = workload->turn_seconds > 0 ? workload->turn_seconds : default_turn_seconds;
    double seconds;
    for (workload->count = 1; (seconds = take_turn(workload)) < wanted / 2;)
        workload->count *= 2;
    workload->count = lround(ceil((double)workload->count * wanted / seconds));
}

void measure(struct workload *workloads, size_t count)
{
    for (size_t i = 0; i < count; i++)
        size_turn(&workloads[i]);
    for (size_t round = 0; round < ROUNDS; round++) {
        for (size_t i = 0; i < count; i++) {
            /* Every other round runs backwards, so that none always follows the same one. */
            struct workload *workload = &workloads[round % 2 ? count - 1 - i : i];
            workload->rates[round] = (double)workload->count / take_turn(workload);
        }
    }
}

static int compare(const void *a, const void *b)
{
    double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

double percentile(double *values, size_t count, double fraction)
{
    qsort(values, count, sizeof *values, compare);
    return values[(size_t)(fraction * (double)(count - 1) + 0.5)];
}

double median_rate(const struct workload *workload)
{
    double rates[ROUNDS];
    memcpy(rates, workload->rates, sizeof rates);
    return percentile(rates, ROUNDS, 0.5);
}

double median_ratio(const struct workload *a, const struct workload *b)
{
    double ratios[ROUNDS];
    for (size_t round = 0; round < ROUNDS; round++)
        ratios[round] = a->rates[round] / b->rates[round];
    return percentile(ratios, ROUNDS, 0.5);
}
