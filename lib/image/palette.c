#include "palette.h"

#include <string.h>

/* Open addressing, at most a quarter full. */
enum { SLOT_BITS = 10, SLOT_COUNT = 1 << SLOT_BITS, NO_INDEX = -1 };

struct color_table {
    struct palette *palette;
    int16_t slots[SLOT_COUNT];
};

static inline int index_of(struct color_table *table, uint32_t color)
{
    struct palette *palette = table->palette;
    uint32_t slot = color * 0x9E3779B1U >> (32 - SLOT_BITS);
    for (; table->slots[slot] != NO_INDEX; slot = (slot + 1) % SLOT_COUNT)
        if (palette->colors[table->slots[slot]] == color)
            return table->slots[slot];
    if (palette->count == PALETTE_MAX_COLORS)
        return NO_INDEX;
    palette->colors[palette->count] = color;
    return table->slots[slot] = (int16_t)palette->count++;
}

static bool index_each(struct color_table *table, const uint32_t *pixels, size_t count,
                       uint8_t *indices)
{
    for (size_t i = 0; i < count; i++) {
        int index = index_of(table, pixels[i]);
        if (index == NO_INDEX)
            return false;
        indices[i] = (uint8_t)index;
    }
    return true;
}

/* Most of an interface repeats the row above. Blocks of this size are compared without a call. */
enum { BLOCK_PIXELS = 8 };

static inline bool blocks_equal(const uint32_t *a, const uint32_t *b)
{
    uint32_t difference = 0;
    for (size_t i = 0; i < BLOCK_PIXELS; i++)
        difference |= a[i] ^ b[i];
    return difference == 0;
}

bool palette_index_image(struct palette *palette, const struct image *image, uint8_t *indices)
{
    struct color_table table = {.palette = palette};
    memset(table.slots, NO_INDEX, sizeof table.slots);
    palette->count = 0;

    const uint32_t *pixels = image->pixels;
    size_t width = image->width, count = width * image->height;
    size_t at = width < BLOCK_PIXELS ? count : width;
    if (!index_each(&table, pixels, at, indices))
        return false;
    for (; at + BLOCK_PIXELS <= count; at += BLOCK_PIXELS) {
        if (blocks_equal(pixels + at, pixels + at - width))
            memcpy(indices + at, indices + at - width, BLOCK_PIXELS);
        else if (!index_each(&table, pixels + at, BLOCK_PIXELS, indices + at))
            return false;
    }
    return index_each(&table, pixels + at, count - at, indices + at);
}
