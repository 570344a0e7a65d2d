/* What the firmware sends on its UARTs, on standard output. */
#ifndef VTFT_AVR_CONSOLE_H
#define VTFT_AVR_CONSOLE_H

#include <sim_avr.h>
#include <stdbool.h>
#include <stdio.h>

struct console {
    FILE *out;
    bool used;
};

/* simavr prints remarks of its own on standard output. Called first, this sends them nowhere. */
bool console_open(struct console *console);
void console_connect(struct console *console, avr_t *avr);
bool console_flush(struct console *console);

#endif
