/* The order and the waits of the reset, oscillator, power, standby and display flows, and of those
 * into 8-colour mode and partial display.
 *
 * The datasheet's power figure is garbled and drivers read it in two ways; these rules ask only
 * what both readings share. The gate chips' figures are lost, and are assumed to be the same. */
#ifndef VTFT_LIB_RULES_FLOWS_H
#define VTFT_LIB_RULES_FLOWS_H

#include "chips/scan.h"
#include "rules/findings.h"

/* How far along the flows the registers are. Of a gate chip's fields, what it has been sent counts,
 * and not the source driver's copy. */
struct stage {
    bool running, ap, step_up_1, vcomg, pon;
    bool sleep, standby;
    bool gon, dte;
    unsigned d;
    bool eight_colours, gates_shut_outside_screens;
    struct screens screens;
};

/* What the flows' waits count from. They are saved by position: add at the end. */
enum milestone {
    AT_SUPPLIES_ON,
    AT_RESET_LOW,
    AT_RESET_OUT_OF_STANDBY,
    AT_OSCILLATOR_START,
    AT_STEP_UP_START,
    AT_PON_SET,
    AT_NEGATIVE_RAILS_HALT,
    AT_DISPLAY_OPERATES,
    AT_SOURCES_ON,
    AT_SOURCES_OFF,
    AT_DTE_CLEARED,
    AT_COLOURS_SWITCHED,
    AT_SCREENS_SHRUNK,
    MILESTONE_COUNT
};

struct flows {
    const struct chipset *chips;
    struct findings *findings;

    struct stage stage;
    uint64_t reached_ns[MILESTONE_COUNT]; /* or NEVER */
    bool owes_reset;
    bool oscillator_halted;
    uint64_t quiet_until_ns; /* no access after this time can be too early */
};

void flows_init(struct flows *flows, const struct chipset *chips, struct findings *findings);

/* Each is called once the chips have acted. */
void flows_supplies_switched(struct flows *flows);
void flows_reset_moved(struct flows *flows);
void flows_oscillator_started(struct flows *flows);
void flows_registers_changed(struct flows *flows);

static inline bool flows_are_quiet(const struct flows *flows)
{
    return flows->findings->clock->now_ns < flows->quiet_until_ns;
}

/* Only needed while flows_are_quiet(). */
void flows_check_access(struct flows *flows, bool is_instruction);

void flows_archive(struct flows *flows, struct archive *archive);

#endif
