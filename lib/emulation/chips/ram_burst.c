/* Bursts as block copies. ram_write() is the definition; the tests hold this file to it. */
#include <string.h>

#include "chips/ram.h"

/* One direction of the counter's travel. */
struct axis {
    uint8_t *position;
    unsigned low, high;
    bool up;
};

/* Words on their way from the bus to a rectangle of RAM. */
struct block {
    const uint8_t *bytes;
    bool swap_bytes, swap_colours;
    size_t run_length, run_count;
    uint16_t *first;
    ptrdiff_t word_step, run_step; /* in RAM, to the next word of a run and to the next run */
};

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
            store_tile(&block, smaller(run, block.run_count - TILE),
                       smaller(word, block.run_length - TILE));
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

/* ---- Following the counter ---- */

static size_t length_of(const struct axis *axis)
{
    return axis->high - axis->low + 1;
}

static size_t room_on(const struct axis *axis)
{
    return (axis->up ? axis->high - *axis->position : *axis->position - axis->low) + 1;
}

static size_t lowest_of_next(const struct axis *axis, size_t count)
{
    return axis->up ? *axis->position : *axis->position + 1 - count;
}

/* Returns true when it wraps. */
static bool advance(const struct axis *axis, size_t count)
{
    bool wraps = count == room_on(axis);
    if (wraps)
        *axis->position = (uint8_t)(axis->up ? axis->low : axis->high);
    else
        *axis->position = (uint8_t)(axis->up ? *axis->position + count : *axis->position - count);
    return wraps;
}

static void mark_written(struct ram *ram, size_t left, size_t width, size_t top, size_t height)
{
    struct row_marks marks = row_marks_of(left, width);
    for (struct row_marks *row = ram->written + top; height > 0; height--, row++)
        for (size_t i = 0; i < COUNT_OF(marks.bits); i++)
            row->bits[i] |= marks.bits[i];
}

/* Stores the largest rectangle that the next words fill, and returns its size in words. */
static size_t store_block(struct ram *ram, const uint16_t *code, struct block block, size_t count)
{
    struct axis x = {&ram->counter.x, code[FIELD_HSA], code[FIELD_HEA], code[FIELD_ID0]};
    struct axis y = {&ram->counter.y, code[FIELD_VSA], code[FIELD_VEA], code[FIELD_ID1]};
    bool vertical = code[FIELD_AM];
    const struct axis *along = vertical ? &y : &x, *across = vertical ? &x : &y;

    block.run_length = smaller(count, room_on(along));
    block.run_count = block.run_length == length_of(along)
                          ? smaller(count / block.run_length, room_on(across))
                          : 1;
    block.first = &ram->words[ram->counter.y * ram->columns + ram->counter.x];
    ptrdiff_t x_step = x.up ? 1 : -1, y_step = (y.up ? 1 : -1) * (ptrdiff_t)ram->columns;
    block.word_step = vertical ? y_step : x_step;
    block.run_step = vertical ? x_step : y_step;
    (vertical ? store_columns : store_rows)(block);

    size_t width = vertical ? block.run_count : block.run_length;
    size_t height = vertical ? block.run_length : block.run_count;
    mark_written(ram, lowest_of_next(&x, width), width, lowest_of_next(&y, height), height);
    if (advance(along, block.run_length))
        advance(across, block.run_count);
    return block.run_length * block.run_count;
}

/* Whole groups in a window that needs no dummy writes land just as normal writes do. */
static bool groups_are_plain(const struct ram *ram, const uint16_t *code)
{
    enum { LAST = HWM_GROUP - 1 };
    return !code[FIELD_AM] && ram->held_count == 0 && code[FIELD_HSA] % HWM_GROUP == 0 &&
           code[FIELD_HEA] % HWM_GROUP == LAST &&
           ram->counter.x % HWM_GROUP == (code[FIELD_ID0] ? 0 : LAST);
}

size_t ram_burst(struct ram *ram, const struct settings *settings, const uint8_t *bytes,
                 size_t count, bool high_byte_first)
{
    const uint16_t *code = settings->of;
    if (code[FIELD_LG] || code[FIELD_WM] || !ram_window_is_valid(ram, settings) ||
        !ram_counter_is_in_window(ram, settings))
        return 0;
    if (code[FIELD_HWM])
        count = groups_are_plain(ram, code) ? count - count % HWM_GROUP : 0;

    struct block block = {.swap_bytes = high_byte_first, .swap_colours = code[FIELD_BGR]};
    for (size_t done = 0; done < count;) {
        block.bytes = bytes + 2 * done;
        done += store_block(ram, code, block, count - done);
        ram->latch_is_fresh = false;
    }
    return count;
}
