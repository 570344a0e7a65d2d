/* What the daemon may use, and what it has used and done: the counters of `vtft stats`. */
#ifndef VTFT_DAEMON_ACCOUNTS_H
#define VTFT_DAEMON_ACCOUNTS_H

#include <stdbool.h>
#include <stdint.h>

struct limits {
    uint64_t message_bytes, unpack_bytes, queue_bytes;
    uint64_t connections, displays, encodes, fill_words;
    uint64_t hello_seconds, stall_seconds;
};

enum counter {
    COUNT_UPTIME,
    COUNT_RESIDENT_BYTES,
    COUNT_CONNECTIONS,
    COUNT_DISPLAYS,
    COUNT_SUBSCRIBERS,
    COUNT_QUEUED_BYTES,
    COUNT_PENDING_ENCODES,
    COUNT_UNSAVED_DISPLAYS,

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

#endif
