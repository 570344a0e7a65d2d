/* The part's I/O pins, as the display sees them. simavr's own pin signals change one at a time and
 * know no floating state, so the ports' registers are watched instead. */
#ifndef VTFT_AVR_PORTS_H
#define VTFT_AVR_PORTS_H

#include <avr_ioport.h>
#include <stdbool.h>

enum { PORT_COUNT = 'L' - 'A' + 1, PIN_NAME_SIZE = 4, PIN_LIST_SIZE = PORT_COUNT * 8 * 4 + 1 };

struct port {
    struct ports *ports;
    const avr_ioport_t *unit;                        /* NULL if the part has no such port */
    avr_io_write_t write_port, write_ddr, write_pin; /* simavr's handlers */
    avr_io_read_t read_pin;

    uint8_t outputs;
    uint8_t high;     /* driven or pulled up */
    uint8_t was_high; /* before the change that is being announced */
    uint8_t ever_low, ever_high;
};

struct pin {
    const struct port *port; /* NULL: not wired */
    uint8_t mask;
};

struct ports {
    avr_io_t io; /* first, so that simavr's reset finds the rest */
    struct port each[PORT_COUNT];

    void *context;
    void (*on_change)(void *context);
    /* Lets the display drive pins: returns `levels` as the firmware should read them. */
    uint8_t (*on_read)(void *context, const struct port *port, uint8_t levels);
};

/* Set the callbacks before the CPU runs. */
void ports_connect(struct ports *ports, avr_t *avr);

/* "PB2 PB5": the outputs that have been both low and high; or "none". Returns `text`. */
const char *ports_toggled(const struct ports *ports, char text[PIN_LIST_SIZE]);

const char *pin_name(struct pin pin, char text[PIN_NAME_SIZE]);

/* A floating pin is neither high nor low. */
static inline bool pin_is_high(struct pin pin)
{
    return pin.port && (pin.port->high & pin.mask);
}

static inline bool pin_is_output(struct pin pin)
{
    return pin.port && (pin.port->outputs & pin.mask);
}

static inline bool pin_is_low(struct pin pin)
{
    return pin_is_output(pin) && !pin_is_high(pin);
}

static inline bool pin_was_high(struct pin pin)
{
    return pin.port && (pin.port->was_high & pin.mask);
}

static inline bool pin_equals(struct pin a, struct pin b)
{
    return a.port == b.port && a.mask == b.mask;
}

#endif
