/* What can go wrong in the flows, and the words for it. flows.c decides when each applies. */
#ifndef VTFT_LIB_RULES_FLOW_MISTAKES_H
#define VTFT_LIB_RULES_FLOW_MISTAKES_H

#include "rules/flows.h"

#define OSCILLATOR_SETTLE_NS (10 * MS_NS)

/* The values are findings' subjects, and so part of a saved display: add at the end. */
enum wait {
    WAIT_RESET_PULSE,
    WAIT_AFTER_SUPPLIES,
    WAIT_AFTER_RESET,
    WAIT_AFTER_OSCILLATOR,
    WAIT_FOR_PON,
    WAIT_FOR_DISPLAY,
    WAIT_FOR_GON,
    WAIT_FOR_DTE,
    WAIT_TO_CLEAR_DTE,
    WAIT_TO_CLEAR_GON,
    WAIT_TO_CLEAR_AP,
    WAIT_AFTER_CL,
    WAIT_FOR_PT,
    WAIT_COUNT
};

/* Subjects too: add at the end. */
enum misstep {
    NO_RESET,
    VCOMG_BEFORE_AP,
    PON_BEFORE_AP,
    VCOMG_AFTER_PON,
    GON_BEFORE_SCAN,
    SOURCES_BEFORE_GON,
    DTE_BEFORE_SOURCES,
    DTE_CLEARED_FIRST,
    GON_CLEARED_FIRST,
    HALTED_WITH_DISPLAY_ON,
    PON_CLEARED_FIRST,
    AP_CLEARED_FIRST,
    SUPPLIES_CUT,
    STANDBY_TOO_SOON,
    SLEEP_TOO_SOON,
    WOKEN_WITHOUT_OSCILLATOR,
    GON_NOT_TRANSFERRED,
    EQUALISING_AT_DISPLAY_OFF,
    CL_WITH_DISPLAY_ON,
    PT_BEFORE_SCREENS,
};

/* Reports the wait if it has begun and is not over. */
void check_wait(struct flows *flows, enum wait wait);
void report_misstep(struct flows *flows, enum misstep misstep);

#endif
