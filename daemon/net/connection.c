#include "connection.h"

#include <stdlib.h>

#include "log.h"
#include "hosted_display.h"
#include "turn.h"

enum { LINGER_SECONDS = 2, KEEPALIVE_SECONDS = 60, DROPS_LOGGED_A_SECOND = 10 };

/* ---- Sending ---- */

/* False if the connection takes no more. */
static bool prepare_to_send(struct connection *connection)
{
    if (connection->phase == PHASE_LEAVING)
        return false;
    if (!connection->is_serving)
        connection_wake(connection);
    return true;
}

static bool send_response(struct connection *connection, const Vtft__Response *response)
{
    return !prepare_to_send(connection) || channel_queue(&connection->channel, &response->base);
}

bool connection_send_packed(struct connection *connection, struct bytes response)
{
    return !prepare_to_send(connection) || channel_queue_packed(&connection->channel, response);
}

static bool send_error(struct connection *connection, uint64_t id, const struct failure *why)
{
    connection->server->counts[COUNT_ERRORS]++;
    Vtft__Error error = VTFT__ERROR__INIT;
    error.code = (Vtft__Error__Code)why->code;
    error.message = (char *)why->text;
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.id = id;
    response.body_case = VTFT__RESPONSE__BODY_ERROR;
    response.error = &error;
    return send_response(connection, &response);
}

void connection_reply(struct connection *connection, Vtft__Response *response)
{
    response->id = connection->request_id;
    if (response->id && !send_response(connection, response))
        connection_dismiss_for_memory(connection);
    connection->request_id = 0;
}

void connection_reply_done(struct connection *connection)
{
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_DONE;
    response.done = &(Vtft__Empty)VTFT__EMPTY__INIT;
    connection_reply(connection, &response);
}

void connection_refuse(struct connection *connection, const struct failure *why)
{
    connection->server->counts[COUNT_OUT_OF_MEMORY] += why->code == ERROR_NO_MEMORY;
    if (!send_error(connection, connection->request_id, why))
        connection_dismiss_for_memory(connection);
    connection->request_id = 0;
}

bool connection_send_event(struct connection *connection, Vtft__Event *event)
{
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_EVENT;
    response.event = event;
    return send_response(connection, &response);
}

/* ---- Leaving ---- */

/* Leaving ones keep a socket but give up their place, so a client can always reconnect. */
void connection_leave(struct connection *connection)
{
    if (connection->phase == PHASE_LEAVING)
        return;
    connection->phase = PHASE_LEAVING;
    connection->channel.is_ending = true;
    connection->waited_seconds = 0;
    connection->server->counts[COUNT_CONNECTIONS]--;
    connection->server->leaving_count++;
    connection_wake(connection);
}

void connection_dismiss(struct connection *connection, const struct failure *why,
                        enum counter cause)
{
    if (connection->phase == PHASE_LEAVING)
        return;
    if (++connection->server->recent_drops <= DROPS_LOGGED_A_SECOND)
        log_at(LOG_WARNING, "dropped %s: %s", connection->peer, why->text);
    connection->server->counts[cause]++;
    send_error(connection, connection->request_id, why);
    connection_leave(connection);
}

void connection_dismiss_for_memory(struct connection *connection)
{
    struct failure why;
    fail_for_memory(&why);
    connection_dismiss(connection, &why, COUNT_OUT_OF_MEMORY);
}

static void on_closed(uv_handle_t *handle)
{
    struct connection *connection = handle->data;
    channel_finish(&connection->channel);
    free(connection->file);
    free(connection);
}

static void leave_ready_list(struct connection *connection)
{
    TAILQ_REMOVE(&connection->server->ready, connection, in_ready);
    connection->server->ready_count--;
    connection->is_ready = false;
}

static void drop_work(struct connection *connection)
{
    if (connection->screenshot)
        encoder_abandon(connection->screenshot);
    connection->screenshot = NULL;
    station_detach(connection);
}

