/* The display's time. */
#ifndef VTFT_LIB_BASE_CLOCK_H
#define VTFT_LIB_BASE_CLOCK_H

#include <stdint.h>

#define MS_NS UINT64_C(1000000)
#define SECOND_NS 1e9

#define CLOCK_END_NS ((uint64_t)INT64_MAX)
/* The time of something that has not happened, or is not going to. */
#define NEVER UINT64_MAX

struct clock {
    uint64_t now_ns;
    /* Bus cycles need not be whole nanoseconds, and rounding each would make time depend on how
     * the traffic was split. */
    uint32_t spare_ps;
};

static inline void clock_add_ns(struct clock *clock, uint64_t ns)
{
    clock->now_ns = ns < CLOCK_END_NS - clock->now_ns ? clock->now_ns + ns : CLOCK_END_NS;
}

/* A length of time, divided beforehand so that adding it is quick. */
struct span {
    uint64_t ns;
    uint32_t ps;
};

static inline struct span span_of_ps(uint64_t ps)
{
    return (struct span){ps / 1000, (uint32_t)(ps % 1000)};
}

static inline void clock_add(struct clock *clock, struct span span)
{
    clock->spare_ps += span.ps;
    if (clock->spare_ps >= 1000) {
        clock->spare_ps -= 1000;
        span.ns++;
    }
    clock_add_ns(clock, span.ns);
}

#endif
