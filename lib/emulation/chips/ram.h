/* Display RAM with its address counter, window and graphics operations. */
#ifndef VTFT_LIB_CHIPS_RAM_H
#define VTFT_LIB_CHIPS_RAM_H

#include "base/archive.h"
#include "chips/block.h"
#include "chips/fields.h"

enum { RAM_COLUMNS_MAX = 192, RAM_ROWS_MAX = 256, HWM_GROUP = 4 };

/* One bit for each word of a row. */
struct row_marks {
    uint64_t bits[RAM_COLUMNS_MAX / 64];
};

struct row_marks row_marks_of(size_t left, size_t width);

struct ram_address {
    uint8_t x, y;
};

struct ram {
    unsigned columns, rows;
    uint16_t *words;
    bool has_graphics; /* the write mask and LG, which the 9- and 18-bit buses lack */

    /* A word is written once none of its bits is noise. Until then, `set_bits` are those that
     * masked and logical writes have decided. */
    struct row_marks *written;
    uint16_t *set_bits;
    bool has_set_bits; /* else they hold nothing yet */

    struct ram_address counter;
    uint16_t latch;
    bool latch_is_fresh; /* loaded from the address that the counter is at */

    /* High-speed mode holds words until it has a group of four. */
    uint8_t held_count;
    uint16_t held[HWM_GROUP];
    struct ram_address group_start;

    uint16_t grey_word; /* of the last SLIP_GREY */
};

/* What went wrong with a write, for the rules to put into words. */
enum ram_slip {
    SLIP_OUTSIDE = 1 << 0,
    SLIP_STALE_LATCH = 1 << 1,
    SLIP_HWM_VERTICAL = 1 << 2,
    SLIP_HWM_LOGIC = 1 << 3,
    SLIP_HWM_UNALIGNED = 1 << 4,
    SLIP_GREY = 1 << 5, /* a grey level reached RAM with CL=1 */
};

static inline bool ram_is_written(const struct ram *ram, unsigned x, unsigned y)
{
    return ram->written[y].bits[x / 64] >> x % 64 & 1;
}

/* Some colour that has a bit in `bits` is neither all off nor all on. */
bool has_grey_level(uint16_t word, uint16_t bits);

size_t ram_storage_size(unsigned columns, unsigned rows);
/* The end of the storage, which few drivers bring into use. It need not be zeroed. */
size_t ram_set_bits_size(unsigned columns, unsigned rows);
void ram_init(struct ram *ram, unsigned columns, unsigned rows, bool has_graphics, void *storage);

/* The state after the supplies come on: nothing written, and the same noise every time. */
void ram_lose_contents(struct ram *ram, bool noise);
/* A reset leaves the contents alone. */
void ram_reset(struct ram *ram);

void ram_set_address(struct ram *ram, uint16_t address);
bool ram_window_is_valid(const struct ram *ram, const struct settings *settings);
bool ram_counter_is_in_window(const struct ram *ram, const struct settings *settings);

/* Whether a write would work on what was last read. */
bool ram_uses_latch(const struct ram *ram, const struct settings *settings);
/* How many of the words of an unfinished group are pixels, rather than dummies. */
unsigned ram_held_pixels(const struct ram *ram, const struct settings *settings);

/* Cuts RGB666 down to the word to write at the counter. */
uint16_t ram_dither(const struct ram *ram, uint32_t rgb666);

/* The definition of a write. Returns a set of ram_slips. */
unsigned ram_write(struct ram *ram, const struct settings *settings, uint16_t word);

/* Returns the latch, then loads it. The counter stays. */
uint16_t ram_read(struct ram *ram);

/* An index write ends a high-speed burst, and an unfinished group is lost. */
void ram_end_burst(struct ram *ram);

/* The fast path. Does what ram_write() would with as many of the words as can be plain copies with
 * no slip, and returns how many that was. */
size_t ram_burst(struct ram *ram, const struct settings *settings, const uint8_t *bytes,
                 size_t count, bool high_byte_first);

void ram_archive(struct ram *ram, struct archive *archive);

#endif
