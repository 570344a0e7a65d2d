#include "quantity.h"

#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

static const char not_a_number[] = "is not a number";

static const char *parse_digits(const char *digits, size_t length, unsigned base, uint64_t *number)
{
    bool overflowed = false;
    *number = 0;
    for (size_t i = 0; i < length; i++) {
        unsigned char c = (unsigned char)digits[i];
        unsigned digit = isdigit(c) ? c - '0' : isxdigit(c) ? (c | 0x20) - 'a' + 10 : 16;
        if (digit >= base)
            return not_a_number;
        overflowed |= __builtin_mul_overflow(*number, base, number);
        overflowed |= __builtin_add_overflow(*number, digit, number);
    }
    return length == 0 ? not_a_number : overflowed ? "is too large" : NULL;
}

static const char *parse_in_base(const char *text, unsigned base, uint64_t *number)
{
    size_t length = strlen(text);
    /* The suffix comes first, since 0Bh is not binary. */
    if (length > 1 && (text[length - 1] | 0x20) == 'h')
        return parse_digits(text, length - 1, 16, number);
    if (text[0] == '0' && (text[1] | 0x20) == 'x')
        return parse_digits(text + 2, length - 2, 16, number);
    if (base == 10 && text[0] == '0' && (text[1] | 0x20) == 'b')
        return parse_digits(text + 2, length - 2, 2, number);
    return parse_digits(text, length, base, number);
}

const char *parse_number(const char *text, uint64_t *number)
{
    const char *problem = parse_in_base(text, 10, number);
    if (problem == not_a_number && !parse_in_base(text, 16, number))
        return "is not a number; hex needs 0x before it or h after it";
    return problem;
}

const char *parse_hex(const char *text, uint64_t *number)
{
    const char *problem = parse_in_base(text, 16, number);
    return problem == not_a_number ? "is not a hex number" : problem;
}

const char *parse_real(const char *text, double *real)
{
    uint64_t whole;
    if (!parse_in_base(text, 10, &whole)) {
        *real = (double)whole;
        return NULL;
    }
    char *end;
    *real = strtod(text, &end);
    bool is_number = end > text && !*end && !text[strspn(text, "+-.0123456789eE")];
    if (is_number && isfinite(*real))
        return NULL;
    *real = 0;
    return is_number ? "is too large" : not_a_number;
}

const char *parse_decimal(const char *text, struct decimal *decimal)
{
    *decimal = (struct decimal){0};
    if (!parse_in_base(text, 10, &decimal->whole))
        return NULL;
    double real, whole;
    const char *problem = parse_real(text, &real), *point = strchr(text, '.');
    decimal->is_negative = real < 0;
    if (point && !strpbrk(text, "eE") &&
        !parse_digits(text, (size_t)(point - text), 10, &decimal->whole)) {
        decimal->fraction = strtod(point, NULL);
    } else {
        decimal->fraction = modf(fabs(real), &whole);
        decimal->whole = whole < 0x1p64 ? (uint64_t)whole : UINT64_MAX;
    }
    return problem;
}

const char *parse_frequency(const char *text, double *hz)
{
    static const struct {
        const char *name;
        double hz;
    } units[] = {{"", 1},      {"Hz", 1},  {"L", 1},     {"UL", 1},  {"k", 1e3},
                 {"kHz", 1e3}, {"M", 1e6}, {"MHz", 1e6}, {"G", 1e9}, {"GHz", 1e9}};
    char *unit;
    double number = strtod(text, &unit);
    unit += strspn(unit, " ");

    *hz = 0;
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (strcasecmp(unit, units[i].name) == 0)
            *hz = number * units[i].hz;
    return *hz >= 1 && *hz <= 1e12 ? NULL : "is not a rate such as 24MHz";
}

enum { IN_SCRIPTS = 1, IN_FLAGS = 2, ANYWHERE = IN_SCRIPTS | IN_FLAGS };

