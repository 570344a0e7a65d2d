#include "chips/ram.h"

#include <string.h>

enum logic_operation {
    LG_REPLACE,
    LG_OR,
    LG_AND,
    LG_EOR,
    LG_READ_MATCHES,
    LG_READ_DIFFERS,
    LG_WRITE_MATCHES,
    LG_WRITE_DIFFERS,
};

static uint64_t bits_below(size_t x, size_t first_x)
{
    if (x <= first_x)
        return 0;
    return x - first_x >= 64 ? UINT64_MAX : (UINT64_C(1) << (x - first_x)) - 1;
}

struct row_marks row_marks_of(size_t left, size_t width)
{
    struct row_marks marks;
    for (size_t i = 0; i < COUNT_OF(marks.bits); i++)
        marks.bits[i] = bits_below(left + width, 64 * i) & ~bits_below(left, 64 * i);
    return marks;
}

bool has_grey_level(uint16_t word, uint16_t bits)
{
    static const uint16_t colours[] = {0xF800, 0x07E0, 0x001F};
    for (size_t i = 0; i < COUNT_OF(colours); i++)
        if (bits & colours[i] && word & colours[i] && ~word & colours[i])
            return true;
    return false;
}

static size_t word_count(const struct ram *ram)
{
    return (size_t)ram->columns * ram->rows;
}

size_t ram_set_bits_size(unsigned columns, unsigned rows)
{
    return sizeof(uint16_t) * columns * rows;
}

size_t ram_storage_size(unsigned columns, unsigned rows)
{
    return rows * (sizeof(struct row_marks) + columns * sizeof(uint16_t)) +
           ram_set_bits_size(columns, rows);
}

void ram_init(struct ram *ram, unsigned columns, unsigned rows, bool has_graphics, void *storage)
{
    *ram = (struct ram){
        .columns = columns, .rows = rows, .has_graphics = has_graphics, .written = storage};
    ram->words = (uint16_t *)(ram->written + rows);
    ram->set_bits = ram->words + word_count(ram);
}

void ram_lose_contents(struct ram *ram, bool noise)
{
    memset(ram->written, 0, ram->rows * sizeof *ram->written);
    ram->has_set_bits = false;
    words_power_up(ram->words, word_count(ram), noise);
}

void ram_reset(struct ram *ram)
{
    ram_set_address(ram, 0);
    ram->latch = 0;
    ram->held_count = 0;
}

void ram_set_address(struct ram *ram, uint16_t address)
{
    ram->counter = (struct ram_address){.x = (uint8_t)address, .y = (uint8_t)(address >> 8)};
    ram->latch_is_fresh = false;
}

/* ---- The window and the counter ---- */

struct window {
    unsigned left, right, top, bottom;
};

static struct window window_of(const uint16_t *code)
{
    return (struct window){code[FIELD_HSA], code[FIELD_HEA], code[FIELD_VSA], code[FIELD_VEA]};
}

/* What the counter runs over in high-speed mode. The added columns take the dummy writes. */
static struct window widened(struct window window)
{
    window.left &= ~(HWM_GROUP - 1U);
    window.right |= HWM_GROUP - 1U;
    return window;
}

static bool is_in_ram(const struct ram *ram, struct ram_address at)
{
    return at.x < ram->columns && at.y < ram->rows;
}

static bool is_inside(const struct ram *ram, struct window window, struct ram_address at)
{
    return at.x >= window.left && at.x <= window.right && at.y >= window.top &&
           at.y <= window.bottom && is_in_ram(ram, at);
}

bool ram_window_is_valid(const struct ram *ram, const struct settings *settings)
{
    struct window window = window_of(settings->of);
    return window.left <= window.right && window.right < ram->columns &&
           window.top <= window.bottom && window.bottom < ram->rows;
}

bool ram_counter_is_in_window(const struct ram *ram, const struct settings *settings)
{
    return is_inside(ram, window_of(settings->of), ram->counter);
}

/* Returns true when it wraps. Assumed: outside the window it counts as an 8-bit number. */
static bool step_axis(uint8_t *position, unsigned low, unsigned high, bool up)
{
    bool wraps = *position == (up ? high : low);
    if (wraps)
        *position = (uint8_t)(up ? low : high);
    else
        *position = (uint8_t)(up ? *position + 1 : *position - 1);
    return wraps;
}

static void step(struct ram_address *at, struct window window, const uint16_t *code)
{
    if (code[FIELD_AM]) {
        if (step_axis(&at->y, window.top, window.bottom, code[FIELD_ID1]))
            step_axis(&at->x, window.left, window.right, code[FIELD_ID0]);
    } else if (step_axis(&at->x, window.left, window.right, code[FIELD_ID0])) {
        step_axis(&at->y, window.top, window.bottom, code[FIELD_ID1]);
    }
}

