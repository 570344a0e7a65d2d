/* The display's time. */
#ifndef VTFT_LIB_BASE_CLOCK_H
#define VTFT_LIB_BASE_CLOCK_H

#include <stdint.h>

#define US_NS UINT64_C(1000)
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

static inline void clock_add_ps(struct clock *clock, uint64_t ps)
{
    ps += clock->spare_ps;
    clock->spare_ps = (uint32_t)(ps % 1000);
    clock_add_ns(clock, ps / 1000);
}

#endif
