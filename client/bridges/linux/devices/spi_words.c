#include "spi_words.h"

#include <string.h>

/* Any size of word fills whole bytes on the wire from this many in memory. */
enum { PIECE_SIZE = 4096 };

unsigned spi_word_size(unsigned bits)
{
    return bits <= 8 ? 1 : bits <= 16 ? 2 : 4;
}

struct bit {
    size_t byte;
    unsigned mask;
};

/* Where the bit that is `n`th on the wire lies in memory. */
static struct bit in_memory(const struct spi_words *words, size_t n)
{
    unsigned size = spi_word_size(words->bits), place = (unsigned)(n % words->bits);
    unsigned weight = words->is_lsb_first ? place : words->bits - 1 - place;
    unsigned byte = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? weight / 8 : size - 1 - weight / 8;
    return (struct bit){n / words->bits * size + byte, 1U << weight % 8};
}

static struct bit on_wire(size_t n)
{
    return (struct bit){n / 8, 0x80U >> n % 8};
}

static void copy_bit(uint8_t *to, struct bit to_bit, const uint8_t *from, struct bit from_bit)
{
    if (from[from_bit.byte] & from_bit.mask)
        to[to_bit.byte] |= (uint8_t)to_bit.mask;
}

static void send_piece(struct wires *wires, const struct spi_words *words, const uint8_t *tx,
                       uint8_t *rx, size_t size)
{
    uint8_t mosi[PIECE_SIZE] = {0}, miso[PIECE_SIZE];
    size_t count = size / spi_word_size(words->bits) * words->bits;
    for (size_t n = 0; tx && n < count; n++)
        copy_bit(mosi, on_wire(n), tx, in_memory(words, n));
    wires_send(wires, &(struct burst){words->address, words->hz, mosi, rx ? miso : NULL, count});
    if (!rx)
        return;
    memset(rx, 0, size);
    for (size_t n = 0; n < count; n++)
        copy_bit(rx, in_memory(words, n), miso, on_wire(n));
}

void spi_words_send(struct wires *wires, const struct spi_words *words, const uint8_t *tx,
                    uint8_t *rx, size_t size)
{
    if (tx && size > 0 && words->bits == 8 && !words->is_lsb_first) {
        wires_send(wires, &(struct burst){words->address, words->hz, tx, rx, 8 * size});
        return;
    }
    for (size_t done = 0; done < size; done += PIECE_SIZE)
        send_piece(wires, words, tx ? tx + done : NULL, rx ? rx + done : NULL,
                   size - done < PIECE_SIZE ? size - done : PIECE_SIZE);
}
