/* Turns the pins' changes into the display's transfers, and drives the pins that it reads on.
 * A floating control line counts as inactive, as if the board pulled it up. */
#ifndef VTFT_AVR_BUS_H
#define VTFT_AVR_BUS_H

#include <avr_spi.h>

#include "link.h"
#include "wiring.h"

enum mistake {
    MISTAKE_BYTE_CUT,
    MISTAKE_COLLISION,
    MISTAKE_SPI_MODE,
    MISTAKE_SPI_PINS_ARE_INPUTS,
    MISTAKE_DATA_PINS_ARE_INPUTS,
    MISTAKE_CONTENTION,
    MISTAKE_COUNT
};

/* An active-low strobe. A pin that has just become an output, still low from reset, is not one. */
struct strobe {
    bool set_up, active;
};

struct bus {
    const struct wiring *wiring;
    const avr_spi_t *spi; /* NULL if the part has no SPI unit */
    struct link link;
    bool in_reset, selected;
    uint64_t selections;
    uint64_t releases; /* of chip select, after a transfer */
    unsigned mistakes; /* a bit for each that has been reported */

    struct {

        bool clock_low;
        bool started, reading; /* the start byte has gone, and asked for a read */
        unsigned bits;
        uint8_t sent, reply;
        bool fetched; /* `reply` is the present byte's */
        bool miso;    /* since the last rising edge */
        avr_cycle_count_t began;
    } serial;

    struct strobe wr, rd;
    uint32_t lines; /* what the display drives while RD is low */
};

void bus_connect(struct bus *bus, const struct wiring *wiring, struct ports *ports, vtft *display);

/* The unit then drives its SCK and MOSI pins, whatever PORTx holds. */
bool bus_unit_is_master(const struct bus *bus);

/* Warns of a mistake that the display cannot see, the first time. */
void bus_report(struct bus *bus, enum mistake mistake);

/* After the run: says so if the wiring looks wrong. True if there was anything to warn of. */
bool bus_review(const struct bus *bus, const struct ports *ports);

#endif
