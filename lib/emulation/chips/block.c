#include "chips/block.h"

#include <string.h>

static inline uint16_t word_at(const struct block *block, size_t index)
{
    uint16_t word;
    memcpy(&word, block->bytes + 2 * index, sizeof word);
    if (block->swap_bytes)
        word = (uint16_t)(word << 8 | word >> 8);
    return block->swap_colours ? swap_red_and_blue(word) : word;
}

/* ---- Runs along rows ---- */

/* The block is passed by value so that the compiler sees that the stores cannot change it. */
VECTORISED static void copy_rows(struct block block)
{
    for (size_t run = 0; run < block.run_count; run++) {
        uint16_t *restrict row = block.first + (ptrdiff_t)run * block.run_step;
        size_t start = run * block.run_length;
        if (block.word_step > 0)
            for (size_t i = 0; i < block.run_length; i++)
                row[i] = word_at(&block, start + i);
        else
            for (size_t i = 0; i < block.run_length; i++)
                *(row - i) = word_at(&block, start + i);
    }
}

static void store_rows(struct block block)
{
    if (block.word_step > 0 && block.run_step == (ptrdiff_t)block.run_length) {
        block.run_length *= block.run_count;
        block.run_count = 1;
    }
    if (block.word_step < 0 || block.swap_bytes || block.swap_colours) {
        copy_rows(block);
        return;
    }
    for (size_t run = 0; run < block.run_count; run++)
        memcpy(block.first + (ptrdiff_t)run * block.run_step,
               block.bytes + 2 * run * block.run_length, 2 * block.run_length);
}

/* ---- Runs down columns ---- */

enum { TILE = 8 };
typedef uint16_t tile_row __attribute__((vector_size(TILE * sizeof(uint16_t))));

#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (tile_row){__VA_ARGS__})
#endif

/* Three perfect shuffles of the rows of an 8x8 tile transpose it. */
static inline void transpose(tile_row tile[TILE])
{
    for (int round = 0; round < 3; round++) {
        tile_row shuffled[TILE];
        for (int i = 0; i < TILE / 2; i++) {
            tile_row a = tile[i], b = tile[i + TILE / 2];
            shuffled[2 * i] = SHUFFLE(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
            shuffled[2 * i + 1] = SHUFFLE(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
        }
        for (int i = 0; i < TILE; i++)
            tile[i] = shuffled[i];
    }
}

static inline void store_tile(const struct block *block, size_t run, size_t word)
{
    tile_row tile[TILE];
    for (size_t i = 0; i < TILE; i++) {
        size_t from = block->run_step > 0 ? run + i : run + TILE - 1 - i;
        tile_row words;
        memcpy(&words, block->bytes + 2 * (from * block->run_length + word), sizeof words);
        if (block->swap_bytes)
            words = words << 8 | words >> 8;
        tile[i] = block->swap_colours ? words << 11 | (words & 0x07E0) | words >> 11 : words;
    }
    transpose(tile);
    uint16_t *left = block->run_step > 0 ? block->first + run : block->first - (run + TILE - 1);
    for (size_t i = 0; i < TILE; i++)
        memcpy(left + (ptrdiff_t)(word + i) * block->word_step, &tile[i], sizeof tile[i]);
}

/* The last tile in each direction overlaps its neighbour, so there is no ragged edge. */
VECTORISED static void store_tiles(struct block block)
{
    for (size_t run = 0; run < block.run_count; run += TILE)
        for (size_t word = 0; word < block.run_length; word += TILE)
            store_tile(&block, fewer(run, block.run_count - TILE),
                       fewer(word, block.run_length - TILE));
}

static void store_columns(struct block block)
{
    if (block.run_count >= TILE && block.run_length >= TILE) {
        store_tiles(block);
        return;
    }
    for (size_t run = 0; run < block.run_count; run++)
        for (size_t i = 0; i < block.run_length; i++)
            block.first[(ptrdiff_t)run * block.run_step + (ptrdiff_t)i * block.word_step] =
                word_at(&block, run * block.run_length + i);
}

void block_store(struct block block)
{
    (block.word_step == 1 || block.word_step == -1 ? store_rows : store_columns)(block);
}

void words_power_up(uint16_t *words, size_t count, bool noise)
{
    uint32_t random = 1;
    for (size_t i = 0; i < count; i++) {
        random = random * 1664525 + 1013904223;
        words[i] = noise ? (uint16_t)(random >> 16) : 0;
    }
}
