/* Keeps named displays in the state directory. Once a second, those that have changed are packed
 * on the loop and written by the thread pool, a batch at a time. */
#ifndef VTFT_DAEMON_STORE_H
#define VTFT_DAEMON_STORE_H

#include "server.h"

/* Sets server->store and restores the displays. On failure it logs why. */
bool store_open(struct server *server, const char *path);

/* Writes what is left, once the loop has run dry. False if any of that failed. */
bool store_close(struct server *server);

void store_note_change(struct store *store, struct station *station);
void store_remove(struct store *store, struct station *station);
void store_upkeep(struct store *store);

/* Displays that wait to be written, or are being. */
size_t store_unsaved(const struct store *store);

#endif
