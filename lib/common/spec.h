/* A board's spec as text, in the form that the daemon gives: "NAME key=value ...". */
#ifndef VTFT_COMMON_SPEC_H
#define VTFT_COMMON_SPEC_H

#include <stdbool.h>

bool spec_has_wall_clock(const char *spec);

/* Takes the clock option out, wherever it stands. What is left is the same hardware on the
 * default, virtual clock. */
void spec_remove_clock(char *spec);

#endif
