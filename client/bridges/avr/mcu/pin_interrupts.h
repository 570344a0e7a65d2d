/* The external interrupts INTn, and the pin-change interrupts. */
#ifndef VTFT_AVR_PIN_INTERRUPTS_H
#define VTFT_AVR_PIN_INTERRUPTS_H

#include <avr_extint.h>

#include "ports.h"

struct pin_interrupts {
    struct external_interrupt {
        avr_t *avr;
        struct pin pin;
        avr_regbit_t *sense;
        avr_int_vector_t *vector;
    } external[EXTINT_COUNT];
};

void pin_interrupts_connect(struct pin_interrupts *interrupts, struct ports *ports);

#endif
