/* Waiting with a limit. A deadline is a moment of the monotonic clock, in nanoseconds. */
#ifndef VTFT_LIBVTFT_DEADLINE_H
#define VTFT_LIBVTFT_DEADLINE_H

#include <stdbool.h>
#include <stdint.h>

/* A negative time-out never ends. */
int64_t vtft_deadline_after(int timeout_ms);
bool vtft_deadline_passed(int64_t deadline);

/* poll() for one descriptor, undisturbed by signals. Returns its revents, or 0 at the deadline. */
int vtft_deadline_poll(int fd, short events, int64_t deadline);

#endif
