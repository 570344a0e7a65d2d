/* A connection, as the requests see it. */
#ifndef VTFT_DAEMON_CLIENT_H
#define VTFT_DAEMON_CLIENT_H

#include "playback.h"
#include "registry.h"
#include "spool.h"

/* What requests act on. */
struct service {
    struct switchboard switchboard;
    struct registry registry;
    uint64_t start_ms;
};

struct client {
    struct connection connection;
    struct attachment attachment;
    struct playback playback;
    struct snapshot *screenshot; /* with the pool */
    char spool[SPOOL_NAME_SIZE];
    bool has_synced; /* in its latest request */
};

static inline struct service *service_of(const struct client *client)
{
    return (struct service *)client->connection.switchboard;
}

#endif
