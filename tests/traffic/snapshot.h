/* A display's saved state, held in memory. */
#ifndef VTFT_TESTS_TRAFFIC_SNAPSHOT_H
#define VTFT_TESTS_TRAFFIC_SNAPSHOT_H

#include "state.h"

struct snapshot {
    struct state_item *items;
    size_t count;
};

struct snapshot snapshot_take(const struct display *display);
void snapshot_free(struct snapshot *snapshot);

/* The name of the first item or view in which two displays differ, or NULL. */
const char *snapshots_differ(const struct display *a, const struct display *b);

/* Destroys the display, and returns what its saved state loads as. */
struct display *reloaded(struct display *display);

#endif
