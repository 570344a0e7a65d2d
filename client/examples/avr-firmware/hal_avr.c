/* The hardware layer on an ATmega328P, for a display on the SPI pins whose ID pin is low. */
#include "hal.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/delay.h>

enum { RESET = _BV(PB1), CHIP_SELECT = _BV(PB2), DATA_OUT = _BV(PB3), CLOCK = _BV(PB5) };

/* 01110, then ID, RS and R/W. */
enum { START_INDEX = 0x70, START_DATA = 0x72 };

void hal_start(void)
{
    /* High before they become outputs, so that neither line glitches low. */
    PORTB |= RESET | CHIP_SELECT;
    DDRB |= RESET | CHIP_SELECT | DATA_OUT | CLOCK;
    /* Mode 3 at half the CPU's clock: 125 ns at 16 MHz, where the chip needs 76. */
    SPCR = _BV(SPE) | _BV(MSTR) | _BV(CPOL) | _BV(CPHA);
    SPSR = _BV(SPI2X);
}

int hal_finish(void)
{
    cli();
    sleep_mode();
    return 0;
}

void hal_hold_reset(bool held)
{
    if (held)
        PORTB &= (uint8_t)~RESET;
    else
        PORTB |= RESET;
}

void hal_delay_ms(uint16_t ms)
{
    while (ms--)
        _delay_ms(1);
}

static void send(uint8_t byte)
{
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
}

static void write_words(uint8_t start, const uint16_t *words, size_t count)
{
    PORTB &= (uint8_t)~CHIP_SELECT;
    send(start);
    for (size_t i = 0; i < count; i++) {
        send((uint8_t)(words[i] >> 8));
        send((uint8_t)words[i]);
    }
    PORTB |= CHIP_SELECT;
}

void hal_write_index(uint16_t index)
{
    write_words(START_INDEX, &index, 1);
}

void hal_write_data(const uint16_t *words, size_t count)
{
    write_words(START_DATA, words, count);
}
