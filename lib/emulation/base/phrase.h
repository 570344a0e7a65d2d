/* Pieces of sentences. They are returned by value, to be used as printf arguments: phrase.text. */
#ifndef VTFT_LIB_BASE_PHRASE_H
#define VTFT_LIB_BASE_PHRASE_H

#include "base/base.h"
#include "base/readings.h"

struct phrase {
    char text[128];
};

struct phrase phrase_of(const char *format, ...) PRINTF_LIKE(1);
void phrase_append(struct phrase *phrase, const char *format, ...) PRINTF_LIKE(2);

/* "2.5 ms" */
struct phrase phrase_of_duration(double ns);
/* The same, rounded the way that keeps a sentence true: what was waited down, what is needed up. */
struct phrase phrase_of_time_waited(uint64_t ns);
struct phrase phrase_of_time_needed(uint64_t ns);

/* The fastest clock, to print with "%.4g MHz", whose period is no shorter than this. */
static inline double mhz_within(uint64_t period_ps)
{
    uint64_t hundredths = 100000000 / period_ps;
    return (double)hundredths / 100;
}

/* "0110", as the datasheets write a field's codes. */
struct phrase phrase_of_bits(unsigned value, unsigned width);
/* "A, B, C" */
struct phrase phrase_of_names(const char *const *names, size_t count);
/* Someone's text, cut short and with anything unprintable replaced. */
struct phrase phrase_of_input(const char *text, size_t length);

/* Always false, for `return refuse(...)`. */
bool refuse(struct refusal *why, const char *format, ...) PRINTF_LIKE(2);

#endif
