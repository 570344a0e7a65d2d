/* Which of the part's pins go to which of the display's. */
#ifndef VTFT_AVR_WIRING_H
#define VTFT_AVR_WIRING_H

#include <vtft.h>

#include "flags.h"
#include "part.h"
#include "ports.h"

enum wire {
    WIRE_CS,
    WIRE_RESET,
    WIRE_SCK,
    WIRE_MOSI,
    WIRE_MISO,
    WIRE_RS,
    WIRE_WR,
    WIRE_RD,
    WIRE_COUNT
};
enum { MAX_DATA_LINES = 18, BUS_NAME_SIZE = 16 };

/* As the user typed them; NULL where not given. */
struct wire_names {
    const char *wires[WIRE_COUNT];
    const char *data;
};

/* For a struct wire_names, in the order of enum wire. */
extern const struct flag wiring_flags[];

struct wiring {
    struct pin wires[WIRE_COUNT];
    struct pin data[MAX_DATA_LINES]; /* the lowest line first */
    unsigned width;                  /* 0 for SPI */
    bool on_spi_unit;                /* SCK and MOSI are the pins that the SPI unit drives */
    bool spi_unit_hears_miso;
};

/* These have said what is wrong when they return false. */
bool wiring_resolve(struct wiring *wiring, const struct wire_names *names,
                    const struct ports *ports, struct spi_pins unit);
bool wiring_fits(const struct wiring *wiring, const vtft_board *board);

/* As a board's `bus` option has it. Returns `text`. */
const char *wiring_bus(const struct wiring *wiring, char text[BUS_NAME_SIZE]);

#endif
