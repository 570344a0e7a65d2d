/* The daemon's one state struct, and its life from start to stop. */
#ifndef VTFT_DAEMON_SERVER_H
#define VTFT_DAEMON_SERVER_H

#include "client.h"
#include "listener.h"
#include "options.h"
#include "signals.h"
#include "supervisor.h"

struct server {
    uv_loop_t loop;
    const struct options *options;
    uint64_t peak_load; /* connections and displays, since memory was last given back */
    bool is_stopping;

    struct accounts accounts;
    struct credentials credentials;
    struct listeners listeners;
    struct service service;
    struct store *store; /* or NULL */

    struct supervisor supervisor;
    uv_timer_t upkeep;
    struct signals signals;
};

/* Returns 0, or an exit status once it has logged why. Either way, server_finish() follows. */
int server_start(struct server *server, const struct options *options);

/* Begins a clean stop, after which the loop runs dry. */
void server_stop(struct server *server);

/* Stops, saves and frees. False if a display could not be saved. */
bool server_finish(struct server *server);

#endif
