#include "chips/dcs_ram.h"

#include <string.h>

#include "chips/block.h"

size_t dcs_ram_storage_size(unsigned columns, unsigned rows)
{
    return (size_t)columns * rows * (sizeof(uint16_t) + sizeof(uint8_t));
}

void dcs_ram_init(struct dcs_ram *ram, unsigned columns, unsigned rows, void *storage)
{
    *ram = (struct dcs_ram){.columns = columns, .rows = rows, .words = storage};
    ram->tags = (uint8_t *)(ram->words + columns * rows);
}

void dcs_ram_lose_contents(struct dcs_ram *ram, bool noise)
{
    memset(ram->tags, 0, (size_t)ram->columns * ram->rows);
    words_power_up(ram->words, (size_t)ram->columns * ram->rows, noise);
}

/* ---- The counters ---- */

void dcs_ram_open(struct dcs_ram *ram, struct dcs_window window, struct dcs_order order, bool wraps)
{
    window.right = window.right < window.left ? window.left : window.right;
    window.bottom = window.bottom < window.top ? window.top : window.bottom;
    ram->window = window;
    ram->order = order;
    ram->wraps = wraps;
    ram->column = window.left;
    ram->row = window.top;
    ram->is_full = false;
}

static bool is_inside(const struct dcs_ram *ram)
{
    return ram->column < dcs_ram_width(ram) && ram->row < dcs_ram_height(ram);
}

static size_t address_of(const struct dcs_ram *ram, size_t column, size_t row)
{
    size_t x = ram->order.mv ? row : column, y = ram->order.mv ? column : row;
    return (ram->order.my ? ram->rows - 1 - y : y) * ram->columns +
           (ram->order.mx ? ram->columns - 1 - x : x);
}

/* Past `columns` pixels of the present row, or past several whole rows. */
static void advance(struct dcs_ram *ram, size_t columns, size_t rows)
{
    if (ram->column + columns <= ram->window.right) {
        ram->column = (uint16_t)(ram->column + columns);
        return;
    }
    bool is_last = ram->row + rows > ram->window.bottom;
    ram->column = ram->window.left;
    ram->row = is_last ? ram->window.top : (uint16_t)(ram->row + rows);
    ram->is_full |= is_last && !ram->wraps;
}

/* ---- One pixel at a time ---- */

static inline struct dcs_pixel pixel_of_bytes(uint8_t red, uint8_t green, uint8_t blue)
{
    return (struct dcs_pixel){(uint16_t)((red & 0xF8) << 8 | (green & 0xFC) << 3 | blue >> 3),
                              (uint8_t)(TAG_18_BITS | (red >> 1 & 2) | (blue >> 2 & 1))};
}

static struct dcs_pixel pixel_of(uint32_t value, unsigned bits)
{
    if (bits == 16)
        return (struct dcs_pixel){(uint16_t)value, TAG_16_BITS};
    if (bits == 24)
        return pixel_of_bytes((uint8_t)(value >> 16), (uint8_t)(value >> 8), (uint8_t)value);
    struct dcs_pixel pixel =
        pixel_of_bytes((uint8_t)((value >> 8) * 0x11), (uint8_t)((value >> 4 & 15) * 0x11),
                       (uint8_t)((value & 15) * 0x11));
    pixel.tag ^= TAG_18_BITS ^ TAG_12_BITS;
    return pixel;
}

static uint8_t order_tag(const struct dcs_ram *ram)
{
    return dcs_order_mirrors(ram->order) ? TAG_MIRRORED : 0;
}

bool dcs_ram_write(struct dcs_ram *ram, uint32_t value, unsigned bits)
{
    if (ram->is_full)
        return true;
    bool lands = is_inside(ram);
    if (lands) {
        size_t address = address_of(ram, ram->column, ram->row);
        struct dcs_pixel pixel = pixel_of(value, bits);
        ram->words[address] = pixel.word;
        ram->tags[address] = pixel.tag | order_tag(ram);
    }
    advance(ram, 1, 1);
    return lands;
}

struct dcs_pixel dcs_ram_read(struct dcs_ram *ram)
{
    struct dcs_pixel pixel = {0, TAG_18_BITS};
    if (is_inside(ram)) {
        size_t address = address_of(ram, ram->column, ram->row);
        pixel = (struct dcs_pixel){ram->words[address], ram->tags[address]};
    }
    advance(ram, 1, 1);
    return pixel;
}

/* ---- Many at once ---- */

/* 18-bit pixels are unpacked this many at a time, which stay in the first cache. */
enum { UNPACKED_MAX = 16 * DCS_ROWS_MAX };

VECTORISED static void unpack(const uint8_t *restrict bytes, size_t count, uint8_t tag,
                              uint16_t *restrict words, uint8_t *restrict tags)
{
    for (size_t i = 0; i < count; i++) {
        struct dcs_pixel pixel = pixel_of_bytes(bytes[3 * i], bytes[3 * i + 1], bytes[3 * i + 2]);
        words[i] = pixel.word;
        tags[i] = pixel.tag | tag;
    }
}

