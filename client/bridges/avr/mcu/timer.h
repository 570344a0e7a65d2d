/* A timer/counter's registers, clock, flags and pins. It counts only when it is looked at, or when
 * it is due to set a flag that is clear or to move a pin. */
#ifndef VTFT_AVR_TIMER_H
#define VTFT_AVR_TIMER_H

#include <avr_timer.h>

#include "counter.h"
#include "ports.h"

enum timer_clock { CLOCK_NONE, CLOCK_CPU, CLOCK_CRYSTAL, CLOCK_PIN_FALLING, CLOCK_PIN_RISING };

struct timer {
    avr_t *avr;
    avr_timer_t *unit;
    avr_int_vector_t *flags[FLAG_COUNT];
    struct pin outputs[CHANNEL_COUNT], clock_pin, capture_pin;

    struct counter counter;
    enum timer_clock clock;
    unsigned prescaler_bits;
    bool is_asleep;
    uint64_t counted;  /* the ticks since cycle 0 that the counter has had */
    unsigned awaited;  /* the signals that have an event */
    uint8_t driven;    /* a bit for each output that stands in for its port */
    uint8_t high_byte; /* the datasheet's TEMP */
};

void timer_connect(struct timer *timer, avr_timer_t *unit, struct ports *ports);

/* Stops its clock, whichever that is, or starts it again. */
void timer_set_asleep(struct timer *timer, bool asleep);

#endif
