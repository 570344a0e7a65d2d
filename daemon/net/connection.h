/* One client, from its hello to its leaving.
 *
 * Sending never does more than queue a message and ask for a turn, so any module may send at any
 * time, even from inside the emulation's callbacks. */
#ifndef VTFT_DAEMON_CONNECTION_H
#define VTFT_DAEMON_CONNECTION_H

#include "channel.h"
#include "playback.h"
#include "server.h"
#include "subscription.h"

enum phase {
    PHASE_GREETING,
    PHASE_OPEN,
    PHASE_LEAVING, /* takes no more requests, and sends what is queued */
};

struct connection {
    struct channel channel;
    struct server *server;
    enum phase phase;
    bool needs_token, is_parent;
    char peer[64]; /* for the log */

    struct station *station; /* or NULL */
    struct subscription subscription;
    char *file;          /* the source file, or NULL */
    uint64_t file_stamp; /* tells it from all others, more cheaply than its name */

    uint64_t request_id; /* of the one in hand */
    struct playback playback;
    struct snapshot *screenshot; /* with the pool */
    bool awaits_station;

    uint64_t turn_end_ns;
    bool is_ready, is_serving;
    uint64_t waited_seconds, progress;

    LIST_ENTRY(connection) in_server, in_station;
    TAILQ_ENTRY(connection) in_ready;
};

/* ---- Life ---- */

/* False when out of memory; the peer is then still waiting. */
bool connection_accept(struct server *server, uv_stream_t *listener, enum transport transport);

/* Serves the parent's socket, with which the daemon ends. On failure it logs why. */
bool connection_adopt(struct server *server, int fd);

/* Ends the connection once what is queued has gone. */
void connection_leave(struct connection *connection);

/* The same, with an error as its last message. */
void connection_dismiss(struct connection *connection, const struct failure *why,
                        enum counter cause);
void connection_dismiss_for_memory(struct connection *connection);

/* Once a second: time-outs, and memory that idle connections hold. */
void connections_upkeep(struct server *server);
void connections_close(struct server *server);

/* Asks for a turn. */
void connection_wake(struct connection *connection);

/* ---- Sending ---- */

/* Answers the request in hand, unless that has no id. */
void connection_reply(struct connection *connection, Vtft__Response *response);
void connection_reply_done(struct connection *connection);
void connection_refuse(struct connection *connection, const struct failure *why);

/* False when out of memory. */
bool connection_send_event(struct connection *connection, Vtft__Event *event);
bool connection_send_packed(struct connection *connection, struct bytes response);

#endif
