#include "timeouts.h"

#include "log.h"

enum { LINGER_SECONDS = 2 };

static void check_greeting(struct connection *connection)
{
    uint64_t limit = connection->accounts->limits.hello_seconds;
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
    return connection->waited_seconds >= connection->accounts->limits.stall_seconds;
}

/* Nobody is left to see the outcome, and the hang-up lies behind input that is not being read. */
static bool works_in_vain(const struct connection *connection)
{
    return connection->switchboard->protocol->works_for_peer_alone(connection) &&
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
                    (uintmax_t)connection->accounts->limits.stall_seconds);
        connection_dismiss(connection, &why, COUNT_STALL_TIMEOUTS);
    }
}

static void check_leaving(struct connection *connection)
{
    if (channel_is_congested(&connection->channel) ? has_stalled(connection)
                                                   : ++connection->waited_seconds > LINGER_SECONDS)
        connection_close(connection);
}

void switchboard_upkeep(struct switchboard *switchboard)
{
    if (switchboard->recent_drops > DROPS_LOGGED_A_SECOND)
        log_at(LOG_WARNING, "dropped %zu more; `vtft stats` counts the causes",
               switchboard->recent_drops - DROPS_LOGGED_A_SECOND);
    switchboard->recent_drops = 0;

    struct connection *next = LIST_FIRST(&switchboard->connections);
    while (next && !uv_is_closing((uv_handle_t *)&switchboard->turns)) {
        struct connection *connection = next;
        next = LIST_NEXT(connection, in_switchboard);
        if (!connection->channel.was_used)
            connection_trim(connection);
        connection->channel.was_used = false;
        if (connection->phase == PHASE_GREETING)
            check_greeting(connection);
        else if (connection->phase == PHASE_OPEN)
            check_open(connection);
        else
            check_leaving(connection);
    }
}
