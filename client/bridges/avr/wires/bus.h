/* The display, as what stands outside the part's pins. A floating control line counts as inactive,
 * as if the board pulled it up. */
#ifndef VTFT_AVR_BUS_H
#define VTFT_AVR_BUS_H

#include "parallel.h"
#include "pin_log.h"
#include "serial.h"

struct bus {
    const struct wiring *wiring;
    struct link link;
    struct serial serial;
    struct parallel parallel;
    struct pin_log log;
    bool in_reset, was_selected;
};

/* `bus` must be zeroed. */
void bus_connect(struct bus *bus, const struct wiring *wiring, vtft *display,
                 const vtft_attachment *attachment);

#endif
