/* Events that came while the caller was busy with something else, as they were on the wire. */
#ifndef VTFT_LIBVTFT_BACKLOG_H
#define VTFT_LIBVTFT_BACKLOG_H

#include <stddef.h>
#include <stdint.h>

/* Each lane has its own budget. Past it, frames and rails lose their oldest; the rest refuse. */
enum lane { LANE_FRAMES, LANE_RAILS, LANE_LOSSLESS, LANE_COUNT };

struct kept_event {
    struct kept_event *next;
    uint64_t sequence;
    uint64_t missed;  /* the count that the message itself carries */
    uint64_t dropped; /* what that count lacks: events dropped here, and those they had missed */
    size_t size;
    uint8_t bytes[];
};

/* All zeros is an empty backlog. */
struct backlog {
    struct lane_queue {
        struct kept_event *oldest, *newest;
        size_t held_bytes;
    } lanes[LANE_COUNT];
    uint64_t next_sequence;
};

/* Returns VTFT_OK, VTFT_ERROR_LIMIT or VTFT_ERROR_NO_MEMORY. */
int vtft_backlog_push(struct backlog *backlog, enum lane lane, uint64_t missed,
                      const uint8_t *bytes, size_t size);
/* The oldest of all lanes, for the caller to free; or NULL. */
struct kept_event *vtft_backlog_pop(struct backlog *backlog);
void vtft_backlog_finish(struct backlog *backlog);

#endif
