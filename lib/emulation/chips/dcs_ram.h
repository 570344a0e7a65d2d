/* A DCS chip's RAM, with the window that pixels go through. */
#ifndef VTFT_LIB_CHIPS_DCS_RAM_H
#define VTFT_LIB_CHIPS_DCS_RAM_H

#include "base/archive.h"

enum { DCS_COLUMNS_MAX = 240, DCS_ROWS_MAX = 320 };

/* A pixel is an RGB565 word and a tag, so that the commonest burst is a copy and a fill. The tag
 * has the sixth bits of red and blue, and how the pixel was written. Both are saved as they are. */
enum dcs_tag {
    TAG_BLUE_BIT = 1 << 0,
    TAG_RED_BIT = 1 << 1,
    TAG_12_BITS = 1 << 2,
    TAG_16_BITS = 2 << 2,
    TAG_18_BITS = 3 << 2,
    TAG_WRITTEN = 3 << 2, /* any of those three */
    TAG_MIRRORED = 1 << 4,
    TAG_MAX = (1 << 5) - 1,
};

struct dcs_pixel {
    uint16_t word;
    uint8_t tag;
};

/* MV exchanges the counters; then MX mirrors RAM's column, and MY its row. */
struct dcs_order {
    bool my, mx, mv;
};

static inline bool dcs_order_mirrors(struct dcs_order order)
{
    return order.my ^ order.mx ^ order.mv;
}

/* Columns and rows as the firmware counts them. The ends are part of it. */
struct dcs_window {
    uint16_t left, right, top, bottom;
};

struct dcs_ram {
    unsigned columns, rows;
    uint16_t *words;
    uint8_t *tags;

    struct dcs_order order;
    struct dcs_window window;
    bool wraps;
    uint16_t column, row;
    bool is_full; /* the window is, and it does not wrap */
};

size_t dcs_ram_storage_size(unsigned columns, unsigned rows);
void dcs_ram_init(struct dcs_ram *ram, unsigned columns, unsigned rows, void *storage);
void dcs_ram_lose_contents(struct dcs_ram *ram, bool noise);

/* Assumed: a window that ends before it starts is one pixel across. */
void dcs_ram_open(struct dcs_ram *ram, struct dcs_window window, struct dcs_order order,
                  bool wraps);

/* The RAM's size as the firmware sees it. */
static inline unsigned dcs_ram_width(const struct dcs_ram *ram)
{
    return ram->order.mv ? ram->rows : ram->columns;
}

static inline unsigned dcs_ram_height(const struct dcs_ram *ram)
{
    return ram->order.mv ? ram->columns : ram->rows;
}

/* The definition of a write. `value` has `bits` bits: 12, 16, or 24 for three left-aligned bytes.
 * Returns false if the counters were past the RAM, which loses the pixel. */
bool dcs_ram_write(struct dcs_ram *ram, uint32_t value, unsigned bits);
/* Past the RAM, it is black. */
struct dcs_pixel dcs_ram_read(struct dcs_ram *ram);

/* The fast path, for 16 or 24 bits. Does what dcs_ram_write() would with as many of the pixels as
 * land in RAM, and returns how many that was. */
size_t dcs_ram_burst(struct dcs_ram *ram, const uint8_t *bytes, size_t count, unsigned bits,
                     bool high_byte_first);

void dcs_ram_archive(struct dcs_ram *ram, struct archive *archive);

#endif
