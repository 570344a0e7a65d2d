/* A peer's connection from its arrival to its leaving, and the turns that connections take.
 *
 * Sending never does more than queue a message and ask for a turn, so any module may send at any
 * time, even from inside the emulation's callbacks. */
#ifndef VTFT_DAEMON_CONNECTION_H
#define VTFT_DAEMON_CONNECTION_H

#include <sys/queue.h>

#include "accounts.h"
#include "address.h"
#include "channel.h"
#include "credentials.h"
#include "failure.h"

enum { TURN_NS = 250000, DROPS_LOGGED_A_SECOND = 10 };

enum phase {
    PHASE_GREETING,
    PHASE_OPEN,
    PHASE_LEAVING, /* takes no more requests, and sends what is queued */
};

struct connection {
    struct channel channel;
    struct switchboard *switchboard;
    struct accounts *accounts;
    enum phase phase;
    bool needs_token, is_parent;
    char peer[64]; /* for the log */

    uint64_t request_id; /* of the one in hand */
    uint64_t turn_end_ns;
    bool is_ready, is_serving;
    uint64_t waited_seconds, progress;
    size_t work_bytes; /* that the protocol holds for it */
    size_t held_bytes; /* those, and the channel's */

    LIST_ENTRY(connection) in_switchboard;
    TAILQ_ENTRY(connection) in_ready;
};

/* What connections are for. */
struct protocol {
    size_t size; /* of its struct for each, which begins with the connection */
    void (*take_turn)(struct connection *connection);
    /* Whether its work could be given up if the peer had gone. */
    bool (*works_for_peer_alone)(const struct connection *connection);
    /* Once a connection is leaving, and maybe again. */
    void (*drop_work)(struct connection *connection);
};

/* All the connections. */
struct switchboard {
    /* The owner sets up these, and leaves the rest to switchboard_init(). */
    uv_loop_t *loop;
    struct accounts *accounts;
    const struct credentials *credentials;
    const struct protocol *protocol;
    size_t spare_sockets; /* for leaving connections, which --max-connections does not count */
    void (*on_parent_gone)(void *owner);
    void *owner;

    LIST_HEAD(, connection) connections;
    size_t leaving_count;
    size_t held_bytes;
    size_t recent_drops; /* in this second; peers must not be able to flood the log */
    uint8_t *receive_buffer;
    TAILQ_HEAD(, connection) ready; /* connections with work to do, each served in turn */
    uv_idle_t turns;
};

/* False when out of memory. Either way, switchboard_close() follows. */
bool switchboard_init(struct switchboard *switchboard);
void switchboard_close(struct switchboard *switchboard);

/* Output that waits for peers to read it. */
size_t switchboard_backlog(const struct switchboard *switchboard);

/* ---- Life ---- */

/* False when out of memory; the peer is then still waiting. */
bool connection_accept(struct switchboard *switchboard, uv_stream_t *listener,
                       enum transport transport);

/* Serves the parent's socket, with which the daemon ends. On failure it logs why. */
bool connection_adopt(struct switchboard *switchboard, int fd);

/* Ends the connection once what is queued has gone. */
void connection_leave(struct connection *connection);

/* The same, with an error as its last message. */
void connection_dismiss(struct connection *connection, const struct failure *why,
                        enum counter cause);
void connection_dismiss_for_memory(struct connection *connection);

/* At once, losing what is queued. */
void connection_close(struct connection *connection);

/* Frees the buffers that are empty. */
void connection_trim(struct connection *connection);

/* Asks for a turn. */
void connection_wake(struct connection *connection);

/* Whether more may be queued, for output that can wait or be left out. */
static inline bool connection_has_room(const struct connection *connection, uint64_t most_bytes)
{
    return channel_backlog(&connection->channel) <= most_bytes &&
           (!channel_is_congested(&connection->channel) ||
            accounts_have_room(connection->accounts, 0));
}

/* Back-pressure: requests stop well short of the backlog at which events are lost. */
static inline bool connection_keeps_up(const struct connection *connection)
{
    return connection_has_room(connection, connection->accounts->limits.queue_bytes / 4);
}

/* ---- Sending ---- */

/* Answers the request in hand, unless that has no id. */
void connection_reply(struct connection *connection, Vtft__Response *response);
void connection_reply_done(struct connection *connection);
void connection_refuse(struct connection *connection, const struct failure *why);

/* False when out of memory. */
bool connection_send_event(struct connection *connection, Vtft__Event *event);
bool connection_send_packed(struct connection *connection, struct bytes response);

#endif
