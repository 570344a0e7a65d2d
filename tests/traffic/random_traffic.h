/* Turns any bytes into traffic, mostly sensible and partly not: for the property tests and the
 * fuzzers alike. */
#ifndef VTFT_TESTS_TRAFFIC_RANDOM_TRAFFIC_H
#define VTFT_TESTS_TRAFFIC_RANDOM_TRAFFIC_H

#include "display.h"

struct choices {
    const uint8_t *bytes;
    size_t left;
};

/* One command, with bursts and waits cut into pieces of at most `piece` words, bytes or
 * milliseconds. Returns false, having done nothing, when the choices are used up. */
bool play_random_step(struct display *display, struct choices *choices, size_t piece);

/* A window, an entry mode and a burst, in framed calls only. */
void draw_at_random(struct display *display, struct choices *choices, size_t piece);

#endif
