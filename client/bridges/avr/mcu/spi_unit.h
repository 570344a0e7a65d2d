/* The part's SPI unit, as a master. It takes the place of simavr's, whose every byte lasts 100 us
 * whatever the divider. */
#ifndef VTFT_AVR_SPI_UNIT_H
#define VTFT_AVR_SPI_UNIT_H

#include <avr_spi.h>

#include "bus.h"

struct spi_unit {
    avr_spi_t *spi;
    struct bus *bus;
    uint8_t sending, received;
    /* As they were when the byte began: */
    avr_cycle_count_t began;
    bool selected;
    uint64_t selections;
};

/* Does nothing if the part has no such unit. */
void spi_unit_connect(struct spi_unit *unit, avr_t *avr, struct bus *bus);

#endif
