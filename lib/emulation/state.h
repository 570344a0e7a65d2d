/* A display's whole state as named arrays, which the caller puts in a file format of its choice.
 * The names and their meanings are part of that format: they are added to, never changed. */
#ifndef VTFT_LIB_STATE_H
#define VTFT_LIB_STATE_H

#include "display.h"

/* Goes up with each release that saves more, or other, than the one before. An earlier release
 * would pass over the items that it does not know, and so must refuse the file. */
enum { STATE_VERSION = 2 };

/* Hands each item to `put`, which copies what it keeps. Stops, with false, if `put` returns false.
 * The board is no item: keep board_info's spec beside them. */
bool display_save(const struct display *display,
                  bool (*put)(void *context, const struct state_item *item), void *context);

/* Builds a new display from items of a version up to STATE_VERSION, or refuses if one that this
 * version has is missing, or holds an impossible value. */
struct display *display_load(const char *spec, unsigned version, const struct state_item *items,
                             size_t count, struct refusal *why);

#endif
