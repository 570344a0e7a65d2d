/* A connection's turn on the loop. It takes requests until the input runs out, the time is up, or
 * it must wait: for its screenshot, for a busy display, or for its peer to read. */
#ifndef VTFT_DAEMON_TURN_H
#define VTFT_DAEMON_TURN_H

#include "connection.h"

/* For the switchboard of a `struct service`. */
extern const struct protocol request_protocol;

#endif
