/* The display's end of the wires: each event reaches it at the time that the CPU's cycle count
 * gives. A transfer takes the display some time of its own, and the wait for the next event absorbs
 * that. */
#ifndef VTFT_AVR_LINK_H
#define VTFT_AVR_LINK_H

#include <vtft.h>

#include "core.h"
#include "message.h"

enum mistake {
    MISTAKE_BYTE_CUT,
    MISTAKE_DC_IN_BYTE,
    MISTAKE_SPDR_COLLISION,
    MISTAKE_UDR_COLLISION,
    MISTAKE_SPI_MODE,
    MISTAKE_SPI_PINS_ARE_INPUTS,
    MISTAKE_DATA_PINS_ARE_INPUTS,
    MISTAKE_CONTENTION,
    MISTAKE_COUNT
};

struct link {
    vtft *display;
    const vtft_board *board;
    const avr_t *avr;
    uint64_t origin_ns; /* the display's time at cycle 0 */
    bool is_cut;        /* nothing more gets through, but `last_transfer` is kept up */
    bool has_warned;
    unsigned mistakes; /* a bit for each that has been reported */

    uint64_t transfers;
    uint64_t commands, data; /* the writes among them, by D/C or RS */
    avr_cycle_count_t last_transfer;
    unsigned burst;                  /* the transfers since a command or a selection */
    avr_cycle_count_t grain, waited; /* how far a burst's time may lag, and its last exact time */
    bool was_released;               /* chip select has ended a transaction */

    /* As the display knows them. A selection waits for its first transfer. */
    bool selected, dc;
    unsigned cycles_per_bit;

    /* Until the first transfer the chip has nothing to lose, so only the latest reset pulse is kept
     * for it. That hides the one which setting DDRx before PORTx makes. */
    bool reset_fell, reset_rose;
    avr_cycle_count_t reset_fell_at, reset_rose_at;
};

void link_start(struct link *link, vtft *display, const vtft_attachment *attachment,
                const avr_t *avr);
/* These return the status of all that was sent. The first keeps the display's time near the CPU's,
 * and the second brings it to cycle `end`. */
int link_flush(struct link *link);
int link_finish(struct link *link, avr_cycle_count_t end);

void link_reset(struct link *link, bool asserted);
void link_deselect(struct link *link);

struct spi_bits {
    avr_cycle_count_t began;
    unsigned cycles_per_bit; /* 0 for bits that are clocked by hand */
    unsigned count;          /* 1 to 8 */
    uint8_t mosi;            /* the low `count` bits */
    bool dc;
};

/* `miso` may be NULL. */
void link_spi(struct link *link, const struct spi_bits *bits, uint8_t *miso);
void link_write(struct link *link, bool rs, uint32_t lines);
uint32_t link_read(struct link *link, bool rs);

/* Warns of what the display cannot see, and makes it a `wiring` finding there. */
PRINTF_LIKE(2) void link_warn(struct link *link, const char *format, ...);
/* The same, the first time. */
void link_report(struct link *link, enum mistake mistake);

#endif
