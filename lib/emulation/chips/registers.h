/* Registers as data. The same rows drive decoding, reset, the checks on reserved bits and
 * prohibited codes, and the status report. */
#ifndef VTFT_LIB_CHIPS_REGISTERS_H
#define VTFT_LIB_CHIPS_REGISTERS_H

#include "base/archive.h"
#include "chips/fields.h"

/* The index register has seven bits. */
enum { REGISTER_COUNT = 128 };

/* What a write sets off, besides storing the word. */
enum register_role {
    ROLE_STORED,
    ROLE_DRIVE, /* may move rails, or change how the glass is scanned */
    ROLE_GAMMA,
    ROLE_SCROLL,
    ROLE_OSCILLATOR,
    ROLE_TRANSFER,
    ROLE_ADDRESS,
    ROLE_RAM_DATA,
};

struct field_slot {
    enum field field;
    uint8_t lsb, width;
};

struct register_layout {
    const char *name;
    enum register_role role;
    struct field_slot slots[11]; /* ends at FIELD_NONE */
    uint16_t loose_bits;         /* in no field, yet free to be set */
};

struct register_row {
    const struct register_layout *layout; /* NULL where the index is unassigned */
    uint16_t reset;
};

#define CODE(n) (UINT32_C(1) << (n))
#define CODES_FROM(n) (UINT32_MAX << (n))

struct register_map {
    const char *chip;
    /* A second chip on the same wires has the registers from this index on. */
    const char *neighbour;
    unsigned neighbour_index;
    struct register_row rows[REGISTER_COUNT];
    uint32_t prohibited[FIELD_COUNT]; /* sets of CODE()s */
};

struct register_file {
    const struct register_map *map;
    uint16_t words[REGISTER_COUNT];
    struct settings settings;
};

static inline uint16_t slot_mask(const struct field_slot *slot)
{
    return (uint16_t)(((1U << slot->width) - 1) << slot->lsb);
}

static inline uint16_t slot_value(const struct field_slot *slot, uint16_t word)
{
    return (uint16_t)((unsigned)word >> slot->lsb & ((1U << slot->width) - 1));
}

static inline bool code_is_prohibited(const struct register_map *map, enum field field,
                                      unsigned code)
{
    return map->prohibited[field] && code < 32 && map->prohibited[field] & CODE(code);
}

void registers_reset(struct register_file *file);

/* The index must be assigned. Bits that the register does not have are lost. Returns false if the
 * word had such bits, or a prohibited code. */
bool registers_write(struct register_file *file, unsigned index, uint16_t word);

/* The word that would give a register of this layout these settings. */
uint16_t layout_encode(const struct register_layout *layout, const struct settings *settings);

/* The index of the register that has this field, which the chip must have. */
unsigned field_index(const struct register_map *map, enum field field);

/* The chip that has the register. */
static inline const char *register_owner(const struct register_map *map, unsigned index)
{
    return map->neighbour && index >= map->neighbour_index ? map->neighbour : map->chip;
}

static inline const char *field_owner(const struct register_map *map, enum field field)
{
    return register_owner(map, field_index(map, field));
}

/* "R0Dh PON" */
struct phrase field_label(const struct register_map *map, enum field field);
/* "R03h BT=010" */
struct phrase field_phrase(const struct register_map *map, enum field field, unsigned code);
/* "PON=1, VRH=3": the fields in which two of a register's words differ. */
struct phrase layout_changes(const struct register_layout *layout, uint16_t before, uint16_t after);

void registers_report(const struct register_file *file, struct chip_reading *chip);
void registers_archive(struct register_file *file, struct archive *archive);

#endif
