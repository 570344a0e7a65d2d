/* The 80-style parallel bus. */
#ifndef VTFT_AVR_PARALLEL_H
#define VTFT_AVR_PARALLEL_H

#include "link.h"
#include "wiring.h"

/* An active-low strobe. A pin that has just become an output, still low from reset, is not one. */
struct strobe {
    bool set_up, active;
};

struct parallel {
    const struct wiring *wiring;
    struct link *link;
    bool selected;
    struct strobe wr, rd;
    uint32_t lines; /* what the display drives while RD is low */
};

/* After any change of the pins. */
void parallel_follow(struct parallel *parallel, bool selected);
uint8_t parallel_read_port(struct parallel *parallel, const struct port *port, uint8_t levels);

#endif
