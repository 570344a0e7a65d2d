/* Clock and sample rates, as people and their tools write them. */
#ifndef VTFT_CLIENT_TEXT_FREQUENCY_H
#define VTFT_CLIENT_TEXT_FREQUENCY_H

#include <stdbool.h>

/* 16000000, 16000000UL, 16e6, 16M or 16 MHz, in any letter case; from 1 Hz to 1 THz. */
bool parse_frequency(const char *text, double *hz);

#endif