static void close_connection(struct connection *connection)
{
    struct server *server = connection->server;
    connection_leave(connection);
    drop_work(connection);
    log_at(LOG_DEBUG, "%s has gone", connection->peer);

    if (connection->is_ready)
        leave_ready_list(connection);
    LIST_REMOVE(connection, in_server);
    server->leaving_count--;
    uv_close(&connection->channel.socket.handle, on_closed);
    if (connection->is_parent)
        server_stop(server);
}

void connections_close(struct server *server)
{
    struct station *station;
    LIST_FOREACH (station, &server->registry.stations, in_registry)
        audience_show_last_frames(&station->audience);

    /* All leave first, or one's going would tell others that their display was destroyed. */
    struct connection *connection;
    LIST_FOREACH (connection, &server->connections, in_server)
        connection_leave(connection);
    while ((connection = LIST_FIRST(&server->connections))) {
        channel_flush(&connection->channel);
        close_connection(connection);
    }
}

/* Closing a socket with unread input resets it, and the peer could lose the last message. So
 * input is read and dropped until the peer closes too. */
static void see_off(struct connection *connection)
{
    struct channel *channel = &connection->channel;
    drop_work(connection);
    channel_discard_input(channel);
    channel_set_reading(channel, true);
    channel_flush(channel);

    if (channel->input_ended && !channel_is_congested(channel))
        close_connection(connection);
}

/* ---- Turns ---- */

static void serve(void *context)
{
    struct connection *connection = context;
    if (connection->phase != PHASE_LEAVING)
        turn_take(connection);
    if (connection->phase == PHASE_LEAVING)
        see_off(connection);
}

/* Serves those that are ready now. Those that become so wait until the sockets have been polled. */
static void on_turns(uv_idle_t *idle)
{
    struct server *server = idle->data;
    for (size_t count = server->ready_count; count && !TAILQ_EMPTY(&server->ready); count--) {
        struct connection *connection = TAILQ_FIRST(&server->ready);
        leave_ready_list(connection);
        serve(connection);
    }
    if (TAILQ_EMPTY(&server->ready))
        uv_idle_stop(idle);
}

void connection_wake(struct connection *connection)
{
    struct server *server = connection->server;
    if (connection->is_ready)
        return;
    connection->is_ready = true;
    TAILQ_INSERT_TAIL(&server->ready, connection, in_ready);
    server->ready_count++;
    uv_idle_start(&server->turns, on_turns);
}

/* ---- Arriving ---- */

static struct connection *create_connection(struct server *server, enum transport transport)
{
    struct connection *connection = calloc(1, sizeof *connection);
    if (!connection)
        return NULL;
    struct channel *channel = &connection->channel;
    if (transport == TRANSPORT_TLS && !(channel->tls = tls_session_create(server->tls))) {
        free(connection);
        return NULL;
    }
    socket_init(&channel->socket, &server->loop, transport == TRANSPORT_UNIX, connection);
    channel->receive_buffer = server->receive_buffer;
    channel->on_activity = serve;
    connection->server = server;
    connection->needs_token = transport != TRANSPORT_UNIX;
    LIST_INSERT_HEAD(&server->connections, connection, in_server);
    server->counts[COUNT_CONNECTIONS]++;
    server->counts[COUNT_ACCEPTED]++;
    return connection;
}

static void admit(struct connection *connection)
{
    struct server *server = connection->server;
    socket_describe_peer(&connection->channel.socket, connection->peer, sizeof connection->peer);
    log_at(LOG_DEBUG, "%s has connected", connection->peer);
    if (server->counts[COUNT_CONNECTIONS] > server->limits.connections) {
        struct failure why;
        failure_set(&why, ERROR_LIMIT,
                    "the daemon is at its limit of %ju connections (--max-connections)",
                    (uintmax_t)server->limits.connections);
        connection_dismiss(connection, &why, COUNT_REFUSED_CONNECTIONS);
    }
    serve(connection);
}

/* When descriptors run short, a connection that is leaving anyway goes at once. */
static void make_room(struct server *server)
{
    uint64_t sockets = server->counts[COUNT_CONNECTIONS] + server->leaving_count;
    if (sockets <= server->limits.connections + server->spare_sockets)
        return;
    struct connection *connection;
    LIST_FOREACH (connection, &server->connections, in_server)
        if (connection->phase == PHASE_LEAVING && !connection->is_parent)
            break;
    if (connection)
        close_connection(connection);
}

