/* The live page's HTTP server. Each connection has a thread, in which its feed may block. */
#ifndef VTFT_CLIENT_VIEW_SERVER_H
#define VTFT_CLIENT_VIEW_SERVER_H

#include <pthread.h>
#include <stdatomic.h>
#include <sys/queue.h>

#include "feed.h"

/* Set the first two members, and zero the rest. */
struct server {
    struct daemon_access access;
    const char *defaults_json; /* what a page starts with */
    struct MHD_Daemon *http;
    atomic_bool stopping;
    pthread_mutex_t lock; /* guards the list */
    LIST_HEAD(, stream) streams;
};

/* Listens on 127.0.0.1. A *port of 0 becomes a free one. On failure, errno says why. */
bool server_start(struct server *server, uint16_t *port);
void server_stop(struct server *server);

#endif
