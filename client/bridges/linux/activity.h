/* Whether the program has anything left to do, by what /proc says of its threads. */
#ifndef VTFT_LINUX_ACTIVITY_H
#define VTFT_LINUX_ACTIVITY_H

#include "child.h"

/* True if the command still runs, and all its threads and its descendants' are waiting. `sleeper`
 * is one of them, or 0, and need not be looked at if it is alone. */
bool activity_has_ceased(const struct child *command, pid_t sleeper);

#endif
