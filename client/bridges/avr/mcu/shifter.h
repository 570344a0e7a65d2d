/* What the SPI unit and a USART as SPI master have in common: a byte on its way over three pins. */
#ifndef VTFT_AVR_SHIFTER_H
#define VTFT_AVR_SHIFTER_H

#include "ports.h"

struct spi_format {
    unsigned cycles_per_bit;
    bool idles_high, samples_late; /* CPOL and CPHA */
    bool low_bit_first;
};

struct shifter {
    struct ports *ports;
    struct pin sck, mosi, miso; /* none if this unit cannot be a master */
    bool is_usart;              /* which drives MOSI whatever DDRx holds */
    bool enabled;               /* so its pins do not follow PORTx */

    bool busy;
    struct spi_format format;
    avr_cycle_count_t began;
    uint8_t sent, received; /* the first bit on the wire is the top one */
};

/* `pins` is one of a family's lists. */
void shifter_connect(struct shifter *shifter, struct ports *ports, const char *pins);

/* Returns when the byte ends. */
avr_cycle_count_t shifter_begin(struct shifter *shifter, avr_cycle_count_t when, uint8_t byte,
                                struct spi_format format);
/* Returns the byte that came back. */
uint8_t shifter_end(struct shifter *shifter);
void shifter_lose_byte(struct shifter *shifter);

#endif
