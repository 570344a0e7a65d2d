/* Whether the program has anything left to do, by what /proc says of its threads. */
#ifndef VTFT_LINUX_ACTIVITY_H
#define VTFT_LINUX_ACTIVITY_H

#include <stdbool.h>
#include <sys/types.h>

/* True if every thread of all our descendants is waiting. Those for which `is_known_idle` holds
 * are not looked at. */
bool descendants_are_idle(bool (*is_known_idle)(const void *context, pid_t thread),
                          const void *context);

#endif
