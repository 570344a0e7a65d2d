#include "spi_unit.h"

#include "interrupts.h"

enum { SPE = 0x40, DORD = 0x20, MSTR = 0x10, CPOL = 0x08, CPHA = 0x04, SPR = 0x03 };
enum { WCOL = 0x40, SPI2X = 0x01 };

static uint8_t control(const struct spi_unit *spi)
{
    return spi->unit->io.avr->data[spi->unit->r_spcr];
}

static uint8_t *status(const struct spi_unit *spi)
{
    return &spi->unit->io.avr->data[spi->unit->r_spsr];
}

static struct spi_format format(const struct spi_unit *spi)
{
    static const unsigned dividers[] = {4, 16, 64, 128};
    return (struct spi_format){dividers[control(spi) & SPR] >> (*status(spi) & SPI2X),
                               control(spi) & CPOL, control(spi) & CPHA, control(spi) & DORD};
}

static avr_cycle_count_t on_byte_sent(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct spi_unit *spi = context;
    (void)when;
    avr->data[spi->unit->r_spdr] = shifter_end(&spi->shifter);
    interrupt_flag(avr, &spi->unit->spi, true);
    return 0;
}

/* The part also wants SPSR read first, which firmware that cares for the flags does. */
static void clear_flags(avr_t *avr, const struct spi_unit *spi)
{
    interrupt_flag(avr, &spi->unit->spi, false);
    *status(spi) &= SPI2X;
}

static void on_data_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct spi_unit *spi = context;
    (void)address;
    clear_flags(avr, spi);
    if (spi->shifter.busy) {
        *status(spi) |= WCOL;
        shifter_lose_byte(&spi->shifter);
    } else if (spi->shifter.enabled) {
        core_schedule(avr, shifter_begin(&spi->shifter, avr->cycle, value, format(spi)),
                      on_byte_sent, spi);
    }
}

static uint8_t on_data_read(avr_t *avr, avr_io_addr_t address, void *context)
{
    clear_flags(avr, context);
    return avr->data[address];
}

static void on_status_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    avr->data[address] = overlay(avr->data[address], SPI2X, value);
}

static void follow_control(void *context)
{
    struct spi_unit *spi = context;
    spi->shifter.enabled = (control(spi) & (SPE | MSTR)) == (SPE | MSTR);
}

static void reset(void *context)
{
    struct spi_unit *spi = context;
    spi->shifter.enabled = spi->shifter.busy = false;
}

void spi_unit_connect(struct spi_unit *spi, struct ports *ports, const struct family *family)
{
    avr_t *avr = ports->avr;
    spi->unit = core_unit(avr->io_port, "spi");
    shifter_connect(&spi->shifter, ports, family->spi_pins);
    if (!spi->unit)
        return;
    register_serve(avr, spi->unit->r_spdr, on_data_read, on_data_write, spi);
    register_serve(avr, spi->unit->r_spsr, NULL, on_status_write, spi);
    register_watch(avr, spi->unit->r_spcr, follow_control, spi);
    core_on_reset(avr, reset, spi);
}
