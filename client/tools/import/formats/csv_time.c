#include "csv_time.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "array.h"
#include "csv_fields.h"

/* Of "Time [ms]", "Zeit (s)", "time_us" or sigrok's "microseconds"; 0 if the heading has none. */
static double unit_ns(const char *heading)
{
    static const struct {
        const char *symbol, *name;
        double ns;
    } units[] = {{"s", "seconds", 1e9},  {"ms", "milliseconds", 1e6}, {"us", "microseconds", 1e3},
                 {"µs", "μs", 1e3},      {"ns", "nanoseconds", 1},    {"ps", "picoseconds", 1e-3},
                 {"sec", "second", 1e9}, {"msec", "msec", 1e6},       {"usec", "µsec", 1e3},
                 {"nsec", "nsec", 1}};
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

bool counts_samples(const char *heading)
{
    return strcasecmp(heading, "sample") == 0 || strcasecmp(heading, "samples") == 0 ||
           strcasecmp(heading, "Sample in Buffer") == 0;
}

bool is_time_heading(const char *heading)
{
    return unit_ns(heading) > 0 || counts_samples(heading) || strcasecmp(heading, "time") == 0 ||
           strcasecmp(heading, "timestamp") == 0;
}

static double ns_of_symbol(const char *symbol)
{
    char heading[24];
    snprintf(heading, sizeof heading, "[%s]", symbol);
    return unit_ns(heading);
}

/* In the number's own field, any word is its unit. The next field may hold something else. */
static void take_unit(const char *text, char unit[16])
{
    char word[16];
    size_t gap = strspn(text, " \t,;\"");
    if (sscanf(text + gap, "%15[^ \t,;\"]", word) == 1 &&
        (gap == strspn(text, " ") || ns_of_symbol(word) > 0 || strcasestr(word, "Hz") ||
         strstr(word, "/s")))
        memcpy(unit, word, sizeof word);
}

/* What follows a label: perhaps a unit in brackets, a separator, a number, and perhaps its unit. */
static double take_quantity(const char *text, char unit[16])
{
    char number[32] = "";
    text += strspn(text, " ");
    size_t bracketed = *text && strchr("[(", *text) ? strcspn(text, "])") : 0;
    snprintf(unit, 16, "%.*s", bracketed ? (int)bracketed - 1 : 0, text + !!bracketed);
    text += bracketed + (bracketed && text[bracketed]);

    size_t separator = strspn(text, " \t:=,;\"");
    bool among_commas = memchr(text, ',', separator) && text[separator - 1] != '"';
    size_t length =
        strspn(text += separator, among_commas ? "0123456789+-.eE" : "0123456789+-.,eE");
    while (length > 0 && text[length - 1] == ',')
        length--;
    snprintf(number, sizeof number, "%.*s", (int)length, text);
    take_unit(text + length, unit);
    double value;
    return field_number(number, &value) ? value : 0;
}

static double rate_of(const char *text, bool is_period)
{
    char unit[16];
    double value = take_quantity(text, unit);
    /* The digits of "4 000 000 Hz" go on. */
    if (value <= 0 || isdigit((unsigned char)*unit) ||
        (is_period && *unit && ns_of_symbol(unit) == 0))
        return 0;
    if (is_period)
        return 1e9 / (value * (*unit ? ns_of_symbol(unit) : 1e9));
    const char *prefixes = "KMG", *prefix = *unit ? strchr(prefixes, toupper(*unit & 0x7F)) : NULL;
    return prefix ? value * pow(1000, (double)(prefix - prefixes + 1)) : value;
}

double stated_rate_hz(const char *line, const char **where)
{
    static const struct {
        const char *text;
        bool is_period;
    } labels[] = {{"sample rate", false},    {"sampling rate", false},    {"sample_rate", false},
                  {"sample period", true},   {"sampling period", true},   {"sample_period", true},
                  {"sample interval", true}, {"sampling interval", true}, {"tInc", true},
                  {"increment", true},       {"SampleRate", false},       {"SamplePeriod", true},
                  {"SampleInterval", true}};
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        *where = strcasestr(line, labels[i].text);
        double hz = *where ? rate_of(*where + strlen(labels[i].text), labels[i].is_period) : 0;
        if (hz > 0 && hz <= 1e12)
            return hz;
    }
    return 0;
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
static double sigrok_unit_ns(double rate_hz, double first)
{
    double per_second = 1;
    while (per_second < rate_hz)
        per_second *= 1000;
    double period = floor(per_second / rate_hz);
    return first == period ? 1e9 / rate_hz / period : 1e9 / per_second;
}

bool timeline_start(struct timeline *timeline, const char *heading, const char *first,
                    double rate_hz)
{
    double number = 0;
    *timeline = (struct timeline){.kind = TIME_BY_ROW, .unit_ns = rate_hz > 0 ? 1e9 / rate_hz : 0};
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

bool timeline_next(struct timeline *timeline, const char *field, double *time_ns)
{
    double number = (double)timeline->rows++;
    time_t second;
    if (timeline->kind == TIME_BY_DATE) {
        if (!parse_date(field, &second, &number))
            return false;
        *time_ns = ((double)(second - timeline->first_second) + number) * 1e9;
        return true;
    }
    if (timeline->kind == TIME_BY_NUMBER && !field_number(field, &number))
        return false;
    if (timeline->rows == 1)
        timeline->first_number = number;
    *time_ns = (number - timeline->first_number) * timeline->unit_ns;
    return true;
}
