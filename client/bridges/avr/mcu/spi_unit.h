/* The SPI unit, as a master. */
#ifndef VTFT_AVR_SPI_UNIT_H
#define VTFT_AVR_SPI_UNIT_H

#include <avr_spi.h>

#include "shifter.h"

struct spi_unit {
    avr_spi_t *unit; /* NULL if the part has none */
    struct shifter shifter;
};

void spi_unit_connect(struct spi_unit *spi, struct ports *ports, const struct family *family);

#endif
