#include "channel.h"

#include <linux/sockios.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>

#include "framing.h"

static struct channel *channel_of(void *socket)
{
    _Static_assert(offsetof(struct channel, socket) == 0, "a channel starts with its socket");
    return socket;
}

void channel_finish(struct channel *channel)
{
    tls_session_destroy(channel->tls);
    buffer_finish(&channel->held);
    buffer_finish(&channel->output);
    buffer_finish(&channel->sending);
}

/* ---- Input ---- */

static struct bytes unread(const struct channel *channel)
{
    if (channel->in_place.size)
        return channel->in_place;
    return bytes_after(buffer_bytes(&channel->held), channel->held_start);
}

enum arrival channel_peek(struct channel *channel, size_t max_size, struct bytes *message)
{
    struct bytes input = unread(channel);
    uint64_t size;
    int prefix = varint_get(input.data, input.size, &size);
    if (prefix == VARINT_MALFORMED)
        return MESSAGE_BAD_LENGTH;
    if (size > max_size)
        return MESSAGE_TOO_LONG;

    size_t present = input.size - (size_t)prefix;
    if (prefix == VARINT_INCOMPLETE || present < size) {
        channel->missing = prefix == VARINT_INCOMPLETE ? 1 : (size_t)size - present;
        return MESSAGE_INCOMPLETE;
    }
    *message = (struct bytes){input.data + prefix, (size_t)size};
    return MESSAGE_WHOLE;
}

void channel_consume(struct channel *channel, struct bytes message)
{
    size_t count = (size_t)(message.data + message.size - unread(channel).data);
    channel->bytes_consumed += count;
    if (count > channel->longest)
        channel->longest = count;
    if (channel->in_place.size)
        channel->in_place = bytes_after(channel->in_place, count);
    else
        channel->held_start += count;
}

void channel_discard_input(struct channel *channel)
{
    channel->in_place.size = 0;
    channel->held_start = 0;
    buffer_finish(&channel->held);
}

static void drop_consumed_input(struct channel *channel)
{
    if (channel->held_start == 0)
        return;
    struct bytes rest = unread(channel);
    memmove(channel->held.data, rest.data, rest.size);
    channel->held.size = rest.size;
    channel->held_start = 0;
}

/* The start of a message that a read cuts off must be copied. Frames come in runs of one size, so
 * a read that ends just past a whole number of them leaves little to copy. */
static unsigned next_read_size(struct channel *channel)
{
    enum { SLACK_BYTES = 1024 };
    size_t unit = channel->longest && !channel->tls ? channel->longest : 1;
    channel->longest = 0;
    return (unsigned)((RECEIVE_BUFFER_BYTES - SLACK_BYTES) / unit * unit + SLACK_BYTES);
}

/* A message that has begun is read to its end and no further, so the next is in place again. */
static void on_allocate(uv_handle_t *handle, size_t suggested, uv_buf_t *room)
{
    (void)suggested;
    struct channel *channel = channel_of(handle);
    drop_consumed_input(channel);
    if (channel->tls || channel->held.size == 0)
        *room = uv_buf_init((char *)channel->receive_buffer, next_read_size(channel));
    else
        *room = uv_buf_init((char *)buffer_reserve(&channel->held, channel->missing),
                            (unsigned)channel->missing);
}

static void end_input(struct channel *channel)
{
    channel->input_ended = true;
    channel_set_reading(channel, false);
}

static void accept_input(struct channel *channel, struct bytes input)
{
    channel->was_used = true;
    if (channel->tls)
        channel->tls_problem = tls_decrypt(channel->tls, input, &channel->held);
    else if (input.data == channel->receive_buffer)
        channel->in_place = input;
    else
        channel->held.size += input.size;
}

static void on_read(uv_stream_t *stream, ssize_t count, const uv_buf_t *room)
{
    struct channel *channel = channel_of(stream);
    if (count == 0)
        return;
    if (count > 0)
        accept_input(channel, (struct bytes){(uint8_t *)room->base, (size_t)count});
    if (count < 0 || channel->tls_problem || (channel->tls && tls_has_ended(channel->tls))) {
        channel->out_of_memory = count == UV_ENOBUFS;
        end_input(channel);
    }
    channel->on_input(stream->data);

    bool is_kept = buffer_append(&channel->held, channel->in_place);
    channel->in_place.size = 0;
    if (!is_kept) {
        channel->out_of_memory = true;
        end_input(channel);
        channel->on_input(stream->data);
    }
}

void channel_set_reading(struct channel *channel, bool is_reading)
{
    is_reading &= !channel->input_ended;
    if (is_reading == channel->is_reading)
        return;
    channel->is_reading = is_reading;
    if (is_reading)
        uv_read_start(&channel->socket.stream, on_allocate, on_read);
    else
        uv_read_stop(&channel->socket.stream);
}

