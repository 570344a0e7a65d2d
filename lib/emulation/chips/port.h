/* The controller's system interface: transfers on the wires in, 16-bit words out, and back. */
#ifndef VTFT_LIB_CHIPS_PORT_H
#define VTFT_LIB_CHIPS_PORT_H

#include "base/archive.h"

enum { SPI_DEVICE_CODE = 0x70, SPI_ID = 0x04, SPI_RS = 0x02, SPI_READ = 0x01 };

/* The longest SPI clock. A parallel bus has no such limit. */
enum { SPI_SLOWEST_PS = 20000000 };

enum spi_phase { SPI_AWAITING_START, SPI_IGNORING, SPI_WRITING, SPI_READING };

struct port {
    uint8_t width; /* of the parallel bus; 0 for SPI */
    bool spi_id;

    bool selected;

    /* On a parallel bus of 8 or 9 lines and on SPI, a word goes in two halves. */
    bool mid_word;
    bool rs, reading; /* of the first half, or of the SPI transaction */
    uint16_t half;    /* the upper one of a write; the lower one of a read */
    uint8_t zero_count;

    enum spi_phase spi_phase;
    uint8_t spi_dummies;
    bool spi_owes_word; /* a read has begun, and not got past its dummy bytes */
};

static inline bool port_is_spi(const struct port *port)
{
    return port->width == 0;
}

/* These carry RGB666, and cannot read RAM. */
static inline bool port_is_wide(const struct port *port)
{
    return port->width == 9 || port->width == 18;
}

/* How many transfers make a word. */
static inline unsigned port_halves(const struct port *port)
{
    return port->width >= 16 ? 1 : 2;
}

/* The bits in one transfer. */
static inline unsigned port_bits(const struct port *port)
{
    return port_is_spi(port) ? 8 : port->width;
}

/* On the wide buses a word rides on DB17-10 and DB8-1. */
static inline uint16_t port_word_of(const struct port *port, uint32_t lines)
{
    return (uint16_t)(port_is_wide(port) ? (lines >> 10) << 8 | (lines >> 1 & 0xFF) : lines);
}

static inline uint32_t port_lines_of(const struct port *port, uint16_t word)
{
    return port_is_wide(port) ? (uint32_t)(word >> 8) << 10 | (word & 0xFFU) << 1 : word;
}

static inline uint8_t port_start_byte(const struct port *port, bool rs, bool read)
{
    return (uint8_t)(SPI_DEVICE_CODE | (port->spi_id ? SPI_ID : 0) | (rs ? SPI_RS : 0) |
                     (read ? SPI_READ : 0));
}

static inline bool port_is_mid_write(const struct port *port)
{
    return port->mid_word && !port->reading;
}

static inline bool port_is_mid_read(const struct port *port)
{
    return (port->mid_word && port->reading) || port->spi_owes_word;
}

void port_reset(struct port *port);

/* Only SPI's chip select ends a word: on a memory-mapped parallel bus it rises between the halves
 * of every one. */
void port_select(struct port *port, bool selected);

/* True if this transfer would finish a word that began as something else. The chip cannot tell,
 * and stays out of step until it is resynchronised. */
static inline bool port_would_mix_halves(const struct port *port, bool rs, bool reading)
{
    return port->mid_word && (port->rs != rs || port->reading != reading);
}

/* Takes one transfer. Returns true, with the whole word's lines, when it completes one. */
bool port_write(struct port *port, bool rs, uint32_t transfer, uint32_t *lines);

/* The transfer that sends a word, or its upper half. port_read_rest() gives the lower one. */
uint32_t port_read_first(struct port *port, bool rs, uint16_t word);
uint32_t port_read_rest(struct port *port);

/* Returns false if the start byte is another device's. */
bool port_start_transaction(struct port *port, uint8_t start_byte, bool ram_is_selected);

void port_archive(struct port *port, struct archive *archive);

#endif
