#include "connection.h"

#include <stdlib.h>

#include "log.h"

enum { KEEPALIVE_SECONDS = 60 };

/* Enough for a VGA picture each way, even if stored displays have taken all of --max-memory. */
enum { QUEUES_MAY_ALWAYS_HOLD_BYTES = 4 << 20 };

static void hold(struct connection *connection, size_t bytes)
{
    connection->switchboard->held_bytes += bytes - connection->held_bytes;
    accounts_hold(connection->accounts, &connection->held_bytes, bytes);
}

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
    connection->accounts->counts[COUNT_ERRORS]++;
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
    connection->accounts->counts[COUNT_OUT_OF_MEMORY] += why->code == ERROR_NO_MEMORY;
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
    connection->accounts->counts[COUNT_CONNECTIONS]--;
    connection->switchboard->leaving_count++;
    connection_wake(connection);
}

void connection_dismiss(struct connection *connection, const struct failure *why,
                        enum counter cause)
{
    if (connection->phase == PHASE_LEAVING)
        return;
    if (++connection->switchboard->recent_drops <= DROPS_LOGGED_A_SECOND)
        log_at(LOG_WARNING, "dropped %s: %s", connection->peer, why->text);
    connection->accounts->counts[cause]++;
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
    free(connection);
}

static void leave_ready_list(struct connection *connection)
{
    TAILQ_REMOVE(&connection->switchboard->ready, connection, in_ready);
    connection->is_ready = false;
}

void connection_close(struct connection *connection)
{
    struct switchboard *switchboard = connection->switchboard;
    connection_leave(connection);
    switchboard->protocol->drop_work(connection);
    log_at(LOG_DEBUG, "%s has gone", connection->peer);

    if (connection->is_ready)
        leave_ready_list(connection);
    LIST_REMOVE(connection, in_switchboard);
    switchboard->leaving_count--;
    hold(connection, 0);
    uv_close(&connection->channel.socket.handle, on_closed);
    if (connection->is_parent)
        switchboard->on_parent_gone(switchboard->owner);
}

static void on_switchboard_closed(uv_handle_t *turns)
{
    struct switchboard *switchboard = turns->data;
    free(switchboard->receive_buffer);
}

void switchboard_close(struct switchboard *switchboard)
{
    /* All leave first, or one's going would tell others that their display was destroyed. */
    struct connection *connection;
    LIST_FOREACH (connection, &switchboard->connections, in_switchboard)
        connection_leave(connection);
    while ((connection = LIST_FIRST(&switchboard->connections))) {
        channel_flush(&connection->channel);
        connection_close(connection);
    }
    uv_close((uv_handle_t *)&switchboard->turns, on_switchboard_closed);
}

/* Closing a socket with unread input resets it, and the peer could lose the last message. So
 * input is read and dropped until the peer closes too. */
static void see_off(struct connection *connection)
{
    struct channel *channel = &connection->channel;
    connection->switchboard->protocol->drop_work(connection);
    channel_discard_input(channel);
    channel_set_reading(channel, true);
    channel_flush(channel);

    if (channel->input_ended && !channel_is_congested(channel))
        connection_close(connection);
}

/* ---- Memory ---- */

static void weigh(struct connection *connection)
{
    if (!uv_is_closing(&connection->channel.socket.handle))
        hold(connection, channel_held_bytes(&connection->channel) + connection->work_bytes);
}

void connection_trim(struct connection *connection)
{
    channel_trim(&connection->channel);
    weigh(connection);
}

static struct connection *find_heaviest(const struct switchboard *switchboard)
{
    struct connection *heaviest = LIST_FIRST(&switchboard->connections), *connection;
    LIST_FOREACH (connection, &switchboard->connections, in_switchboard)
        if (connection->held_bytes > heaviest->held_bytes)
            heaviest = connection;
    return heaviest;
}

/* Takes the mildest step that is left. */
static void lighten(struct connection *connection)
{
    size_t before = connection->held_bytes;
    connection_trim(connection);
    if (connection->held_bytes < before)
        return;
    if (connection->phase == PHASE_LEAVING) {
        connection_close(connection);
        return;
    }
    struct failure why;
    accounts_explain_memory(connection->accounts, &why);
    connection_dismiss(connection, &why, COUNT_REFUSED_MEMORY);
    see_off(connection);
}

static void keep_to_memory_limit(struct switchboard *switchboard)
{
    const struct accounts *accounts = switchboard->accounts;
    while (accounts->counts[COUNT_HELD_BYTES] > accounts->limits.memory_bytes &&
           switchboard->held_bytes > QUEUES_MAY_ALWAYS_HOLD_BYTES)
        lighten(find_heaviest(switchboard));
}

size_t switchboard_backlog(const struct switchboard *switchboard)
{
    size_t backlog = 0;
    const struct connection *connection;
    LIST_FOREACH (connection, &switchboard->connections, in_switchboard)
        backlog += channel_backlog(&connection->channel);
    return backlog;
}

/* ---- Turns ---- */