/* ---- Output ---- */

/* Queues the length, and returns the room for the message that must follow. */
static uint8_t *begin_message(struct channel *channel, size_t size)
{
    uint8_t *room = buffer_reserve(&channel->output, VARINT_MAX_BYTES + size);
    if (!room)
        return NULL;
    size_t prefix = varint_put(room, size);
    channel->output.size += prefix + size;
    channel->was_used = true;
    return room + prefix;
}

bool channel_queue(struct channel *channel, const ProtobufCMessage *message)
{
    if (channel->output_ended)
        return true;
    uint8_t *room = begin_message(channel, protobuf_c_message_get_packed_size(message));
    if (room)
        protobuf_c_message_pack(message, room);
    return room != NULL;
}

bool channel_queue_packed(struct channel *channel, struct bytes message)
{
    if (channel->output_ended)
        return true;
    uint8_t *room = begin_message(channel, message.size);
    if (room)
        memcpy(room, message.data, message.size);
    return room != NULL;
}

/* Tells the peer, which must not be left waiting for what will never be sent. */
static void end_output(struct channel *channel)
{
    shutdown(socket_descriptor(&channel->socket), SHUT_WR);
    channel->output_ended = true;
    channel->output.size = channel->sending.size = channel->sent = 0;
}

static void on_written(uv_write_t *write, int status)
{
    struct channel *channel = channel_of(write->handle);
    channel->is_writing = false;
    if (uv_is_closing(&channel->socket.handle))
        return;
    if (status != 0)
        end_output(channel);
    channel->on_room(channel->socket.handle.data);
}

/* Moves the output to `sending`, as it goes on the wire. */
static bool prepare_to_send(struct channel *channel)
{
    if (channel->tls)
        return tls_encrypt(channel->tls, &channel->output, channel->is_ending, &channel->sending);
    struct buffer empty = channel->sending;
    channel->sending = channel->output;
    channel->output = empty;
    return true;
}

/* libuv gets only one byte to write, as a way to hear of room. Given all, it would fill a hundred
 * sockets in one go when their readers caught up together. */
static bool send_what_fits(struct channel *channel)
{
    uv_stream_t *stream = &channel->socket.stream;
    size_t size = channel->sending.size, before = channel->sent;
    if (before < size) {
        uv_buf_t rest = {.base = (char *)channel->sending.data + before, .len = size - before};
        int count = uv_try_write(stream, &rest, 1);
        if (count < 0 && count != UV_EAGAIN)
            return false;
        channel->sent += count > 0 ? (size_t)count : 0;
    }
    if (channel->sent < size) {
        uv_buf_t next = {.base = (char *)channel->sending.data + channel->sent++, .len = 1};
        channel->is_writing = uv_write(&channel->write, stream, &next, 1, on_written) == 0;
    }
    channel->bytes_written += channel->sent - before;
    if (channel->is_writing || channel->sent < size)
        return channel->is_writing;
    channel->sending.size = channel->sent = 0;
    return true;
}

void channel_flush(struct channel *channel)
{
    if (channel->is_writing || channel->output_ended)
        return;
    bool is_sound = send_what_fits(channel);
    if (is_sound && !channel->is_writing)
        is_sound = prepare_to_send(channel) && send_what_fits(channel);
    if (!is_sound || (channel->is_ending && !channel->is_writing && channel->output.size == 0))
        end_output(channel);
}

/* A full socket takes more only when it is mostly empty, so its own queue counts too. */
uint64_t channel_progress(const struct channel *channel)
{
    int in_socket = 0;
    ioctl(socket_descriptor(&channel->socket), SIOCOUTQ, &in_socket);
    return channel->bytes_written - channel->socket.stream.write_queue_size - (uint64_t)in_socket;
}

/* ---- Upkeep ---- */

bool channel_peer_is_gone(const struct channel *channel)
{
    struct pollfd hang_up = {.fd = socket_descriptor(&channel->socket)};
    return poll(&hang_up, 1, 0) == 1;
}

bool channel_peer_is_done(const struct channel *channel)
{
    struct pollfd end = {.fd = socket_descriptor(&channel->socket), .events = POLLRDHUP};
    return poll(&end, 1, 0) == 1;
}

static void free_if_empty(struct buffer *buffer)
{
    if (buffer->size == 0)
        buffer_finish(buffer);
}

void channel_trim(struct channel *channel)
{
    drop_consumed_input(channel);
    free_if_empty(&channel->held);
    free_if_empty(&channel->output);
    free_if_empty(&channel->sending);
}
