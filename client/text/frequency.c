#include "frequency.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool parse_frequency(const char *text, double *hz)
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
    return *hz >= 1 && *hz <= 1e12;
}
