/* A display's whole state as named arrays, which the caller puts in a file format of its choice.
 * The names and their meanings are part of that format: they are added to, never changed. */
#ifndef VTFT_LIB_STATE_H
#define VTFT_LIB_STATE_H

#include "display.h"

/* Hands each item to `put`, which copies what it keeps. Stops, with false, if `put` returns false.
 * The board is no item: keep board_info's spec beside them. */
bool display_save(const struct display *display,
                  bool (*put)(void *context, const struct state_item *item), void *context);

/* Builds a new display, or refuses if an item is missing or holds an impossible value. */
struct display *display_load(const char *spec, const struct state_item *items, size_t count,
                             struct refusal *why);

#endif
