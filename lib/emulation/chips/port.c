#include "chips/port.h"

void port_reset(struct port *port)
{
    *port = (struct port){.width = port->width, .spi_id = port->spi_id, .selected = port->selected};
}

void port_select(struct port *port, bool selected)
{
    if (port_is_spi(port) && !selected)
        port_reset(port);
    port->selected = selected;
}

/* Four index transfers of 0 in a row make the next transfer an upper half. */
static void watch_for_resynchronisation(struct port *port, bool rs, uint32_t transfer)
{
    bool is_zero = !rs && transfer >> (port_bits(port) - 8) == 0;
    port->zero_count = is_zero ? port->zero_count + 1 : 0;
    if (port->zero_count == 4)
        port_reset(port);
}

bool port_write(struct port *port, bool rs, uint32_t transfer, uint32_t *lines)
{
    if (port_halves(port) == 1) {
        *lines = transfer;
        return true;
    }
    bool completes = port->mid_word;
    *lines = (uint32_t)port->half << port_bits(port) | transfer;

    port->mid_word = !completes;
    port->half = completes ? 0 : (uint16_t)transfer;
    port->rs = rs;
    port->reading = false;
    if (!port_is_spi(port))
        watch_for_resynchronisation(port, rs, transfer);
    return completes;
}

uint32_t port_read_first(struct port *port, bool rs, uint16_t word)
{
    uint32_t lines = port_lines_of(port, word);
    if (port_halves(port) == 1)
        return lines;
    port->mid_word = true;
    port->rs = rs;
    port->reading = true;
    port->spi_owes_word = false;
    port->zero_count = 0;
    port->half = (uint16_t)(lines & ((1U << port_bits(port)) - 1));
    return lines >> port_bits(port);
}

uint32_t port_read_rest(struct port *port)
{
    uint32_t transfer = port->half;
    port->mid_word = false;
    port->zero_count = 0;
    port->half = 0;
    return transfer;
}

bool port_start_transaction(struct port *port, uint8_t start_byte, bool ram_is_selected)
{
    port->rs = start_byte & SPI_RS;
    port->reading = start_byte & SPI_READ;
    if (start_byte != port_start_byte(port, port->rs, port->reading)) {
        port->spi_phase = SPI_IGNORING;
        return false;
    }
    port->spi_phase = port->reading ? SPI_READING : SPI_WRITING;
    port->spi_owes_word = port->reading;
    /* Five invalid bytes precede RAM data (the text says four, its figure five). The last two of
     * them are the stale word in the read latch. */
    if (port->reading)
        port->spi_dummies = port->rs && ram_is_selected ? 3 : 1;
    return true;
}

void port_archive(struct port *port, struct archive *archive)
{
    archive_section(archive, phrase_of("port"));
    ARCHIVE_NUMBER(archive, "selected", port->selected, true);
    ARCHIVE_NUMBER(archive, "mid_word", port->mid_word, port_halves(port) == 2);
    if (port->mid_word || port_is_spi(port)) {
        ARCHIVE_NUMBER(archive, "rs", port->rs, true);
        ARCHIVE_NUMBER(archive, "reading", port->reading, true);
    }
    ARCHIVE_NUMBER(archive, "half", port->half, smaller(UINT16_MAX, (1U << port_bits(port)) - 1));
    ARCHIVE_NUMBER(archive, "zero_count", port->zero_count, 3);
    ARCHIVE_NUMBER(archive, "spi_phase", port->spi_phase, SPI_READING);
    ARCHIVE_NUMBER(archive, "spi_dummies", port->spi_dummies, 3);
    if (archive_since(archive, 2))
        ARCHIVE_NUMBER(archive, "spi_owes_word", port->spi_owes_word,
                       port->spi_phase == SPI_READING);
}
