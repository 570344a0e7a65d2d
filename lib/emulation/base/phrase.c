#include "base/phrase.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct phrase phrase_of(const char *format, ...)
{
    struct phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

void phrase_append(struct phrase *phrase, const char *format, ...)
{
    size_t length = strlen(phrase->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase->text + length, sizeof phrase->text - length, format, arguments);
    va_end(arguments);
}

struct phrase phrase_of_duration(double ns)
{
    static const char *const units[] = {"ns", "us", "ms", "s"};
    size_t unit = 0;
    for (; ns >= 999.5 && unit + 1 < COUNT_OF(units); unit++)
        ns /= 1000;
    return phrase_of("%.3g %s", ns, units[unit]);
}

/* What the last of the three digits of a duration stands for. */
static uint64_t last_digit_ns(uint64_t ns)
{
    uint64_t digit_ns = 1;
    while (ns / digit_ns >= 1000)
        digit_ns *= 10;
    return digit_ns;
}

struct phrase phrase_of_time_waited(uint64_t ns)
{
    return phrase_of_duration((double)(ns - ns % last_digit_ns(ns)));
}

struct phrase phrase_of_time_needed(uint64_t ns)
{
    return phrase_of_time_waited(ns + last_digit_ns(ns) - 1);
}

struct phrase phrase_of_bits(unsigned value, unsigned width)
{
    struct phrase phrase = {""};
    for (unsigned i = 0; i < width; i++)
        phrase.text[i] = value >> (width - 1 - i) & 1 ? '1' : '0';
    return phrase;
}

struct phrase phrase_of_names(const char *const *names, size_t count)
{
    struct phrase phrase = {""};
    for (size_t i = 0; i < count; i++)
        phrase_append(&phrase, "%s%s", i ? ", " : "", names[i]);
    return phrase;
}

struct phrase phrase_of_input(const char *text, size_t length)
{
    enum { LONGEST = 40 };
    struct phrase phrase = {""};
    for (size_t i = 0; i < length && i < LONGEST; i++)
        phrase.text[i] = text[i] >= ' ' && text[i] <= '~' ? text[i] : '?';
    if (length > LONGEST)
        phrase_append(&phrase, "...");
    return phrase;
}

bool refuse(struct refusal *why, const char *format, ...)
{
    why->out_of_memory = false;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why->text, sizeof why->text, format, arguments);
    va_end(arguments);
    return false;
}
