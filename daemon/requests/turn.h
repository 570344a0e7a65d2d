/* A connection's turn on the loop. It takes requests until the input runs out, the time is up, or
 * it must wait: for its screenshot, for a busy display, or for its peer to read. */
#ifndef VTFT_DAEMON_TURN_H
#define VTFT_DAEMON_TURN_H

#include "connection.h"

void turn_take(struct connection *connection);

/* Whether a request that has more to do may carry on in this turn. */
bool turn_may_go_on(const struct connection *connection);

#endif
