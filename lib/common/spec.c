#include "spec.h"

#include <string.h>

#define CLOCK_OPTION " clock="

bool spec_has_wall_clock(const char *spec)
{
    return strstr(spec, CLOCK_OPTION "wall") != NULL;
}

void spec_remove_clock(char *spec)
{
    char *option = strstr(spec, CLOCK_OPTION);
    if (!option)
        return;
    const char *rest = option + 1 + strcspn(option + 1, " ");
    memmove(option, rest, strlen(rest) + 1);
}
