/* The part's I/O pins, and what stands outside them. A whole port changes at once, and a pin can
 * float, neither of which simavr's pins can do. */
#ifndef VTFT_AVR_PORTS_H
#define VTFT_AVR_PORTS_H

#include <avr_ioport.h>

#include "core.h"
#include "part.h"

enum { PORT_COUNT = 'L' - 'A' + 1 };

struct port {
    struct ports *ports;
    const avr_ioport_t *unit; /* NULL if the part has no such port */
    struct pin_watch *watches;

    uint8_t outputs;
    uint8_t timed, timed_high;   /* a timer's level stands in for PORTx's */
    uint8_t forced, forced_high; /* from outside; an output wins */
    double forced_volts[8];

    uint8_t high;     /* driven, forced or pulled up */
    uint8_t was_high; /* before the change that is being announced */
    uint8_t was_held; /* an output or forced, likewise */
};

struct pin {
    struct port *port; /* NULL: there is none */
    uint8_t mask;
};

struct shifter;

/* Whatever the pins are wired to. Set it before the CPU runs. */
struct outside {
    void *context;
    void (*port_changed)(void *context, const struct port *port);
    /* Returns the port's `levels` as the firmware should read them. */
    uint8_t (*port_read)(void *context, const struct port *port, uint8_t levels);
    /* An SPI master's byte. Until it has ended, the outside may set what is `received`. */
    void (*byte_began)(void *context, struct shifter *shifter);
    void (*byte_ended)(void *context, struct shifter *shifter);
    /* The firmware wrote one for which the master had no room. */
    void (*byte_lost)(void *context, struct shifter *shifter);
};

struct ports {
    avr_t *avr;
    avr_regbit_t pull_up_disable;
    double supply_volts;
    struct port each[PORT_COUNT];
    struct port analog_only; /* the ADC's inputs that are on no port, by channel */
    struct outside outside;
};

void ports_connect(struct ports *ports, avr_t *avr, const struct family *family);

/* Each gives no pin if the part lacks it. */
struct pin ports_pin(struct ports *ports, char letter, unsigned bit);
struct pin ports_pin_of_bit(struct ports *ports, avr_regbit_t bit);
/* From a list like "PB5 PB3 PB4", which may be NULL. */
struct pin ports_pin_in_list(struct ports *ports, const char *list, size_t index);

/* Calls back with those of the pins in the mask that have changed level; which is none if they have
 * only begun or ceased to float. */
void pin_watch(struct pin pins, void (*on_change)(void *context, uint8_t changed), void *context);

void pin_set_by_timer(struct pin pin, bool connected, bool high);
/* Holds an input at a voltage, which is clipped to the supply. NAN lets it go. */
void pin_force(struct pin pin, double volts);
/* A floating pin has 0. */
double pin_volts(struct pin pin);

/* A floating pin is neither high nor low, though the firmware reads it as low. */
static inline bool pin_is_high(struct pin pin)
{
    return pin.port && (pin.port->high & pin.mask);
}

static inline bool pin_is_low(struct pin pin)
{
    return pin.port && ((pin.port->outputs | pin.port->forced) & ~pin.port->high & pin.mask);
}

static inline bool pin_is_output(struct pin pin)
{
    return pin.port && (pin.port->outputs & pin.mask);
}

static inline bool pin_was_high(struct pin pin)
{
    return pin.port && (pin.port->was_high & pin.mask);
}

static inline bool pin_equals(struct pin a, struct pin b)
{
    return a.port == b.port && a.mask == b.mask;
}

/* `bits` with those of `mask` taken from `others`. */
static inline uint8_t overlay(uint8_t bits, uint8_t mask, uint8_t others)
{
    return (uint8_t)((bits & ~mask) | (others & mask));
}

#endif
