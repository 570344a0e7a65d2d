/* Between words in a program's memory and bits on the wire. */
#ifndef VTFT_LINUX_SPI_WORDS_H
#define VTFT_LINUX_SPI_WORDS_H

#include "wires.h"

enum { SPI_WORD_BITS_MAX = 32 };

struct spi_words {
    struct spi_address address;
    uint32_t hz;
    unsigned bits;
    bool is_lsb_first;
};

/* A word is in the low bits of one, two or four bytes, in the machine's byte order. */
unsigned spi_word_size(unsigned bits);

/* `size` counts bytes of memory. With no `tx` it sends zeros; `rx` may be NULL too. */
void spi_words_send(struct wires *wires, const struct spi_words *words, const uint8_t *tx,
                    uint8_t *rx, size_t size);

#endif
