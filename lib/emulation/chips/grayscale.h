/* The grayscale amplifier: a resistor ladder from VREG1OUT to ground for each polarity. */
#ifndef VTFT_LIB_CHIPS_GRAYSCALE_H
#define VTFT_LIB_CHIPS_GRAYSCALE_H

#include "chips/fields.h"

enum { GRAYSCALE_LEVELS = 32 };

/* The source is above the common electrode in positive polarity, and below it in negative. */
enum polarity { POLARITY_POSITIVE, POLARITY_NEGATIVE, POLARITY_COUNT };

/* V0, the highest, to V31. */
void grayscale_levels(const struct settings *settings, enum polarity polarity, double vreg1out,
                      double volts[GRAYSCALE_LEVELS]);

#endif
