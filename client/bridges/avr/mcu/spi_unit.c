#include "spi_unit.h"

enum { SPCR_DORD = 0x20, SPCR_CPOL = 0x08, SPCR_CPHA = 0x04, SPCR_SPR = 0x03 };
enum { SPSR_WCOL = 0x40, SPSR_SPI2X = 0x01 };

static uint8_t control(const struct spi_unit *unit)
{
    return unit->spi->io.avr->data[unit->spi->r_spcr];
}

static uint8_t *status(const struct spi_unit *unit)
{
    return &unit->spi->io.avr->data[unit->spi->r_spsr];
}

static avr_cycle_count_t cycles_per_byte(const struct spi_unit *unit)
{
    static const unsigned dividers[] = {4, 16, 64, 128};
    return 8 * dividers[control(unit) & SPCR_SPR] >> (*status(unit) & SPSR_SPI2X);
}

/* Between the register's order and the display's, which is always the top bit first. */
static uint8_t reorder(const struct spi_unit *unit, uint8_t byte)
{
    if (!(control(unit) & SPCR_DORD))
        return byte;
    uint8_t reversed = 0;
    for (int bit = 0; bit < 8; bit++)
        reversed = (uint8_t)(reversed << 1 | (byte >> bit & 1));
    return reversed;
}

/* Returns what came back on MISO. */
static uint8_t deliver(const struct spi_unit *unit)
{
    struct bus *bus = unit->bus;
    const struct wiring *wiring = bus->wiring;
    bool steady = bus->selected == unit->selected && bus->selections == unit->selections;
    if (!wiring->on_spi_unit || (steady && !bus->selected))
        return 0;
    if (!steady) {
        bus_report(bus, MISTAKE_BYTE_CUT);
        return 0;
    }
    if (!pin_is_output(wiring->wires[WIRE_SCK]) || !pin_is_output(wiring->wires[WIRE_MOSI])) {
        bus_report(bus, MISTAKE_SPI_PINS_ARE_INPUTS);
        return 0;
    }
    if (!(control(unit) & SPCR_CPOL) != !(control(unit) & SPCR_CPHA))
        bus_report(bus, MISTAKE_SPI_MODE);
    uint8_t reply = link_spi(&bus->link, unit->began, reorder(unit, unit->sending));
    return wiring->spi_unit_hears_miso ? reorder(unit, reply) : 0;
}

static avr_cycle_count_t on_byte_sent(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct spi_unit *unit = context;
    (void)when;
    unit->received = deliver(unit);
    avr_raise_interrupt(avr, &unit->spi->spi);
    return 0;
}

static void clear_flags(avr_t *avr, const struct spi_unit *unit)
{
    avr_clear_interrupt(avr, &unit->spi->spi);
    *status(unit) &= SPSR_SPI2X;
}

static void on_data_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct spi_unit *unit = context;
    (void)address;
    clear_flags(avr, unit);
    if (avr_cycle_timer_status(avr, on_byte_sent, unit)) {
        *status(unit) |= SPSR_WCOL;
        if (unit->bus->selected && unit->bus->wiring->on_spi_unit)
            bus_report(unit->bus, MISTAKE_COLLISION);
    } else if (bus_unit_is_master(unit->bus)) {
        unit->sending = value;
        unit->began = avr->cycle;
        unit->selected = unit->bus->selected;
        unit->selections = unit->bus->selections;
        avr_cycle_timer_register(avr, cycles_per_byte(unit), on_byte_sent, unit);
    }
}

static uint8_t on_data_read(avr_t *avr, avr_io_addr_t address, void *context)
{
    const struct spi_unit *unit = context;
    (void)address;
    clear_flags(avr, unit);
    return unit->received;
}

void spi_unit_connect(struct spi_unit *unit, avr_t *avr, struct bus *bus)
{
    *unit = (struct spi_unit){.spi = part_peripheral(avr->io_port, "spi"), .bus = bus};
    if (!unit->spi)
        return;
    /* simavr would call both handlers, or refuse the second. */
    avr_io_addr_t data = unit->spi->r_spdr;
    avr->io[AVR_DATA_TO_IO(data)].w.c = NULL;
    avr->io[AVR_DATA_TO_IO(data)].w.param = NULL;
    avr->io[AVR_DATA_TO_IO(data)].r.c = NULL;
    avr->io[AVR_DATA_TO_IO(data)].r.param = NULL;
    avr_register_io_write(avr, data, on_data_write, unit);
    avr_register_io_read(avr, data, on_data_read, unit);
}
