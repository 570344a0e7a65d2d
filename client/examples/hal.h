/* All that the driver needs from the hardware. hal_vtft.c provides it on a PC, and
 * avr-firmware/hal_avr.c on an ATmega328P. */
#ifndef EXAMPLE_HAL_H
#define EXAMPLE_HAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void hal_start(void);
/* Returns main()'s result, where there is anyone to return to. */
int hal_finish(void);

void hal_hold_reset(bool held);
void hal_delay_ms(uint16_t ms);
void hal_write_index(uint16_t index);
void hal_write_data(const uint16_t *words, size_t count);

#endif
