/* RGB565 words in bulk, for the RAM of either family. */
#ifndef VTFT_LIB_CHIPS_BLOCK_H
#define VTFT_LIB_CHIPS_BLOCK_H

#include <stdbool.h>

#include "base/base.h"

/* Words on their way from the bus to a rectangle of RAM. */
struct block {
    const uint8_t *bytes;
    bool swap_bytes, swap_colours;
    size_t run_length, run_count;
    uint16_t *first;
    ptrdiff_t word_step, run_step; /* in RAM, to the next word of a run and to the next run */
};

static inline uint16_t swap_red_and_blue(uint16_t word)
{
    return (uint16_t)(word << 11 | (word & 0x07E0) | word >> 11);
}

/* One of the two steps is 1 or -1. */
void block_store(struct block block);

/* Zeros, or the same noise every time. */
void words_power_up(uint16_t *words, size_t count, bool noise);

#endif