VECTORISED static void store_tags(const uint8_t *restrict tags, size_t count,
                                  uint8_t *restrict first, ptrdiff_t step)
{
    if (step == 1)
        memcpy(first, tags, count);
    else if (step == -1)
        for (size_t i = 0; i < count; i++)
            *(first - i) = tags[i];
    else
        for (size_t i = 0; i < count; i++)
            first[(ptrdiff_t)i * step] = tags[i];
}

static void store_18_bits(struct dcs_ram *ram, struct block block)
{
    uint16_t words[UNPACKED_MAX];
    uint8_t tags[UNPACKED_MAX], *first_tag = ram->tags + (block.first - ram->words);
    size_t count = block.run_length * block.run_count;
    if (block.word_step == 1 && block.run_step == (ptrdiff_t)block.run_length) {
        unpack(block.bytes, count, order_tag(ram), block.first, first_tag);
        return;
    }
    unpack(block.bytes, count, order_tag(ram), words, tags);
    block.bytes = (const uint8_t *)words;
    block_store(block);
    for (size_t run = 0; run < block.run_count; run++)
        store_tags(tags + run * block.run_length, block.run_length,
                   first_tag + (ptrdiff_t)run * block.run_step, block.word_step);
}

/* Tags the rectangle from the counters on. */
static void tag_rectangle(struct dcs_ram *ram, size_t columns, size_t rows, uint8_t tag)
{
    size_t width = ram->order.mv ? rows : columns, height = ram->order.mv ? columns : rows;
    uint8_t *tags = ram->tags + address_of(ram, ram->column, ram->row) -
                    (ram->order.mx ? width - 1 : 0) -
                    (ram->order.my ? (height - 1) * ram->columns : 0);
    if (width == ram->columns) {
        width *= height;
        height = 1;
    }
    for (size_t y = 0; y < height; y++)
        memset(tags + y * ram->columns, tag, width);
}

/* The largest rectangle of RAM that the next `count` pixels fill. */
static struct block next_block(const struct dcs_ram *ram, size_t count)
{
    const struct dcs_window *window = &ram->window;
    size_t length = fewer(count, fewer(window->right + 1U, dcs_ram_width(ram)) - ram->column);
    size_t rows_left = fewer(window->bottom + 1U, dcs_ram_height(ram)) - ram->row;
    bool is_whole_row = length == window->right + 1U - window->left;
    ptrdiff_t x_step = ram->order.mx ? -1 : 1;
    ptrdiff_t y_step = (ram->order.my ? -1 : 1) * (ptrdiff_t)ram->columns;
    return (struct block){
        .run_length = length,
        .run_count = is_whole_row ? fewer(count / length, rows_left) : 1,
        .first = ram->words + address_of(ram, ram->column, ram->row),
        .word_step = ram->order.mv ? y_step : x_step,
        .run_step = ram->order.mv ? x_step : y_step,
    };
}

size_t dcs_ram_burst(struct dcs_ram *ram, const uint8_t *bytes, size_t count, unsigned bits,
                     bool high_byte_first)
{
    size_t done = 0;
    while (done < count && !ram->is_full && is_inside(ram)) {
        struct block block =
            next_block(ram, bits == 16 ? count - done : fewer(count - done, UNPACKED_MAX));
        block.bytes = bytes + done * (bits / 8);
        if (bits == 16) {
            block.swap_bytes = high_byte_first;
            block_store(block);
            tag_rectangle(ram, block.run_length, block.run_count, TAG_16_BITS | order_tag(ram));
        } else {
            store_18_bits(ram, block);
        }
        advance(ram, block.run_length, block.run_count);
        done += block.run_length * block.run_count;
    }
    return done;
}

void dcs_ram_archive(struct dcs_ram *ram, struct archive *archive)
{
    size_t count = (size_t)ram->columns * ram->rows;
    struct dcs_window *window = &ram->window;
    archive_section(archive, phrase_of("ram"));
    archive_bytes(archive, "words", ram->words, count * sizeof *ram->words, UINT8_MAX);
    archive_bytes(archive, "tags", ram->tags, count, TAG_MAX);
    archive_bytes(archive, "order", &ram->order, sizeof ram->order, true);
    archive_numbers(archive, "window", window, sizeof window->left, 4, UINT16_MAX);
    ARCHIVE_NUMBER(archive, "wraps", ram->wraps, true);
    ARCHIVE_NUMBER(archive, "column", ram->column, window->right);
    ARCHIVE_NUMBER(archive, "row", ram->row, window->bottom);
    archive_require(archive, "window", ram->column >= window->left && ram->row >= window->top);
    ARCHIVE_NUMBER(archive, "is_full", ram->is_full, true);
}
