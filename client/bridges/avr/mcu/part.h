/* The microcontrollers that simavr has. */
#ifndef VTFT_AVR_PART_H
#define VTFT_AVR_PART_H

#include <sim_avr.h>

/* Letter case does not count. Parts that differ only electrically are one kind. NULL if unknown. */
const avr_kind_t *part_find(const char *name);
/* Says that there is no such part, and which there are. */
void part_refuse(const char *name);

/* The names of the pins that the SPI unit takes over; all NULL if the part has no such unit. */
struct spi_pins {
    const char *sck, *mosi, *miso;
};

struct spi_pins part_spi_pins(const avr_kind_t *kind);

/* The first peripheral of a kind, such as "uart", from `io` on. NULL if there is none. */
void *part_peripheral(avr_io_t *io, const char *kind);

#endif
