/* What happens to connections for doing nothing. */
#ifndef VTFT_DAEMON_TIMEOUTS_H
#define VTFT_DAEMON_TIMEOUTS_H

#include "connection.h"

/* Once a second: time-outs, and memory that idle connections hold. */
void switchboard_upkeep(struct switchboard *switchboard);

#endif