static void serve(void *context)
{
    struct connection *connection = context;
    if (connection->phase != PHASE_LEAVING)
        connection->switchboard->protocol->take_turn(connection);
    if (connection->phase == PHASE_LEAVING)
        see_off(connection);
    weigh(connection);
    keep_to_memory_limit(connection->switchboard);
}

/* However many are ready, the sockets are polled again after one turn's time. */
static void on_turns(uv_idle_t *idle)
{
    struct switchboard *switchboard = idle->data;
    uint64_t end_ns = uv_hrtime() + TURN_NS;
    while (!TAILQ_EMPTY(&switchboard->ready) && uv_hrtime() < end_ns) {
        struct connection *connection = TAILQ_FIRST(&switchboard->ready);
        leave_ready_list(connection);
        serve(connection);
    }
    if (TAILQ_EMPTY(&switchboard->ready))
        uv_idle_stop(idle);
}

void connection_wake(struct connection *connection)
{
    struct switchboard *switchboard = connection->switchboard;
    if (connection->is_ready)
        return;
    connection->is_ready = true;
    TAILQ_INSERT_TAIL(&switchboard->ready, connection, in_ready);
    uv_idle_start(&switchboard->turns, on_turns);
}

static void on_room(void *connection)
{
    connection_wake(connection);
}

/* ---- Arriving ---- */

bool switchboard_init(struct switchboard *switchboard)
{
    TAILQ_INIT(&switchboard->ready);
    uv_idle_init(switchboard->loop, &switchboard->turns);
    switchboard->turns.data = switchboard;
    switchboard->receive_buffer = malloc(RECEIVE_BUFFER_BYTES);
    return switchboard->receive_buffer != NULL;
}

static struct connection *create_connection(struct switchboard *switchboard,
                                            enum transport transport)
{
    struct connection *connection = calloc(1, switchboard->protocol->size);
    if (!connection)
        return NULL;
    struct channel *channel = &connection->channel;
    if (transport == TRANSPORT_TLS &&
        !(channel->tls = tls_session_create(switchboard->credentials->tls))) {
        free(connection);
        return NULL;
    }
    socket_init(&channel->socket, switchboard->loop, transport == TRANSPORT_UNIX, connection);
    channel->receive_buffer = switchboard->receive_buffer;
    channel->on_input = serve;
    channel->on_room = on_room;
    connection->switchboard = switchboard;
    connection->accounts = switchboard->accounts;
    connection->needs_token = transport != TRANSPORT_UNIX;
    LIST_INSERT_HEAD(&switchboard->connections, connection, in_switchboard);
    switchboard->accounts->counts[COUNT_CONNECTIONS]++;
    switchboard->accounts->counts[COUNT_ACCEPTED]++;
    return connection;
}

static void admit(struct connection *connection)
{
    const struct accounts *accounts = connection->accounts;
    socket_describe_peer(&connection->channel.socket, connection->peer, sizeof connection->peer);
    log_at(LOG_DEBUG, "%s has connected", connection->peer);
    if (accounts->counts[COUNT_CONNECTIONS] > accounts->limits.connections) {
        struct failure why;
        failure_set(&why, ERROR_LIMIT,
                    "the daemon is at its limit of %ju connections (--max-connections)",
                    (uintmax_t)accounts->limits.connections);
        connection_dismiss(connection, &why, COUNT_REFUSED_CONNECTIONS);
    }
    serve(connection);
}

/* When descriptors run short, a connection that is leaving anyway goes at once. */
static void make_room(struct switchboard *switchboard)
{
    uint64_t sockets =
        switchboard->accounts->counts[COUNT_CONNECTIONS] + switchboard->leaving_count;
    if (sockets <= switchboard->accounts->limits.connections + switchboard->spare_sockets)
        return;
    struct connection *connection;
    LIST_FOREACH (connection, &switchboard->connections, in_switchboard)
        if (connection->phase == PHASE_LEAVING && !connection->is_parent)
            break;
    if (connection)
        connection_close(connection);
}

bool connection_accept(struct switchboard *switchboard, uv_stream_t *listener,
                       enum transport transport)
{
    struct connection *connection = create_connection(switchboard, transport);
    if (!connection)
        return false;
    union socket *socket = &connection->channel.socket;
    if (uv_accept(listener, &socket->stream) != 0) {
        connection_close(connection);
        return true;
    }
    if (transport != TRANSPORT_UNIX) {
        uv_tcp_nodelay(&socket->tcp, 1);
        /* A machine that vanishes would otherwise hold its throw-away display for ever. */
        uv_tcp_keepalive(&socket->tcp, 1, KEEPALIVE_SECONDS);
    }
    admit(connection);
    make_room(switchboard);
    return true;
}

bool connection_adopt(struct switchboard *switchboard, int fd)
{
    if (!socket_is_connected(fd)) {
        log_at(LOG_ERR, "--private-fd %d: it is not a connected socket", fd);
        return false;
    }
    struct connection *connection = create_connection(switchboard, TRANSPORT_UNIX);
    int error = connection ? socket_open(&connection->channel.socket, fd) : UV_ENOMEM;
    if (error) {
        log_at(LOG_ERR, "--private-fd %d: %s", fd, uv_strerror(error));
        return false;
    }
    connection->is_parent = true;
    admit(connection);
    return true;
}
