/* Delimited messages over a socket, plain or through TLS.
 *
 * All channels read into one large buffer, where messages are used in place. A channel has memory
 * of its own only for what is left over from a read, and for output that is yet to be sent. */
#ifndef VTFT_DAEMON_CHANNEL_H
#define VTFT_DAEMON_CHANNEL_H

#include <protobuf-c/protobuf-c.h>
#include <uv.h>

#include "bytes.h"
#include "socket.h"
#include "tls.h"

/* A Unix socket's whole send buffer, and still inside the second-level cache. */
enum { RECEIVE_BUFFER_BYTES = 256 * 1024 };

struct channel {
    /* The owner sets up these five, and leaves the rest zero. */
    union socket socket; /* its `data` is the owner's */
    struct tls_session *tls;
    uint8_t *receive_buffer;
    void (*on_input)(void *owner); /* it came, or ended */
    void (*on_room)(void *owner);  /* the socket takes output again */

    bool input_ended;
    bool out_of_memory;      /* input was lost, and so has ended */
    const char *tls_problem; /* likewise */

    struct bytes in_place; /* unread input in the receive buffer, during on_input */
    struct buffer held;    /* other input, unread from `held_start` on */
    size_t held_start;
    uint64_t bytes_consumed;
    size_t missing; /* from the message that `held` begins */
    size_t longest; /* of the messages since the last read into the receive buffer */

    struct buffer output; /* not yet given to the socket */
    struct buffer
        sending; /* as it goes on the wire, where all before `sent` has gone or is in `write` */
    size_t sent;
    uv_write_t write;
    uint64_t bytes_written;
    bool is_reading, is_writing;
    bool was_used;     /* for the owner to clear */
    bool is_ending;    /* the output is complete */
    bool output_ended; /* it has all gone, or the peer takes no more */
};

/* For the socket's close callback. */
void channel_finish(struct channel *channel);

/* ---- Input ---- */

enum arrival { MESSAGE_WHOLE, MESSAGE_INCOMPLETE, MESSAGE_TOO_LONG, MESSAGE_BAD_LENGTH };

/* The next message. It stays the next until it is consumed, and valid until the loop runs again. */
enum arrival channel_peek(struct channel *channel, size_t max_size, struct bytes *message);
void channel_consume(struct channel *channel, struct bytes message);
void channel_discard_input(struct channel *channel);

/* Read only after MESSAGE_INCOMPLETE or a discard, which is what bounds the input. */
void channel_set_reading(struct channel *channel, bool is_reading);

/* ---- Output ---- */

/* False when out of memory. A peer that has gone is no failure: its input is still to be read. */
bool channel_queue(struct channel *channel, const ProtobufCMessage *message);
bool channel_queue_packed(struct channel *channel, struct bytes message);
void channel_flush(struct channel *channel);

/* Bytes that the socket has not taken yet. */
static inline size_t channel_backlog(const struct channel *channel)
{
    return channel->output.size + channel->sending.size - channel->sent +
           channel->socket.stream.write_queue_size;
}

/* The socket was full at the last flush. */
static inline bool channel_is_congested(const struct channel *channel)
{
    return channel->sending.size > 0;
}

/* A number that changes whenever the peer reads. */
uint64_t channel_progress(const struct channel *channel);

/* ---- Upkeep ---- */

/* Whether the peer can no longer read, even if input from it is still waiting. */
bool channel_peer_is_gone(const struct channel *channel);
/* Whether it has written its last. */
bool channel_peer_is_done(const struct channel *channel);

/* The size of its buffers, with the input that is about to join them. */
static inline size_t channel_held_bytes(const struct channel *channel)
{
    return channel->held.capacity + channel->in_place.size + channel->output.capacity +
           channel->sending.capacity;
}

/* Frees the empty buffers. */
void channel_trim(struct channel *channel);

#endif
