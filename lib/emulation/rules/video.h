/* Rules for the column drivers, which have no registers: straps, lines, timing and references. */
#ifndef VTFT_LIB_RULES_VIDEO_H
#define VTFT_LIB_RULES_VIDEO_H

#include "chips/hd66330t.h"
#include "rules/periods.h"

/* `effect` finishes "..., which ...". */
void check_strap(struct findings *findings, unsigned pin, const char *name, bool level, bool needed,
                 const char *effect);

/* Counts of dot clocks. */
void check_line_length(struct findings *findings, unsigned row, size_t count, size_t needed);

void check_line_fits(struct findings *findings, double clock_count, double clock_ns,
                     uint32_t period_ns);

/* The row's gate closed, or the traffic ended, before CL4 fell. */
void report_first_phase_kept(struct findings *findings, unsigned pin, unsigned row);

void report_repeated_polarity(struct findings *findings, unsigned row, const char *remedy);

void check_references(struct findings *findings, const double volts[HD66330T_REFERENCES],
                      double vcc);

#endif
