/* Watches the pins for mistakes that the display cannot see, and raises `wiring` findings. */
#ifndef VTFT_LINUX_REVIEW_H
#define VTFT_LINUX_REVIEW_H

#include "wiring.h"

/* Each is reported once. */
enum mistake {
    MISTAKE_STILL_DC,
    MISTAKE_NOTHING_ARRIVED,
    MISTAKE_HELD_IN_RESET,
    MISTAKE_CLOCK_EDGE,
    MISTAKE_SELECT_HIGH,
    MISTAKE_TOO_LONG,
    MISTAKE_UNSEEN_PROGRAM,
    MISTAKE_COUNT
};

struct review {
    vtft *display;
    const struct wiring *wiring;
    bool is_reported[MISTAKE_COUNT];
    uint64_t moves[LINES_MAX];
    uint64_t bytes_at_dc[2]; /* that reached the display, by the level of D/C */
    uint64_t stray_bytes;    /* that did not */
    struct spi_address stray_address;
};

PRINTF_LIKE(3) void review_report(struct review *review, enum mistake, const char *format, ...);

void review_arrival(struct review *review, size_t size, bool dc, bool is_in_reset);
void review_stray(struct review *review, size_t size, struct spi_address address);
bool review_has_arrivals(const struct review *review);
/* When the program has ended. One that was cut short may not have got to its first parameter. */
void review_finish(struct review *review, bool was_cut);

#endif
