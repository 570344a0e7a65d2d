#include "csv_time.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "csv_fields.h"

/* Of "Time [ms]", "Zeit (s)", "time_us" or sigrok's "microseconds"; 0 if the heading has none. */
static double unit_ns(const char *heading)
{
    static const struct {
        const char *symbol, *name;
        double ns;
    } units[] = {{"s", "seconds", 1e9}, {"ms", "milliseconds", 1e6}, {"us", "microseconds", 1e3},
                 {"µs", "μs", 1e3},     {"ns", "nanoseconds", 1},    {"ps", "picoseconds", 1e-3}};
    const char *start = strpbrk(heading, "[(");
    bool bracketed = start, timed = strncasecmp(heading, "time", 4) == 0;
    start = bracketed ? start + 1 : timed ? heading + 4 + strspn(heading + 4, " _/") : heading;
    size_t length = strcspn(start, "])");

    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        const char *symbol = units[i].symbol, *name = units[i].name;
        if (((bracketed || timed) && length == strlen(symbol) &&
             !strncasecmp(start, symbol, length)) ||
            (length == strlen(name) && !strncasecmp(start, name, length)))
            return units[i].ns;
    }
    return 0;
}

static bool counts_samples(const char *heading)
{
    return strcasecmp(heading, "sample") == 0 || strcasecmp(heading, "samples") == 0;
}

bool is_time_heading(const char *heading)
{
    return unit_ns(heading) > 0 || counts_samples(heading) || strcasecmp(heading, "time") == 0 ||
           strcasecmp(heading, "timestamp") == 0;
}

/* Saleae's ISO 8601: 2024-05-01T09:30:00.000123456+00:00. A capture has one time zone. */
static bool parse_date(const char *field, time_t *second, double *fraction)
{
    struct tm date = {0};
    const char *rest = strptime(field, "%Y-%m-%dT%H:%M:%S", &date);
    if (!rest)
        return false;
    *second = timegm(&date);
    *fraction = *rest == '.' ? strtod(rest, NULL) : 0;
    return true;
}

/* sigrok counts in the coarsest of ms, us, ns and ps that can tell its samples apart. Release 0.5
 * cuts the period down to a whole number of those, 41 ns at 24 MHz, and starts at one period. */
static long double sigrok_unit_ns(double rate_hz, double first)
{
    double per_second = 1;
    while (per_second < rate_hz)
        per_second *= 1000;
    double period = floor(per_second / rate_hz);
    return first == period ? 1e9L / rate_hz / period : 1e9L / per_second;
}

bool timeline_start(struct timeline *timeline, const char *heading, const char *first,
                    double rate_hz)
{
    double number = 0;
    *timeline = (struct timeline){TIME_BY_ROW, rate_hz > 0 ? 1e9L / rate_hz : 0, 0, 0};
    if (!heading)
        return rate_hz > 0;
    if (parse_date(first, &timeline->first_second, &number)) {
        timeline->kind = TIME_BY_DATE;
        return true;
    }

    bool whole = !strpbrk(first, ".,eE") && field_number(first, &number);
    bool by_sigrok = rate_hz > 0 && whole && !strpbrk(heading, "[(");
    timeline->kind = TIME_BY_NUMBER;
    if (counts_samples(heading))
        return rate_hz > 0;
    if (by_sigrok)
        timeline->unit_ns = sigrok_unit_ns(rate_hz, number);
    else
        timeline->unit_ns = unit_ns(heading) > 0 ? unit_ns(heading) : 1e9;
    /* Under a bare "Time", seconds would start at 0 or have decimals; sigrok's units do neither. */
    return by_sigrok || unit_ns(heading) > 0 || !whole || number == 0;
}

bool timeline_next(struct timeline *timeline, const char *field, long double *time_ns)
{
    double number = (double)timeline->rows++;
    time_t second;
    if (timeline->kind == TIME_BY_DATE) {
        if (!parse_date(field, &second, &number))
            return false;
        *time_ns = ((long double)(second - timeline->first_second) + number) * 1e9L;
        return true;
    }
    if (timeline->kind == TIME_BY_NUMBER && !field_number(field, &number))
        return false;
    *time_ns = number * timeline->unit_ns;
    return true;
}