bool connection_accept(struct server *server, uv_stream_t *listener, enum transport transport)
{
    struct connection *connection = create_connection(server, transport);
    if (!connection)
        return false;
    union socket *socket = &connection->channel.socket;
    if (uv_accept(listener, &socket->stream) != 0) {
        close_connection(connection);
        return true;
    }
    if (transport != TRANSPORT_UNIX) {
        uv_tcp_nodelay(&socket->tcp, 1);
        /* A machine that vanishes would otherwise hold its throw-away display for ever. */
        uv_tcp_keepalive(&socket->tcp, 1, KEEPALIVE_SECONDS);
    }
    admit(connection);
    make_room(server);
    return true;
}

bool connection_adopt(struct server *server, int fd)
{
    if (!socket_is_connected(fd)) {
        log_at(LOG_ERR, "--private-fd %d: it is not a connected socket", fd);
        return false;
    }
    struct connection *connection = create_connection(server, TRANSPORT_UNIX);
    int error = connection ? socket_open(&connection->channel.socket, fd) : UV_ENOMEM;
    if (error) {
        log_at(LOG_ERR, "--private-fd %d: %s", fd, uv_strerror(error));
        return false;
    }
    connection->is_parent = true;
    admit(connection);
    return true;
}

/* ---- Upkeep ---- */

static void check_greeting(struct connection *connection)
{
    uint64_t limit = connection->server->limits.hello_seconds;
    if (connection->is_parent || ++connection->waited_seconds <= limit)
        return;
    struct failure why;
    failure_set(&why, ERROR_LIMIT, "no hello came within %ju s (--hello-timeout)",
                (uintmax_t)limit);
    connection_dismiss(connection, &why, COUNT_HELLO_TIMEOUTS);
}

static bool has_stalled(struct connection *connection)
{
    uint64_t progress = channel_progress(&connection->channel);
    connection->waited_seconds =
        progress == connection->progress ? connection->waited_seconds + 1 : 0;
    connection->progress = progress;
    return connection->waited_seconds >= connection->server->limits.stall_seconds;
}

/* Nobody is left to see the outcome, and the hang-up lies behind input that is not being read. */
static bool works_in_vain(const struct connection *connection)
{
    const struct station *station = connection->station;
    return connection->playback.is_suspended && station->owner == connection &&
           (station->client_count == 1 || connection->is_parent) &&
           channel_peer_is_gone(&connection->channel);
}

static void check_open(struct connection *connection)
{
    if (works_in_vain(connection)) {
        connection_leave(connection);
    } else if (!channel_is_congested(&connection->channel) || connection->is_parent) {
        connection->waited_seconds = 0;
    } else if (has_stalled(connection)) {
        struct failure why;
        failure_set(&why, ERROR_LIMIT, "the client read nothing for %ju s (--stall-timeout)",
                    (uintmax_t)connection->server->limits.stall_seconds);
        connection_dismiss(connection, &why, COUNT_STALL_TIMEOUTS);
    }
}

static void check_leaving(struct connection *connection)
{
    if (channel_is_congested(&connection->channel) ? has_stalled(connection)
                                                   : ++connection->waited_seconds > LINGER_SECONDS)
        close_connection(connection);
}

void connections_upkeep(struct server *server)
{
    if (server->recent_drops > DROPS_LOGGED_A_SECOND)
        log_at(LOG_WARNING, "dropped %zu more; `vtft stats` counts the causes",
               server->recent_drops - DROPS_LOGGED_A_SECOND);
    server->recent_drops = 0;

    struct connection *next = LIST_FIRST(&server->connections);
    while (next && !server->is_stopping) {
        struct connection *connection = next;
        next = LIST_NEXT(connection, in_server);
        channel_trim(&connection->channel);
        if (connection->phase == PHASE_GREETING)
            check_greeting(connection);
        else if (connection->phase == PHASE_OPEN)
            check_open(connection);
        else
            check_leaving(connection);
    }
}
