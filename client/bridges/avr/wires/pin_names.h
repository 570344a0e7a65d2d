/* Pins as people name them: PB2 on any part, and 10 or A2 on an Arduino. */
#ifndef VTFT_AVR_PIN_NAMES_H
#define VTFT_AVR_PIN_NAMES_H

#include "mcu.h"

struct arduino {
    const char *name, *mcu;
    uint32_t clock_hz;
    unsigned first_analog, analog_count; /* A0 is the pin numbered first_analog */
    const char *pins;                    /* by number */
};

/* For a flag whose member is a const struct arduino *. */
const char *take_arduino(const char *text, void *member);

struct pin_names {
    struct mcu *mcu;
    const struct arduino *arduino; /* or NULL */
};

/* One pin; or all eight of PORTB, PB or B; or none. ADC6 may be a pin that is on no port. */
struct pin pins_named(const struct pin_names *names, const char *text, size_t length);

enum { PIN_NAME_SIZE = 4, PIN_HINT_SIZE = 128 };

/* These return `text`. The second says which names there are, to follow a semicolon. */
const char *pin_name(const struct pin_names *names, struct pin pin, char text[PIN_NAME_SIZE]);
const char *pin_names_hint(const struct pin_names *names, char text[PIN_HINT_SIZE]);

#endif