/* ---- Writing ---- */

/* BGR acts on the way in, so changing it later leaves the picture alone. */
static uint16_t in_ram_order(const uint16_t *code, uint16_t word)
{
    return code[FIELD_BGR] ? swap_red_and_blue(word) : word;
}

static enum logic_operation operation_of(const struct ram *ram, const uint16_t *code)
{
    return ram->has_graphics ? code[FIELD_LG] : LG_REPLACE;
}

static bool uses_latch(enum logic_operation operation)
{
    return operation >= LG_OR && operation <= LG_READ_DIFFERS;
}

bool ram_uses_latch(const struct ram *ram, const struct settings *settings)
{
    return uses_latch(operation_of(ram, settings->of));
}

static uint16_t unmasked_bits(const struct ram *ram, const uint16_t *code)
{
    return ram->has_graphics ? (uint16_t)~in_ram_order(code, code[FIELD_WM]) : UINT16_MAX;
}

static inline void mark_written(struct ram *ram, struct ram_address at, uint16_t bits)
{
    if (bits != UINT16_MAX) {
        if (ram_is_written(ram, at.x, at.y))
            return;
        if (!ram->has_set_bits)
            memset(ram->set_bits, 0, sizeof *ram->set_bits * word_count(ram));
        ram->has_set_bits = true;
        bits = ram->set_bits[at.y * ram->columns + at.x] |= bits;
    }
    if (bits == UINT16_MAX)
        ram->written[at.y].bits[at.x / 64] |= UINT64_C(1) << at.x % 64;
}

/* `decided` are the word's bits that owe nothing to what RAM held. Returns slips. */
static inline unsigned store(struct ram *ram, const uint16_t *code, struct ram_address at,
                             uint16_t word, uint16_t decided)
{
    uint16_t *cell = &ram->words[at.y * ram->columns + at.x];
    uint16_t unmasked = unmasked_bits(ram, code);
    *cell = (*cell & (uint16_t)~unmasked) | (word & unmasked);
    mark_written(ram, at, decided & unmasked);
    if (!code[FIELD_CL] || !has_grey_level(*cell, unmasked))
        return 0;
    ram->grey_word = *cell;
    return SLIP_GREY;
}

static uint16_t decided_bits(enum logic_operation operation, uint16_t word)
{
    if (operation == LG_OR || operation == LG_AND)
        return operation == LG_OR ? word : (uint16_t)~word;
    return operation == LG_EOR ? 0 : UINT16_MAX;
}

/* Returns false if a comparison rejects the word. */
static bool operate(enum logic_operation operation, uint16_t compare, uint16_t latch,
                    uint16_t *word)
{
    switch (operation) {
    case LG_OR:
        *word |= latch;
        return true;
    case LG_AND:
        *word &= latch;
        return true;
    case LG_EOR:
        *word ^= latch;
        return true;
    case LG_READ_MATCHES:
        return latch == compare;
    case LG_READ_DIFFERS:
        return latch != compare;
    case LG_WRITE_MATCHES:
        return *word == compare;
    case LG_WRITE_DIFFERS:
        return *word != compare;
    default:
        return true;
    }
}

static unsigned write_normally(struct ram *ram, const uint16_t *code, uint16_t word)
{
    struct window window = window_of(code);
    enum logic_operation operation = operation_of(ram, code);
    unsigned slips = uses_latch(operation) && !ram->latch_is_fresh ? SLIP_STALE_LATCH : 0;
    uint16_t decided = decided_bits(operation, word);

    if (operate(operation, in_ram_order(code, code[FIELD_CP]), ram->latch, &word) &&
        unmasked_bits(ram, code))
        slips |= is_inside(ram, window, ram->counter)
                     ? store(ram, code, ram->counter, word, decided)
                     : SLIP_OUTSIDE;
    step(&ram->counter, window, code);
    return slips;
}

/* Assumed: the counter's two low bits are simply not used. */
static unsigned start_group(struct ram *ram, const uint16_t *code)
{
    uint8_t x = ram->counter.x;
    if (!code[FIELD_AM])
        ram->counter.x = (uint8_t)(code[FIELD_ID0] ? x & ~(HWM_GROUP - 1) : x | (HWM_GROUP - 1));
    ram->group_start = ram->counter;
    return ram->counter.x != x ? SLIP_HWM_UNALIGNED : 0;
}

