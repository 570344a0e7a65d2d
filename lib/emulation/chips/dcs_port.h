/* A DCS chip's pins: how clocks make up words, and how an answer goes out. */
#ifndef VTFT_LIB_CHIPS_DCS_PORT_H
#define VTFT_LIB_CHIPS_DCS_PORT_H

#include "chips/dcs.h"

/* The progress of a read. On a parallel bus, a strobe counts for the bits that it carries. */
struct dcs_answer {
    bool is_open; /* SPI clocks belong to it, whatever D/C and MOSI are */
    uint8_t dummy_bits;
    uint16_t length_bits; /* 0 for RAM, which has no end */
    uint64_t clocked_bits;
    uint8_t byte; /* on its way out */
};

struct dcs_port {
    unsigned width; /* of a parallel bus; 0 for SPI */
    bool three_wire;

    bool selected;
    uint8_t bit_count; /* of a word on its way in */
    uint16_t bits;
    struct dcs_answer answer;
    uint8_t peek; /* D9h's parameter, until the next command */
};

/* What one transfer of pixels carries. */
static inline unsigned dcs_port_pixel_width(const struct dcs_port *port)
{
    return port->width == 16 ? 16 : 8;
}

/* For when the chip has taken a command. */
void dcs_port_prepare_answer(struct dcs_port *port, struct dcs *chip);
/* Forgets a word and an answer that are under way. */
void dcs_port_abandon(struct dcs_port *port);

/* One SPI clock. Returns true with a whole word: a byte, and on three wires D/C above it. */
bool dcs_port_clock_in(struct dcs_port *port, bool mosi, uint16_t *word);
/* One SPI clock of an open answer. Returns MISO. */
bool dcs_port_clock_out(struct dcs_port *port, struct dcs *chip);
uint16_t dcs_port_read_strobe(struct dcs_port *port, struct dcs *chip);

void dcs_port_archive(struct dcs_port *port, struct archive *archive);

#endif
