/* The microcontrollers that simavr has, and what it does not know of them. */
#ifndef VTFT_AVR_PART_H
#define VTFT_AVR_PART_H

#include <sim_avr.h>
#include <stdbool.h>

/* Letter case does not count. Parts that differ only electrically are one kind. NULL if unknown. */
const avr_kind_t *part_find(const char *name);
/* Says that there is no such part, and which there are. */
void part_refuse(const char *name);

/* `names` are parted by spaces. */
bool part_is_among(const avr_kind_t *kind, const char *names);

enum { MAX_USARTS = 4 };

/* Lists of pins are like "PB5 PB3 PB4", with "---" for a gap; NULL if the part has no such pins. */
struct family {
    const char *parts;
    const char *spi_pins;               /* SCK, MOSI and MISO */
    const char *usart_pins[MAX_USARTS]; /* likewise, for each USART that can be an SPI master */
    const char *adc_pins;               /* from channel 0 up */
    avr_regbit_t pull_up_disable;
    struct {
        avr_io_addr_t address;
        uint8_t enable, mode, adc_noise_reduction; /* the masks of SE, SM2..0 and SM0 */
    } sleep;
    bool power_save_needs_no_crystal; /* to keep timer 2 running */
    avr_io_addr_t usi_control;
};

const struct family *part_family(const avr_kind_t *kind);

#endif