static unsigned store_group(struct ram *ram, const uint16_t *code)
{
    struct window window = window_of(code);
    struct ram_address at = ram->group_start;
    unsigned slips = 0;
    for (int i = 0; i < HWM_GROUP; i++) {
        if (is_inside(ram, window, at))
            slips |= store(ram, code, at, ram->held[i], UINT16_MAX);
        step(&at, widened(window), code);
    }
    ram->held_count = 0;
    return slips;
}

/* Assumed, where the datasheet only forbids: AM=1 still steps vertically, and LG is ignored. */
static unsigned write_at_high_speed(struct ram *ram, const uint16_t *code, uint16_t word)
{
    struct window course = widened(window_of(code));
    unsigned slips =
        (code[FIELD_AM] ? SLIP_HWM_VERTICAL : 0) | (code[FIELD_LG] ? SLIP_HWM_LOGIC : 0);

    if (ram->held_count == 0)
        slips |= start_group(ram, code);
    if (!is_inside(ram, course, ram->counter) && unmasked_bits(ram, code))
        slips |= SLIP_OUTSIDE;
    step(&ram->counter, course, code);

    ram->held[ram->held_count++] = word;
    if (ram->held_count == HWM_GROUP)
        slips |= store_group(ram, code);
    return slips;
}

unsigned ram_write(struct ram *ram, const struct settings *settings, uint16_t word)
{
    const uint16_t *code = settings->of;
    word = in_ram_order(code, word);
    unsigned slips =
        code[FIELD_HWM] ? write_at_high_speed(ram, code, word) : write_normally(ram, code, word);
    ram->latch_is_fresh = false;
    return slips;
}

unsigned ram_held_pixels(const struct ram *ram, const struct settings *settings)
{
    struct window window = window_of(settings->of);
    struct ram_address at = ram->group_start;
    unsigned count = 0;
    for (unsigned i = 0; i < ram->held_count; i++) {
        count += is_inside(ram, window, at);
        step(&at, widened(window), settings->of);
    }
    return count;
}

void ram_end_burst(struct ram *ram)
{
    if (ram->held_count > 0)
        ram->counter = ram->group_start;
    ram->held_count = 0;
}

/* Assumed: a chequerboard. The datasheet only says that there is a dither circuit. */
uint16_t ram_dither(const struct ram *ram, uint32_t rgb666)
{
    unsigned bias = (ram->counter.x ^ ram->counter.y) & 1U;
    uint64_t red = smaller(31, ((rgb666 >> 12 & 63) + bias) >> 1);
    uint64_t blue = smaller(31, ((rgb666 & 63) + bias) >> 1);
    return (uint16_t)(red << 11 | (rgb666 >> 6 & 63) << 5 | blue);
}

/* Assumed: the word comes back as stored, with no BGR swap. */
uint16_t ram_read(struct ram *ram)
{
    uint16_t word = ram->latch;
    struct ram_address at = ram->counter;
    ram->latch = is_in_ram(ram, at) ? ram->words[at.y * ram->columns + at.x] : 0;
    ram->latch_is_fresh = true;
    return word;
}

void ram_archive(struct ram *ram, struct archive *archive)
{
    archive_section(archive, phrase_of("ram"));
    archive_bytes(archive, "words", ram->words, sizeof *ram->words * word_count(ram), UINT8_MAX);
    archive_bytes(archive, "written", ram->written, sizeof *ram->written * ram->rows, UINT8_MAX);
    if (archive_since(archive, 2))
        ARCHIVE_NUMBER(archive, "has_set_bits", ram->has_set_bits, true);
    if (ram->has_set_bits)
        archive_bytes(archive, "set_bits", ram->set_bits, sizeof *ram->set_bits * word_count(ram),
                      UINT8_MAX);
    ARCHIVE_NUMBER(archive, "x", ram->counter.x, UINT8_MAX);
    ARCHIVE_NUMBER(archive, "y", ram->counter.y, UINT8_MAX);
    ARCHIVE_NUMBER(archive, "latch", ram->latch, UINT16_MAX);
    ARCHIVE_NUMBER(archive, "latch_is_fresh", ram->latch_is_fresh, true);
    ARCHIVE_NUMBER(archive, "held_count", ram->held_count, HWM_GROUP - 1);
    if (ram->held_count == 0)
        return;
    archive_numbers(archive, "held", ram->held, sizeof *ram->held, ram->held_count, UINT16_MAX);
    ARCHIVE_NUMBER(archive, "group_x", ram->group_start.x, UINT8_MAX);
    ARCHIVE_NUMBER(archive, "group_y", ram->group_start.y, UINT8_MAX);
}
