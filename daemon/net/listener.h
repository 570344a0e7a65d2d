/* The listening sockets. */
#ifndef VTFT_DAEMON_LISTENER_H
#define VTFT_DAEMON_LISTENER_H

#include "connection.h"

struct listeners {
    struct switchboard *switchboard; /* gets the peers */
    bool allows_plaintext;
    bool awaits_addresses; /* that this machine lacks: at boot the network may not be up yet */
    LIST_HEAD(, listener) list;
    size_t count;
};

/* Each returns 0, or an exit status once it has logged why. */
int listen_on_address(struct listeners *listeners, const struct address *address);
int listen_for_user(struct listeners *listeners);
/* For a socket unit's socket. The label "tls" asks for TLS. */
int listen_on_descriptor(void *listeners, int fd, const char *label);

/* Tells the local clients that wait on such a socket that this daemon will not start. Gives 0. */
int turn_away_on_descriptor(void *unused, int fd, const char *label);

void listeners_close(struct listeners *listeners);

/* Accepts the peers that had to wait because memory had run out. */
void listeners_retry(struct listeners *listeners);

#endif
