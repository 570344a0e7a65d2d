/* What the firmware did with its outputs, whatever the flags say is wired to them; and which flags
 * that suggests. */
#ifndef VTFT_AVR_PIN_LOG_H
#define VTFT_AVR_PIN_LOG_H

#include "wiring.h"

/* Enough for a driver's first commands, even bit by bit. */
enum { PIN_LOG_LENGTH = 8192 };

/* All zeros is an empty log. */
struct pin_log {
    uint8_t ever_low[PORT_COUNT], ever_high[PORT_COUNT];
    struct moment {
        uint8_t low[PORT_COUNT], high[PORT_COUNT];
        const struct shifter *master; /* which began a byte; or NULL */
    } now, moments[PIN_LOG_LENGTH];
    size_t count;
};

void pin_log_port(struct pin_log *log, const struct port *port);
void pin_log_byte(struct pin_log *log, const struct shifter *master);

/* It has been both low and high. */
bool pin_log_toggled(const struct pin_log *log, struct pin pin);

/* Fills in those of the `wires` that can be told; all of them must be none. */
void pin_log_guess(const struct pin_log *log, struct ports *ports, struct pin wires[WIRE_COUNT]);

#endif
