/* What the firmware prints, on standard output. */
#ifndef VTFT_AVR_CONSOLE_H
#define VTFT_AVR_CONSOLE_H

#include <stdbool.h>
#include <stdio.h>

#include "array.h"

struct console {
    FILE *out;
    bool used;
};

/* These have said what went wrong when they return false. */

/* simavr prints remarks of its own on standard output. Called first, this sends them nowhere. */
bool console_open(struct console *console);
/* Empties the array of bytes. */
bool console_write(struct console *console, struct array *printed);

#endif
