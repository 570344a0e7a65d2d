/* The display's input wires, and their levels at one moment of a capture. */
#ifndef VTFT_IMPORT_WIRES_H
#define VTFT_IMPORT_WIRES_H

#include <stdbool.h>
#include <stdint.h>

enum { MAX_DATA_LINES = 18 };

enum wire {
    WIRE_CS,
    WIRE_CLOCK,
    WIRE_MOSI,
    WIRE_DC,
    WIRE_RS,
    WIRE_WR,
    WIRE_RD,
    WIRE_ENABLE,
    WIRE_RW,
    WIRE_RESET,
    WIRE_DATA, /* the lowest line; the others follow */
    WIRE_COUNT = WIRE_DATA + MAX_DATA_LINES
};

/* Those that only the one kind of bus has. */
enum {
    SPI_WIRES = 1 << WIRE_CLOCK | 1 << WIRE_MOSI,
    PARALLEL_WIRES = 1 << WIRE_RS | 1 << WIRE_WR | 1 << WIRE_RD | 1 << WIRE_ENABLE | 1 << WIRE_RW |
                     1 << WIRE_DATA,
};

/* Channels by name; NULL where there is none. That of WIRE_DATA is a list. */
struct wire_names {
    const char *of[WIRE_DATA + 1];
};

/* What the user asked for. */
struct conversion {
    const char *path;        /* for messages */
    struct wire_names names; /* if they make no whole bus, the rest is worked out */
    bool cs_active_high, falling_edge;
    const char *board;     /* NULL: whichever fits the capture */
    double sample_rate_hz; /* 0: as the capture says */
};

static inline const char *wire_flag(enum wire wire)
{
    static const char *const flags[] = {"cs", "clock",  "mosi", "dc",    "rs",  "wr",
                                        "rd", "enable", "rw",   "reset", "data"};
    return flags[wire < WIRE_DATA ? wire : WIRE_DATA];
}

/* A bit for each wire, or each probe. One that is x, z or not captured is neither high nor low. */
struct levels {
    uint32_t high, low;
};

static inline bool is_high(struct levels levels, unsigned wire)
{
    return levels.high >> wire & 1;
}

static inline bool is_low(struct levels levels, unsigned wire)
{
    return levels.low >> wire & 1;
}

static inline bool same_levels(struct levels a, struct levels b)
{
    return a.high == b.high && a.low == b.low;
}

/* A bit for each that went from low to high, or from high to low. */
static inline uint32_t toggles(struct levels before, struct levels now)
{
    return (now.high & before.low) | (now.low & before.high);
}

#endif
