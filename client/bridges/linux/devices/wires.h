/* The display's end of the SPI bus and of the GPIO lines, and its time. */
#ifndef VTFT_LINUX_WIRES_H
#define VTFT_LINUX_WIRES_H

#include "review.h"

enum drive { FLOATING, DRIVEN_LOW, DRIVEN_HIGH };

struct wires {
    vtft *display;
    const struct wiring *wiring;
    struct review review;
    uint64_t now_ns; /* the waits and the transfers so far */

    enum drive dc, reset, cs;
    /* The device whose chip select the display's SPI controller asserts, if it does. */
    bool controller_selects;
    unsigned controller_select;
    /* The reset line became an output, and so low, but that may be only for an instant. */
    bool may_be_glitch;

    /* As the display knows them. A selection waits for its first transfer. */
    bool is_selected;
    uint32_t hz;
};

/* `bit_count` bits, each byte's top one first. */
struct burst {
    struct spi_address address;
    uint32_t hz;
    const uint8_t *tx;
    uint8_t *rx; /* or NULL */
    size_t bit_count;
};

void wires_start(struct wires *wires, vtft *display, const struct wiring *wiring);
/* Returns the status of all that was sent. */
int wires_finish(struct wires *wires);

void wires_wait(struct wires *wires, uint64_t ns);

/* `is_setting_up` tells a change of direction from a write. */
void wires_drive(struct wires *wires, unsigned line, enum drive drive, bool is_setting_up);
bool wires_pull_up(const struct wires *wires, unsigned line);

void wires_select(struct wires *wires, struct spi_address address, bool is_asserted);
/* Whether a transfer on that device would now reach the display. */
bool wires_reach(const struct wires *wires, struct spi_address address);
void wires_send(struct wires *wires, const struct burst *burst);

#endif
