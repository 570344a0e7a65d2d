/* Bulk traffic: checked whole, then played to a display a slice at a time. */
#ifndef VTFT_DAEMON_PLAYBACK_H
#define VTFT_DAEMON_PLAYBACK_H

#include "display.h"
#include "request.h"

struct playback {
    void (*play_slice)(struct playback *playback, struct display *display, size_t count);
    size_t slice_length, longest_slice;
    uint64_t remaining;  /* words, bytes or cycles */
    struct bytes source; /* the bytes of those that remain */
    uint16_t fill_word;
    uint8_t query_code;
    size_t query_count;
    bool is_transaction, has_begun;
    bool is_sampled; /* someone subscribes to the rails, or films */
    struct long_wait {
        uint64_t left_ns, done_ns;
    } wait;

    struct buffer values; /* uint32_t, as read */
    struct buffer miso;   /* has no room if nobody asked for it */

    bool is_suspended; /* `source` has moved to `kept` */
    struct buffer kept;
};

/* Takes `bus`, `pixels`, `data_bytes`, `query`, `spi`, `spi_stream` or `fill`, and keeps pointing
 * into the request. If it succeeds, nothing after it can fail, and playback_finish() follows. */
bool playback_prepare(struct playback *playback, const struct request *request,
                      const struct board_inputs *inputs, bool is_sampled, struct failure *why);
void playback_prepare_wait(struct playback *playback, uint64_t ns, bool is_sampled);

/* Plays until about this time of uv_hrtime(). Returns true if that was all. */
bool playback_run(struct playback *playback, struct display *display, uint64_t end_ns);

/* Copies what remains, so that it can outlive the request. False when out of memory. */
bool playback_suspend(struct playback *playback);

/* The answer points into the playback. */
void playback_describe_reads(const struct playback *playback, Vtft__Reads *reads);

static inline size_t playback_held_bytes(const struct playback *playback)
{
    return playback->values.capacity + playback->miso.capacity + playback->kept.capacity;
}

void playback_finish(struct playback *playback);

#endif
