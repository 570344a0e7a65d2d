#include "shifter.h"

void shifter_connect(struct shifter *shifter, struct ports *ports, const char *pins)
{
    *shifter = (struct shifter){.ports = ports,
                                .sck = ports_pin_in_list(ports, pins, 0),
                                .mosi = ports_pin_in_list(ports, pins, 1),
                                .miso = ports_pin_in_list(ports, pins, 2)};
}

/* Between the register's order and the wire's. */
static uint8_t reorder(const struct shifter *shifter, uint8_t byte)
{
    if (!shifter->format.low_bit_first)
        return byte;
    uint8_t reversed = 0;
    for (int bit = 0; bit < 8; bit++)
        reversed = (uint8_t)(reversed << 1 | (byte >> bit & 1));
    return reversed;
}

avr_cycle_count_t shifter_begin(struct shifter *shifter, avr_cycle_count_t when, uint8_t byte,
                                struct spi_format format)
{
    const struct outside *outside = &shifter->ports->outside;
    shifter->busy = true;
    shifter->format = format;
    shifter->began = when;
    shifter->sent = reorder(shifter, byte);
    shifter->received = pin_is_high(shifter->miso) ? 0xFF : 0;
    outside->byte_began(outside->context, shifter);
    return when + 8 * format.cycles_per_bit;
}

uint8_t shifter_end(struct shifter *shifter)
{
    const struct outside *outside = &shifter->ports->outside;
    outside->byte_ended(outside->context, shifter);
    shifter->busy = false;
    return reorder(shifter, shifter->received);
}

void shifter_lose_byte(struct shifter *shifter)
{
    const struct outside *outside = &shifter->ports->outside;
    outside->byte_lost(outside->context, shifter);
}
