#include "accounts.h"

const struct counter_info counter_infos[COUNTER_COUNT] = {
    [COUNT_UPTIME] = {"uptime_seconds", "Time since the daemon started", true},
    [COUNT_RESIDENT_BYTES] = {"resident_bytes", "The daemon's resident memory", true},
    [COUNT_HELD_BYTES] = {"held_bytes", "Memory that counts against --max-memory", true},
    [COUNT_CONNECTIONS] = {"connections", "Open connections", true},
    [COUNT_DISPLAYS] = {"displays", "Displays, named and throw-away", true},
    [COUNT_SUBSCRIBERS] = {"subscribers", "Connections with a subscription", true},
    [COUNT_QUEUED_BYTES] = {"queued_bytes", "Output that waits for clients to read it", true},
    [COUNT_PENDING_ENCODES] = {"pending_encodes", "Pictures with the encoder pool", true},
    [COUNT_UNSAVED_DISPLAYS] = {"unsaved_displays", "Displays newer than their state files", true},
    [COUNT_UNREAD_STATE_FILES] = {"unread_state_files", "State files that cannot be read yet",
                                  true},

    [COUNT_ACCEPTED] = {"connections_total", "Connections accepted", false},
    [COUNT_REQUESTS] = {"requests_total", "Requests taken", false},
    [COUNT_REQUEST_BYTES] = {"request_bytes_total", "Bytes in those requests", false},
    [COUNT_ERRORS] = {"errors_total", "Errors sent to clients", false},
    [COUNT_SLICED_REQUESTS] = {"sliced_requests_total", "Requests that took several turns", false},
    [COUNT_SCREENSHOTS] = {"screenshots_total", "Screenshots sent", false},
    [COUNT_FRAMES_ENCODED] = {"frames_encoded_total", "Frames encoded for subscribers", false},
    [COUNT_FRAMES_SENT] = {"frames_sent_total", "Frames sent to subscribers", false},
    [COUNT_FRAMES_DROPPED] = {"frames_dropped_total", "Frames that slow readers missed", false},
    [COUNT_SAMPLES_DROPPED] = {"samples_dropped_total", "Rail samples that they missed", false},
    [COUNT_EXPIRED_DISPLAYS] = {"expired_displays_total", "Displays ended for idleness", false},

    [COUNT_REFUSED_MESSAGES] = {"refused_messages_total", "Refusals by --max-message", false},
    [COUNT_REFUSED_UNPACKS] = {"refused_unpacks_total", "Refusals by --max-unpack", false},
    [COUNT_REFUSED_CONNECTIONS] = {"refused_connections_total", "Refusals by --max-connections",
                                   false},
    [COUNT_REFUSED_DISPLAYS] = {"refused_displays_total", "Refusals by --max-displays", false},
    [COUNT_REFUSED_ENCODES] = {"refused_encodes_total", "Refusals by --max-encodes", false},
    [COUNT_REFUSED_FILLS] = {"refused_fills_total", "Refusals by --max-fill", false},
    [COUNT_REFUSED_MEMORY] = {"refused_memory_total", "Refusals by --max-memory", false},
    [COUNT_REFUSED_TOKENS] = {"refused_tokens_total", "Hellos without the right token", false},
    [COUNT_QUEUE_OVERFLOWS] = {"queue_overflows_total", "Clients dropped by --max-queue", false},
    [COUNT_STALL_TIMEOUTS] = {"stall_timeouts_total", "Clients dropped by --stall-timeout", false},
    [COUNT_HELLO_TIMEOUTS] = {"hello_timeouts_total", "Peers dropped by --hello-timeout", false},
    [COUNT_MALFORMED] = {"malformed_messages_total", "Messages that broke the protocol", false},
    [COUNT_TLS_FAILURES] = {"tls_failures_total", "Connections lost to a TLS error", false},
    [COUNT_OUT_OF_MEMORY] = {"out_of_memory_total", "Refusals for lack of memory", false},

    [COUNT_STATE_WRITES] = {"state_writes_total", "State files written", false},
    [COUNT_STATE_WRITE_FAILURES] = {"state_write_failures_total",
                                    "State files that could not be written", false},
    [COUNT_DAMAGED_STATE_FILES] = {"damaged_state_files_total", "State files set aside", false},
};

void accounts_explain_memory(const struct accounts *accounts, struct failure *why)
{
    failure_set(why, ERROR_LIMIT,
                "the daemon is at its limit of %ju bytes of memory (--max-memory)",
                (uintmax_t)accounts->limits.memory_bytes);
}

bool accounts_try_to_hold(struct accounts *accounts, size_t *held, size_t bytes,
                          struct failure *why)
{
    if (bytes > *held && !accounts_have_room(accounts, bytes - *held)) {
        accounts->counts[COUNT_REFUSED_MEMORY]++;
        accounts_explain_memory(accounts, why);
        return false;
    }
    accounts_hold(accounts, held, bytes);
    return true;
}
