/* SPI, from one of the part's masters or clocked by hand, or from both in turn. */
#ifndef VTFT_AVR_SERIAL_H
#define VTFT_AVR_SERIAL_H

#include "link.h"
#include "wiring.h"

struct serial {
    const struct wiring *wiring;
    struct link *link;
    bool selected, dc, clock_low;

    /* What the display has had, as far as it tells whether the display drives MISO. */
    struct {
        unsigned bits, value; /* of an unfinished word */
        bool started, answering;
    } frame;

    /* Bits that are clocked by hand go to the display in batches. */
    struct spi_bits batch;
    unsigned asked_count; /* the batch has gone ahead, with this many bits, to fetch `answer` */
    uint8_t answer;
    bool miso; /* since the last rising edge */

    struct shifter *in_flight; /* the master, while it sends a byte that the display is to get */
};

/* After any change of the pins. */
void serial_follow(struct serial *serial, bool selected);
/* The display's reset also restarts its count of bits. */
void serial_reset(struct serial *serial);
uint8_t serial_read_port(struct serial *serial, const struct port *port, uint8_t levels);

/* For the master that the display is wired to. */
void serial_begin_byte(struct serial *serial, struct shifter *master);
void serial_end_byte(struct serial *serial);

#endif