/* A name comes before any that it ends with. */
static const struct unit {
    const char *name;
    uint64_t ns; /* 0 for frames */
    unsigned where;
} units[] = {
    {"frames", 0, ANYWHERE},          {"frame", 0, ANYWHERE},      {"ns", 1, ANYWHERE},
    {"us", 1000, ANYWHERE},           {"\u00B5s", 1000, ANYWHERE}, /* the micro sign */
    {"\u03BCs", 1000, ANYWHERE},                                   /* Greek mu */
    {"\u039Cs", 1000, ANYWHERE}, /* what either becomes in upper case */
    {"ms", NS_PER_MS, ANYWHERE},      {"s", NS_PER_S, ANYWHERE},   {"min", 60 * NS_PER_S, IN_FLAGS},
    {"h", 3600 * NS_PER_S, IN_FLAGS}, /* in a script, 22h is hex */
    {"", NS_PER_S, IN_FLAGS},
};

/* Splits off the unit, and parses the number before it. */
static const struct unit *parse_amount(const char *text, unsigned where, struct decimal *amount)
{
    size_t length = strlen(text);
    for (const struct unit *unit = units; unit < units + sizeof units / sizeof *units; unit++) {
        char number[64];
        size_t end = length - strlen(unit->name);
        if (!(unit->where & where) || end >= sizeof number ||
            strcasecmp(text + end, unit->name) != 0)
            continue;
        while (end > 0 && isblank((unsigned char)text[end - 1]))
            end--;
        snprintf(number, sizeof number, "%.*s", (int)end, text);
        return parse_decimal(number, amount) ? NULL : unit;
    }
    return NULL;
}

static const char *parse_with_units(const char *text, unsigned where, struct duration *duration)
{
    struct decimal amount;
    const struct unit *unit = parse_amount(text, where, &amount);
    *duration = (struct duration){0};
    if (!unit)
        return where == IN_FLAGS ? "is not a time such as 500ms, 30s, 10min or 2h"
                                 : "is not a duration: give a number and ns, us, ms, s or frames";
    if (amount.is_negative)
        return "is negative";

    double real = (double)amount.whole + amount.fraction;
    int64_t ns, fraction_ns = llround(amount.fraction * (double)unit->ns);
    if (amount.whole > INT64_MAX || __builtin_mul_overflow(amount.whole, unit->ns, &ns) ||
        __builtin_add_overflow(ns, fraction_ns, &ns))
        return "is too long";
    duration->in_frames = unit->ns == 0;
    duration->frames = duration->in_frames ? real : 0;
    duration->ns = (uint64_t)ns;
    duration->precise_ns = real * (double)unit->ns;
    return NULL;
}

const char *parse_duration(const char *text, struct duration *duration)
{
    return parse_with_units(text, IN_SCRIPTS, duration);
}

const char *parse_time(const char *text, uint64_t *ns)
{
    struct duration duration;
    const char *problem = parse_with_units(text, IN_FLAGS, &duration);
    *ns = duration.ns;
    return duration.in_frames ? "counts frames, which only a script can do" : problem;
}

static const char *const unit_names[] = {"ns", "us", "ms", "s"};

const char *format_duration(uint64_t ns, char text[DURATION_TEXT_SIZE])
{
    double amount = (double)ns;
    size_t unit = 0;
    for (; unit < 3 && amount >= 1000; unit++)
        amount /= 1000;
    snprintf(text, DURATION_TEXT_SIZE, amount < 1000 ? "%.4g %s" : "%.0f %s", amount,
             unit_names[unit]);
    return text;
}

const char *format_exact_duration(uint64_t ns, char text[DURATION_TEXT_SIZE])
{
    size_t unit = 0;
    for (; unit < 3 && ns % 1000 == 0; unit++)
        ns /= 1000;
    snprintf(text, DURATION_TEXT_SIZE, "%" PRIu64 "%s", ns, unit_names[unit]);
    return text;
}

uint64_t monotonic_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * NS_PER_S + (uint64_t)now.tv_nsec;
}

int ms_until(uint64_t deadline_ns)
{
    uint64_t now_ns = monotonic_ns();
    uint64_t ms = deadline_ns > now_ns ? (deadline_ns - now_ns) / NS_PER_MS + 1 : 0;
    return ms < INT_MAX ? (int)ms : INT_MAX;
}
