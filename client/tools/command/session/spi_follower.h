/* Follows a script's SPI traffic, to tell which of its bytes are reads. */
#ifndef VTFT_CLI_SESSION_SPI_FOLLOWER_H
#define VTFT_CLI_SESSION_SPI_FOLLOWER_H

#include <vtft.h>

/* All zeros is a bus at rest. */
struct spi_follower {
    enum { SPI_RELEASED, SPI_AT_START, SPI_WRITING, SPI_READING } phase;
    bool dc_is_low;
    unsigned word, word_clocks; /* so far, on three wires */
};

void spi_follow_select(struct spi_follower *follower, bool selected);
void spi_follow_pin(struct spi_follower *follower, const char *name, bool level);
void spi_follow_clock(struct spi_follower *follower, const vtft_board *board, bool mosi);
/* Returns whether any of the byte's clocks belong to a read. */
bool spi_follow_byte(struct spi_follower *follower, const vtft_board *board, uint8_t tx);

#endif
