/* Follows the wires as the chip would, and writes what it would have received. */
#ifndef VTFT_IMPORT_DECODER_H
#define VTFT_IMPORT_DECODER_H

#include "writer.h"

enum { SPI_LINE_BYTES = 32, PARALLEL_LINE_TRANSFERS = 12 };

struct spi {
    bool clock_low;
    bool joined_late; /* the transaction began before the capture did */
    bool split;       /* it has outgrown one `spi` line, and goes on in `shift` lines */
    uint64_t bits, began_ns, byte_began_ns, last_edge_ns;
    uint32_t shifted; /* the latest bits */
    uint8_t start;
    uint8_t line[1 + SPI_LINE_BYTES];
    size_t length;
    bool has_half; /* a word's first byte waits for its second, in case the capture ends there */
    uint8_t half;

    bool any_start_byte;
    struct tally loose_bits, too_fast;
};

struct parallel {
    bool wr_set_up, rd_set_up, enable_set_up;
    bool awaits_index;   /* until one comes, or a reset, nobody knows where data would go */
    bool maybe_mid_word; /* the capture began selected, and this is its first line */
    uint64_t dropped;
    bool rs, reading; /* of the transfers in the line */
    uint32_t line[PARALLEL_LINE_TRANSFERS];
    size_t length;
};

struct decoder {
    const struct conversion *conversion;
    struct writer writer;
    const struct bus_decoder *bus;
    unsigned data_lines;

    bool begun;
    uint64_t time_ns;
    struct levels before, now;
    uint32_t toggled; /* a bit for each wire */
    bool began_in_reset;
    uint64_t transfers;
    struct tally undefined_bits;

    struct spi spi;
    struct parallel parallel;
};

struct bus_decoder {
    void (*begin)(struct decoder *decoder);
    void (*follow)(struct decoder *decoder);
    /* Writes out the transfers so far, because another line must come between them and the next. */
    void (*break_line)(struct decoder *decoder);
    void (*finish)(struct decoder *decoder);
};

extern const struct bus_decoder spi_decoder, parallel_decoder;

bool decoder_start(struct decoder *decoder, unsigned data_lines);
void decoder_take(struct decoder *decoder, uint64_t time_ns, struct levels levels);
/* False, having said why, if the capture held no traffic. */
bool decoder_finish(struct decoder *decoder, uint64_t end_ns);

#endif
