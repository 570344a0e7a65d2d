/* Bursts as block copies. ram_write() is the definition; the tests hold this file to it. */
#include "chips/ram.h"

/* One direction of the counter's travel. */
struct axis {
    uint8_t *position;
    unsigned low, high;
    bool up;
};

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

    block.run_length = fewer(count, room_on(along));
    block.run_count =
        block.run_length == length_of(along) ? fewer(count / block.run_length, room_on(across)) : 1;
    block.first = &ram->words[ram->counter.y * ram->columns + ram->counter.x];
    ptrdiff_t x_step = x.up ? 1 : -1, y_step = (y.up ? 1 : -1) * (ptrdiff_t)ram->columns;
    block.word_step = vertical ? y_step : x_step;
    block.run_step = vertical ? x_step : y_step;
    block_store(block);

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
