/* What only the whole of a run shows. */
#ifndef VTFT_AVR_REVIEW_H
#define VTFT_AVR_REVIEW_H

#include "bus.h"
#include "cpu.h"

/* Warns if the flags do not seem to be how the firmware is wired. */
void review_wiring(struct bus *bus);

/* When the time is up: warns if the firmware was still setting up or drawing. To tell, it cuts the
 * link and lets the CPU run on for a while. */
void review_ending(struct bus *bus, struct cpu *cpu);

#endif
