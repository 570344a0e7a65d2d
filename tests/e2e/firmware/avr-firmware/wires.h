/* The tests' own wiring, on ports C and D. SCK doubles as WR, and MOSI as RS. */
#ifndef WIRES_H
#define WIRES_H

#include <avr/io.h>
#include <stdbool.h>

enum { CS = _BV(0), RESET = _BV(1), SCK = _BV(2), MOSI = _BV(3), RD = _BV(4), MISO = _BV(5) };
enum { WR = SCK, RS = MOSI };

static inline __attribute__((always_inline)) void set(uint8_t pins, bool high)
{
    if (high)
        PORTC |= pins;
    else
        PORTC &= (uint8_t)~pins;
}

#endif
