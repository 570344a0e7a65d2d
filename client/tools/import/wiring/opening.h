/* The first changes of a capture. They are held back and studied before any is decoded, so that a
 * capture is still read only once. */
#ifndef VTFT_IMPORT_OPENING_H
#define VTFT_IMPORT_OPENING_H

#include <stddef.h>

#include "wiring.h"

/* About 15,000 bytes on SPI: a driver's set-up, and the start of its first picture. */
enum { OPENING_CHANGES = 1 << 18 };

struct change {
    uint64_t time_ns;
    struct levels probes;
};

struct opening {
    const struct change *changes;
    size_t count;
};

/* Steps through an opening as the wires see it. Start it with the first two members. */
struct walk {
    struct opening opening;
    const struct wiring *wiring;
    size_t taken;
    uint64_t time_ns;
    struct levels before, now;
};

bool walk_on(struct walk *walk);

static inline bool walk_rises(const struct walk *walk, enum wire wire)
{
    return is_low(walk->before, wire) && is_high(walk->now, wire);
}

static inline bool walk_falls(const struct walk *walk, enum wire wire)
{
    return is_high(walk->before, wire) && is_low(walk->now, wire);
}

/* The bus moves only during chip select's high pulses. */
bool opening_selects_high(struct opening opening, const struct wiring *wiring);

/* On SPI. */

/* 1 or 2 if the data changes on the edge on which the chip takes it, and otherwise 0. */
unsigned opening_wrong_mode(struct opening opening, const struct wiring *wiring);
/* The bits that come before the first whole byte, if chip select is low from the start. */
unsigned opening_stray_bits(struct opening opening, const struct wiring *wiring);
/* Within the fastest bytes, to three digits. */
double opening_clock_hz(struct opening opening, const struct wiring *wiring);

#endif
