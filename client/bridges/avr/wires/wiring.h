/* Which of the part's pins go to which of the display's. */
#ifndef VTFT_AVR_WIRING_H
#define VTFT_AVR_WIRING_H

#include <vtft.h>

#include "flags.h"
#include "pin_names.h"

/* D/C and RS are one line under two names. */
enum wire {
    WIRE_CS,
    WIRE_DC,
    WIRE_RESET,
    WIRE_SCK,
    WIRE_MOSI,
    WIRE_MISO,
    WIRE_RS,
    WIRE_WR,
    WIRE_RD,
    WIRE_COUNT
};
enum { MAX_DATA_LINES = 18, BOARD_SPEC_SIZE = 32 };

/* As the user typed them; NULL where not given. */
struct wire_names {
    const char *wires[WIRE_COUNT];
    const char *data;
};

/* For a struct wire_names, in the order of enum wire. */
extern const struct flag wiring_flags[];

struct wiring {
    const struct pin_names *names;
    const struct wire_names *given;
    struct pin wires[WIRE_COUNT];    /* on a parallel bus, WIRE_RS stands for both names */
    struct pin data[MAX_DATA_LINES]; /* the lowest line first */
    unsigned width;                  /* 0 for SPI */
    const struct shifter *master;    /* whose SCK and MOSI the display is on; or NULL */
};

/* These have said what is wrong when they return false. The second takes NULL for the board that
 * wiring_board() gives. */
bool wiring_resolve(struct wiring *wiring, const struct wire_names *given,
                    const struct pin_names *names);
bool wiring_fits(const struct wiring *wiring, const vtft_board *board);

/* A board that suits it, for when none is named. Returns `text`. */
const char *wiring_board(const struct wiring *wiring, char text[BOARD_SPEC_SIZE]);

#endif
