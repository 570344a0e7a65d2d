/* Which wire of the display each probe is on. A probe is one bit that is read from a capture. */
#ifndef VTFT_IMPORT_WIRING_H
#define VTFT_IMPORT_WIRING_H

#include "wires.h"

enum { MAX_PROBES = 32 };

struct wiring {
    uint32_t wires, inverted; /* a bit for each wire */
    uint32_t probes;          /* a bit for each that is on one */
    uint8_t probe[WIRE_COUNT];
    unsigned data_lines;
};

static inline bool wiring_has(const struct wiring *wiring, enum wire wire)
{
    return wiring->wires >> wire & 1;
}

/* WIRE_DATA stands for the next data line. */
static inline void wiring_connect(struct wiring *wiring, enum wire wire, unsigned probe)
{
    if (wire == WIRE_DATA)
        wire += wiring->data_lines++;
    wiring->wires |= 1U << wire;
    wiring->probes |= 1U << probe;
    wiring->probe[wire] = (uint8_t)probe;
}

/* The wire on whose edges the bus moves. */
static inline enum wire wiring_strobe(const struct wiring *wiring)
{
    if (wiring_has(wiring, WIRE_ENABLE))
        return WIRE_ENABLE;
    return wiring_has(wiring, WIRE_WR) ? WIRE_WR : WIRE_CLOCK;
}

static inline bool wiring_is_whole(const struct wiring *wiring)
{
    if (wiring_strobe(wiring) == WIRE_CLOCK)
        return wiring_has(wiring, WIRE_CLOCK) && wiring_has(wiring, WIRE_MOSI);
    return wiring->data_lines && (wiring_has(wiring, WIRE_RS) || wiring_has(wiring, WIRE_DC));
}

/* From the probes' levels to the wires'. Chip select that was not captured is tied low. */
static inline struct levels wiring_levels(const struct wiring *wiring, struct levels probes)
{
    struct levels wires = {0, (uint32_t)!wiring_has(wiring, WIRE_CS) << WIRE_CS};
    for (uint32_t rest = wiring->wires; rest; rest &= rest - 1) {
        unsigned wire = (unsigned)__builtin_ctz(rest);
        wires.high |= (uint32_t)is_high(probes, wiring->probe[wire]) << wire;
        wires.low |= (uint32_t)is_low(probes, wiring->probe[wire]) << wire;
    }
    uint32_t swapped = (wires.high | wires.low) & wiring->inverted;
    return (struct levels){wires.high ^ swapped, wires.low ^ swapped};
}

#endif
