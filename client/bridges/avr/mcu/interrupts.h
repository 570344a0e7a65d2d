/* The interrupt controller. A vector asks for as long as it is `pending`, so a flag that was set
 * before its interrupt was enabled still counts, which in simavr's queue it does not. */
#ifndef VTFT_AVR_INTERRUPTS_H
#define VTFT_AVR_INTERRUPTS_H

#include "core.h"

struct interrupts {
    avr_t *avr;
    avr_int_vector_t *enabled[ARRAY_SIZE((avr_int_table_t){0}.vector)];
    size_t enabled_count;
};

/* After every unit has been connected. */
void interrupts_connect(struct interrupts *interrupts, avr_t *avr);

/* The most urgent request that is enabled, whatever I is; or NULL. */
avr_int_vector_t *interrupts_due(const struct interrupts *interrupts);
void interrupt_enter(avr_t *avr, avr_int_vector_t *vector);

/* ---- For the units ---- */

/* Sets or clears the vector's flag, and its request with it. */
void interrupt_flag(avr_t *avr, avr_int_vector_t *vector, bool set);

/* Writing a one clears the flag, and likewise the others in its register. */
void interrupt_clear_by_writing(avr_t *avr, const avr_int_vector_t *vector);
/* The flag shows a condition, so entering the handler does not clear it. */
void interrupt_hold(avr_int_vector_t *vector);
/* Calls back when the handler is entered or a one is written, with the request already gone. */
void interrupt_on_cleared(avr_int_vector_t *vector, avr_irq_notify_t notify, void *context);

#endif
