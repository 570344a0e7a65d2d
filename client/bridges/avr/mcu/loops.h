/* Skips the turns of a loop that only lets time pass. It stops short of the next event, and leaves
 * the last turn to be run, so the firmware cannot tell, to the cycle. */
#ifndef VTFT_AVR_LOOPS_H
#define VTFT_AVR_LOOPS_H

#include "core.h"

/* ---- Loops that are known by their instructions: delays, and waits for a bit ---- */

bool loop_starts_at(const avr_t *avr, avr_flashaddr_t address);
/* With the CPU at the start of one. */
void loop_skip(avr_t *avr);

/* ---- Any other ----
 * A CPU that comes round to the very same state, undisturbed, will do so until the next event. The
 * state is noted at ever longer intervals, as in Brent's search for a cycle. */

struct idle_search {
    avr_cycle_count_t patience, next_note;
    avr_cycle_count_t noted_at; /* 0 if nothing is noted */
    avr_flashaddr_t pc;
    uint8_t sreg[8];
    uint8_t data[1 << 16];
};

/* Call it whenever the CPU is disturbed. */
static inline void idle_search_restart(struct idle_search *search, const avr_t *avr)
{
    enum { FIRST_PATIENCE = 128 };
    search->patience = FIRST_PATIENCE;
    search->next_note = avr->cycle + FIRST_PATIENCE;
    search->noted_at = 0;
}

/* With the CPU at a jump backwards. */
void idle_search_step(struct idle_search *search, avr_t *avr);

#endif
