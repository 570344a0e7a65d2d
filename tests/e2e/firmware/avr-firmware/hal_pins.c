/* The example driver's hardware layer on plain pins: bit-banged SPI in mode SPI_MODE, or without
 * that the 8-bit parallel bus. */
#include "hal.h"
#include "wires.h"

#include <avr/sleep.h>
#include <util/delay.h>

void hal_start(void)
{
    /* The wrong way round on purpose, as much firmware has it: every line glitches low. */
    DDRC = CS | RESET | SCK | MOSI | RD;
    PORTC = CS | RESET | SCK | RD;
    DDRD = 0xFF;
}

int hal_finish(void)
{
    sleep_mode();
    return 0;
}

void hal_hold_reset(bool held)
{
    set(RESET, !held);
}

void hal_delay_ms(uint16_t ms)
{
    while (ms--)
        _delay_ms(1);
}

#ifdef SPI_MODE

static void send(uint8_t byte)
{
    for (uint8_t bit = 0x80; bit; bit >>= 1) {
        set(SCK, false);
        set(MOSI, byte & bit);
        set(SCK, true);
    }
    set(SCK, SPI_MODE == 3);
}

static void begin(bool rs)
{
    set(SCK, SPI_MODE == 3);
    set(CS, false);
    send(rs ? 0x72 : 0x70);
}

#else

static void send(uint8_t byte)
{
    PORTD = byte;
    set(WR, false);
    set(WR, true);
}

static void begin(bool rs)
{
    set(RS, rs);
    set(CS, false);
}

#endif

static void write_words(bool rs, const uint16_t *words, size_t count)
{
    begin(rs);
    for (size_t i = 0; i < count; i++) {
        send((uint8_t)(words[i] >> 8));
        send((uint8_t)words[i]);
    }
    set(CS, true);
}

void hal_write_index(uint16_t index)
{
    write_words(false, &index, 1);
}

void hal_write_data(const uint16_t *words, size_t count)
{
    write_words(true, words, count);
}
