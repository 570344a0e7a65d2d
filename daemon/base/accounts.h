/* What the daemon may use, and what it has used and done: the counters of `vtft stats`. */
#ifndef VTFT_DAEMON_ACCOUNTS_H
#define VTFT_DAEMON_ACCOUNTS_H

#include <stddef.h>
#include <stdint.h>

#include "failure.h"

struct limits {
    size_t message_bytes, unpack_bytes, queue_bytes;
    uint64_t memory_bytes;
    uint64_t connections, displays, encodes, fill_words;
    uint64_t hello_seconds, stall_seconds;
};

enum counter {
    COUNT_UPTIME,
    COUNT_RESIDENT_BYTES,
    COUNT_HELD_BYTES,
    COUNT_CONNECTIONS,
    COUNT_DISPLAYS,
    COUNT_SUBSCRIBERS,
    COUNT_QUEUED_BYTES,
    COUNT_PENDING_ENCODES,
    COUNT_UNSAVED_DISPLAYS,
    COUNT_UNREAD_STATE_FILES,

    COUNT_ACCEPTED,
    COUNT_REQUESTS,
    COUNT_REQUEST_BYTES,
    COUNT_ERRORS,
    COUNT_SLICED_REQUESTS,
    COUNT_SCREENSHOTS,
    COUNT_FRAMES_ENCODED,
    COUNT_FRAMES_SENT,
    COUNT_FRAMES_DROPPED,
    COUNT_SAMPLES_DROPPED,
    COUNT_EXPIRED_DISPLAYS,

    COUNT_REFUSED_MESSAGES,
    COUNT_REFUSED_UNPACKS,
    COUNT_REFUSED_CONNECTIONS,
    COUNT_REFUSED_DISPLAYS,
    COUNT_REFUSED_ENCODES,
    COUNT_REFUSED_FILLS,
    COUNT_REFUSED_MEMORY,
    COUNT_REFUSED_TOKENS,
    COUNT_QUEUE_OVERFLOWS,
    COUNT_STALL_TIMEOUTS,
    COUNT_HELLO_TIMEOUTS,
    COUNT_MALFORMED,
    COUNT_TLS_FAILURES,
    COUNT_OUT_OF_MEMORY,

    COUNT_STATE_WRITES,
    COUNT_STATE_WRITE_FAILURES,
    COUNT_DAMAGED_STATE_FILES,

    COUNTER_COUNT
};

struct counter_info {
    const char *name, *help;
    bool is_gauge;
};

extern const struct counter_info counter_infos[COUNTER_COUNT];

struct accounts {
    struct limits limits;
    uint64_t counts[COUNTER_COUNT];
};

/* ---- Memory ---- */

/* `held` is the holder's own record of its share, which becomes `bytes`. */
static inline void accounts_hold(struct accounts *accounts, size_t *held, size_t bytes)
{
    accounts->counts[COUNT_HELD_BYTES] += (uint64_t)bytes - *held;
    *held = bytes;
}

/* The last eighth of --max-memory is kept for queues and encodes, so that displays stay usable. */
static inline bool accounts_have_room(const struct accounts *accounts, size_t more)
{
    uint64_t limit = accounts->limits.memory_bytes;
    return accounts->counts[COUNT_HELD_BYTES] + more <= limit - limit / 8;
}

/* As accounts_hold(), for what can be refused. */
bool accounts_try_to_hold(struct accounts *accounts, size_t *held, size_t bytes,
                          struct failure *why);

void accounts_explain_memory(const struct accounts *accounts, struct failure *why);

#endif
