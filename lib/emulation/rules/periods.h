/* Clocks and pulses against their ratings. */
#ifndef VTFT_LIB_RULES_PERIODS_H
#define VTFT_LIB_RULES_PERIODS_H

#include "chips/scan.h"
#include "rules/findings.h"

/* `subject` tells a board's periods apart. A maximum of 0 is none. */
void check_period(struct findings *findings, uint32_t subject, const char *what, double ns,
                  struct range rated_ns);

void check_oscillator(struct findings *findings, const struct chipset *chips);

/* For when the display is on. */
void check_line_clock(struct findings *findings, const struct chipset *chips);

#endif
