/* The display's input wires, and their levels at one moment of a capture. */
#ifndef VTFT_IMPORT_WIRES_H
#define VTFT_IMPORT_WIRES_H

#include <stdbool.h>
#include <stdint.h>

enum { MAX_DATA_LINES = 18 };

enum wire {
    WIRE_CS,
    WIRE_RESET,
    WIRE_CLOCK,
    WIRE_MOSI,
    WIRE_RS,
    WIRE_WR,
    WIRE_RD,
    WIRE_ENABLE,
    WIRE_RW,
    WIRE_DATA, /* the lowest line; the others follow */
    WIRE_COUNT = WIRE_DATA + MAX_DATA_LINES
};

/* The channels that the user named; NULL where none was. That of WIRE_DATA is a list. */
struct wire_names {
    const char *of[WIRE_DATA + 1];
};

struct conversion {
    const char *path; /* for messages */
    struct wire_names names;
    const char *board;     /* NULL: whichever fits the capture */
    double sample_rate_hz; /* 0: as the capture says */
};

static inline const char *wire_flag(enum wire wire)
{
    static const char *const flags[] = {"cs", "reset", "clock",  "mosi", "rs",
                                        "wr", "rd",    "enable", "rw",   "data"};
    return flags[wire < WIRE_DATA ? wire : WIRE_DATA];
}

/* A bit for each wire. One that is x, z or not captured is neither high nor low. */
struct levels {
    uint32_t high, low;
};

static inline bool is_high(struct levels levels, enum wire wire)
{
    return levels.high >> wire & 1;
}

static inline bool is_low(struct levels levels, enum wire wire)
{
    return levels.low >> wire & 1;
}

#endif
