/* How the display is connected, and the flags that say so. */
#ifndef VTFT_LINUX_WIRING_H
#define VTFT_LINUX_WIRING_H

#include <vtft.h>

#include "flags.h"

enum { LINES_MAX = 512, NO_LINE = LINES_MAX };

struct spi_address {
    unsigned bus, select;
};

struct wiring {
    unsigned dc, reset, cs;
    unsigned chip; /* the N of /dev/gpiochipN */
    struct spi_address spi;
    unsigned transfer_max;
};

#define DEFAULT_WIRING ((struct wiring){NO_LINE, NO_LINE, NO_LINE, .transfer_max = 4096})

extern const struct flag wiring_flags[];

/* These have said what is wrong when they return false. */
bool wiring_is_sound(const struct wiring *wiring);
/* Forgets D/C if the board has no such pin. */
bool wiring_fit(struct wiring *wiring, const vtft_board *board);

/* As many as a Raspberry Pi 4 has, unless the wiring needs more. */
unsigned wiring_line_count(const struct wiring *wiring);

#endif
