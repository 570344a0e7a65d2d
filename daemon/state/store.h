/* Keeps named displays in the state directory. Once a second, those that have changed are packed
 * on the loop and written by the thread pool, a batch at a time. */
#ifndef VTFT_DAEMON_STORE_H
#define VTFT_DAEMON_STORE_H

#include "registry.h"

/* Restores the displays, and becomes the registry's keeper. On failure it logs why. */
struct store *store_open(struct registry *registry, uv_loop_t *loop, const char *path);

/* Writes what is left, once the loop has run dry. False if any of that failed. */
bool store_close(struct store *store);

void store_upkeep(struct store *store);

#endif
