/* What the tests' small programs start with. */
#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <avr/wdt.h>
#include <util/delay.h>

#ifdef PORTC
#include "wires.h"
#endif

static inline void print(uint16_t word)
{
#ifdef UCSR0B
    UCSR0B = _BV(TXEN0);
    for (int8_t shift = 12; shift >= -4; shift -= 4) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = shift < 0 ? '\n' : "0123456789ABCDEF"[word >> shift & 15];
    }
#endif
}

#ifdef SPCR
static inline uint8_t spi(uint8_t byte)
{
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
    return SPDR;
}

/* Chip select is PC0. */
static inline void start(uint8_t outputs, uint8_t control)
{
    PORTC = DDRC = CS;
    DDRB = outputs;
    SPCR = _BV(SPE) | _BV(MSTR) | control;
}

static inline void send(uint8_t first, uint16_t word)
{
    set(CS, 0);
    spi(first);
    spi(word >> 8);
    spi(word);
    set(CS, 1);
}

#define START(control) start(0x2C, control)
#endif
