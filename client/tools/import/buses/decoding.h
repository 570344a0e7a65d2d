/* The state of following a bus, and the steps that every kind of bus has in common. */
#ifndef VTFT_IMPORT_DECODING_H
#define VTFT_IMPORT_DECODING_H

#include "module_guess.h"
#include "writer.h"

/* A line of 24 bytes holds whole pixels, whether they have two bytes or three. */
enum { SPI_LINE_BYTES = 32, DCS_LINE_BYTES = 24, PARALLEL_LINE_TRANSFERS = 12 };

/* What is known of a bus before it is decoded. */
struct bus {
    uint32_t wires;      /* a bit for each that was captured */
    unsigned data_lines; /* 0 for SPI */
    bool has_commands, three_wire;
    const char *board; /* NULL for an hd66773r */

    /* With commands. */
    enum dcs_chip chip;
    unsigned stray_bits; /* on SPI: those of a byte that began before the capture did */
    double clock_hz;     /* on SPI */
};

struct spi {
    bool joined_late; /* the transaction began before the capture did */
    bool split;       /* it has outgrown one `spi` line, and goes on in `shift` lines */
    uint64_t bits, began_ns, byte_began_ns;
    uint32_t shifted; /* the latest bits */
    uint8_t start;
    uint8_t line[1 + SPI_LINE_BYTES];
    size_t length;
    bool has_half; /* a word's first byte waits for its second, in case the capture ends there */
    uint8_t half;
    struct tally too_fast;
};

struct spi_dcs {
    unsigned strays;
    uint64_t bits, began_ns; /* of the present byte, or read */
    uint32_t shifted;
    bool reading, has_command; /* the line's first byte is one */
    uint8_t line[DCS_LINE_BYTES];
    size_t length;
    struct tally early_dc;
};

struct parallel {
    bool wr_set_up, rd_set_up, enable_set_up;
    bool maybe_mid_word; /* the capture began selected, and this is its first line */
    bool rs, reading;    /* of the transfers in the line */
    uint32_t line[PARALLEL_LINE_TRANSFERS];
    size_t length;
};

struct decoder {
    struct writer writer;
    struct bus bus;
    const struct bus_decoder *kind;

    bool begun;
    uint64_t time_ns;
    struct levels before, now;
    uint32_t toggled; /* a bit for each wire */
    bool clock_low, began_in_reset;
    bool awaits_index; /* until one comes, or a reset, nobody knows where data would go */
    uint64_t transfers, dropped;
    struct tally undefined_bits, loose_bits;

    /* Start bytes, indexes or commands that do and do not make sense, and whether data followed.
     */
    uint64_t known, unknown;
    bool has_data;
    struct clues clues;

    struct spi spi;
    struct spi_dcs spi_dcs;
    struct parallel parallel;
};

struct bus_decoder {
    void (*follow)(struct decoder *decoder);
    /* Writes out the transfers so far, because another line must come between them and the next. */
    void (*break_line)(struct decoder *decoder);
    /* The reset line has changed, so what comes next is the start of a transaction. */
    void (*restart)(struct decoder *decoder);
    void (*finish)(struct decoder *decoder);
};

extern const struct bus_decoder spi_decoder, spi_dcs_decoder, parallel_decoder;

/* True as the chip takes a bit from SPI, which is on the clock's rising edge. That makes modes 0
 * and 3 the same to it. */
bool decoder_clocks_in(struct decoder *decoder, bool is_last_bit);
/* A wire's level. One that is undefined is low, and is reported. */
bool decoder_sample(struct decoder *decoder, struct levels levels, enum wire wire);

/* False for data that comes before any index or command, which is dropped. */
bool decoder_admits(struct decoder *decoder, bool is_data);
void decoder_report_dropped(struct decoder *decoder);

void decoder_note(struct decoder *decoder, bool makes_sense);
void decoder_note_dcs(struct decoder *decoder, bool is_parameter, uint8_t byte);

#endif
