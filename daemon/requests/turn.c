#include "turn.h"

#include <stdlib.h>

#include "handlers.h"
#include "referee.h"
#include "routes.h"

enum { HELLO_MAX_BYTES = 512 };

enum outcome { GO_ON, NEEDS_INPUT, NEEDS_TURN, MUST_WAIT };

static void dismiss_for_framing(struct client *client, enum arrival arrival)
{
    struct connection *connection = &client->connection;
    struct failure why;
    if (arrival == MESSAGE_BAD_LENGTH)
        failure_set(&why, ERROR_MALFORMED, "a message's length is not a valid varint");
    else if (connection->phase == PHASE_GREETING)
        failure_set(&why, ERROR_MALFORMED, "the first message must be a hello of at most %d bytes",
                    HELLO_MAX_BYTES);
    else
        failure_set(&why, ERROR_LIMIT, "a message may have at most %ju bytes (--max-message)",
                    (uintmax_t)connection->accounts->limits.message_bytes);
    note_refused_write(client, 0, &why);
    connection_dismiss(connection, &why,
                       why.code == ERROR_LIMIT ? COUNT_REFUSED_MESSAGES : COUNT_MALFORMED);
}

/* Its id may be unknown, so only the end of the connection is sure to tell the client. */
static void dismiss_for_decoding(struct client *client, const struct failure *why)
{
    struct connection *connection = &client->connection;
    note_refused_write(client, 0, why);
    if (why->code == ERROR_NO_MEMORY)
        connection_dismiss_for_memory(connection);
    else
        connection_dismiss(connection, why,
                           why->code == ERROR_LIMIT ? COUNT_REFUSED_UNPACKS : COUNT_MALFORMED);
}

static void see_input_end(struct connection *connection)
{
    const struct channel *channel = &connection->channel;
    if (channel->tls_problem) {
        struct failure why;
        failure_set(&why, ERROR_MALFORMED, "TLS failed: %s", channel->tls_problem);
        connection_dismiss(connection, &why, COUNT_TLS_FAILURES);
    } else if (channel->out_of_memory) {
        connection_dismiss_for_memory(connection);
    } else {
        connection_leave(connection);
    }
}

static void take_message(struct client *client, struct bytes message)
{
    struct connection *connection = &client->connection;
    struct accounts *accounts = connection->accounts;
    struct request request;
    struct failure why;
    bool is_decoded = request_decode(&request, message, accounts->limits.unpack_bytes, &why);
    if (is_decoded && request_must_wait(client, &request)) {
        client->attachment.is_waiting = true;
    } else {
        channel_consume(&connection->channel, message);
        accounts->counts[COUNT_REQUESTS]++;
        accounts->counts[COUNT_REQUEST_BYTES] += message.size;
        connection->request_id = request.message.id;
        if (is_decoded)
            request_handle(client, &request);
        else
            dismiss_for_decoding(client, &why);
    }
    request_finish(&request);
}

static enum outcome take_step(struct client *client)
{
    struct connection *connection = &client->connection;
    if (connection->phase == PHASE_LEAVING || client->screenshot || client->attachment.is_waiting ||
        !connection_keeps_up(connection))
        return MUST_WAIT;
    /* The turn ends with it, or those that waited for the display might never get it. */
    if (client->playback.is_suspended) {
        traffic_resume(client);
        return NEEDS_TURN;
    }

    size_t max_size = connection->phase == PHASE_GREETING
                          ? HELLO_MAX_BYTES
                          : connection->accounts->limits.message_bytes;
    struct bytes message;
    enum arrival arrival = channel_peek(&connection->channel, max_size, &message);
    if (arrival == MESSAGE_INCOMPLETE) {
        if (connection->channel.input_ended)
            see_input_end(connection);
        return NEEDS_INPUT;
    }
    if (arrival != MESSAGE_WHOLE) {
        dismiss_for_framing(client, arrival);
        return MUST_WAIT;
    }
    if (uv_hrtime() >= connection->turn_end_ns)
        return NEEDS_TURN;
    take_message(client, message);
    return GO_ON;
}

static void take_turn(struct connection *connection)
{
    struct client *client = (struct client *)connection;
    struct subscription *subscription = &client->attachment.subscription;
    struct channel *channel = &connection->channel;
    connection->is_serving = true;
    connection->turn_end_ns = uv_hrtime() + TURN_NS;
    if (channel_is_congested(channel))
        channel_flush(channel);
    if (subscription->audience && !channel_is_congested(channel))
        subscription_resume(subscription);

    enum outcome outcome;
    while ((outcome = take_step(client)) == GO_ON)
        continue;
    bool was_held_back = !connection_keeps_up(connection) || subscription->missed_samples;
    channel_flush(channel);
    channel_set_reading(channel, outcome == NEEDS_INPUT);
    connection->is_serving = false;
    referee_follow_turn(client);
    connection->work_bytes = playback_held_bytes(&client->playback);

    /* If the socket is congested, the end of the write brings the next turn. */
    if (outcome == NEEDS_TURN || (was_held_back && !channel_is_congested(channel)))
        connection_wake(connection);
}

static bool works_for_peer_alone(const struct connection *connection)
{
    const struct attachment *attachment = &((const struct client *)connection)->attachment;
    const struct hosted_display *hosted = attachment->hosted;
    return hosted && hosted->player == attachment && hosted->owner == attachment &&
           (hosted->client_count == 1 || connection->is_parent);
}

static void drop_work(struct connection *connection)
{
    struct client *client = (struct client *)connection;
    if (client->screenshot)
        encoder_abandon(client->screenshot);
    client->screenshot = NULL;
    playback_finish(&client->playback);
    connection->work_bytes = 0;
    referee_note_departure(client);
    attachment_end(&client->attachment);
    free(client->attachment.file);
    client->attachment.file = NULL;
}

const struct protocol request_protocol = {sizeof(struct client), take_turn, works_for_peer_alone,
                                          drop_work};
