/* The listening sockets: those of --listen and of a socket unit, or else the per-user one. */
#ifndef VTFT_DAEMON_LISTENER_H
#define VTFT_DAEMON_LISTENER_H

#include "server.h"

/* Returns 0, or an exit status once it has logged why. */
int listeners_open(struct server *server);
void listeners_close(struct server *server);

size_t listeners_count(const struct server *server);

/* Accepts the peers that had to wait because memory had run out. */
void listeners_retry(struct server *server);

#endif
