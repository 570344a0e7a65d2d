/* From a DCS chip's RAM to its outputs: which row reaches which gate, when, and at what voltage. */
#ifndef VTFT_LIB_CHIPS_DCS_SCAN_H
#define VTFT_LIB_CHIPS_DCS_SCAN_H

#include "chips/dcs.h"

enum { DCS_LEVELS = 64, DCS_NO_ROW = -1 };

/* The chip is waiting for the RGB interface's clocks, which no board has. */
static inline bool dcs_awaits_video(const struct dcs *chip)
{
    return chip->settings[DCS_DM] == 1;
}

bool dcs_is_driving(const struct dcs *chip);

static inline bool dcs_reverses_sources(const struct dcs *chip)
{
    return dcs_has_changed(chip, DCS_SS);
}

static inline bool dcs_reverses_gates(const struct dcs *chip)
{
    return dcs_has_changed(chip, DCS_GS) != dcs_has_changed(chip, DCS_XGS);
}

/* The row of RAM that each gate shows, or DCS_NO_ROW. */
void dcs_scan(const struct dcs *chip, int16_t rows[DCS_ROWS_MAX]);

double dcs_line_ns(const struct dcs *chip);
double dcs_frame_ns(const struct dcs *chip);
/* Counted from the start of the frame, porches and all. 0 while asleep. */
uint16_t dcs_scan_line(const struct dcs *chip, uint64_t now_ns);

/* The source voltage of each grey level in a polarity (0 is positive), given those of the rails. */
void dcs_levels(const struct dcs *chip, unsigned polarity, const double *rails,
                double volts[DCS_LEVELS]);

#endif
