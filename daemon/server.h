/* The daemon's one state struct, and its life from start to stop. */
#ifndef VTFT_DAEMON_SERVER_H
#define VTFT_DAEMON_SERVER_H

#include <sys/queue.h>
#include <uv.h>

#include "counters.h"
#include "encoder.h"
#include "options.h"
#include "registry.h"
#include "supervisor.h"
#include "token.h"

enum { SIGNAL_COUNT = 3 };

struct server {
    uv_loop_t loop;
    const struct options *options;
    struct limits limits;
    uint64_t counts[COUNTER_COUNT];
    uint64_t start_ms;
    uint64_t peak_load; /* connections and displays, since memory was last given back */
    bool is_stopping;

    struct token token;
    struct tls_identity *tls; /* or NULL */
    LIST_HEAD(, listener) listeners;

    LIST_HEAD(, connection) connections;
    size_t leaving_count; /* these do not count against --max-connections, */
    size_t spare_sockets; /* but against this */
    size_t recent_drops;  /* in this second; peers must not be able to flood the log */
    uint8_t *receive_buffer;
    TAILQ_HEAD(, connection) ready; /* connections with work to do, each served in turn */
    size_t ready_count;
    uv_idle_t turns;
    uint64_t last_file_stamp;

    struct registry registry;
    struct encoder encoder;
    struct store *store; /* or NULL */

    struct supervisor supervisor;
    uv_timer_t upkeep;
    uv_signal_t signals[SIGNAL_COUNT];
};

/* Returns 0, or an exit status once it has logged why. Either way, server_finish() follows. */
int server_start(struct server *server, const struct options *options);

/* Begins a clean stop, after which the loop runs dry. */
void server_stop(struct server *server);

/* Stops, saves and frees. False if a display could not be saved. */
bool server_finish(struct server *server);

/* Brings those gauges up to date that are not kept so. */
void server_measure(struct server *server);

#endif
