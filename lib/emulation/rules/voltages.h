/* Supplies and rails against their absolute maximums and operating ranges. */
#ifndef VTFT_LIB_RULES_VOLTAGES_H
#define VTFT_LIB_RULES_VOLTAGES_H

#include "chips/chipset.h"
#include "rules/findings.h"

/* A voltage to judge. With `chips`, a finding also names what sets `rail`. */
struct voltage {
    const char *name;
    uint32_t subject;
    double volts;
    const struct chipset *chips;
    unsigned rail;
};

void check_absolute_maximum(struct findings *findings, const struct voltage *voltage,
                            struct range rating);
/* Returns whether it is within the range. */
bool check_operating_range(struct findings *findings, const struct voltage *voltage,
                           struct range range, const char *section);

void check_rail_maximums(struct findings *findings, const struct chipset *chips);

/* For when the display is on. */
void check_rail_ranges(struct findings *findings, const struct chipset *chips);

#endif
