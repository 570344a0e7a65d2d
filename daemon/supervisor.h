/* What systemd gives a service and asks of it. Under no systemd, or in a build without
 * libsystemd, none of this does anything. */
#ifndef VTFT_DAEMON_SUPERVISOR_H
#define VTFT_DAEMON_SUPERVISOR_H

#include <stdbool.h>
#include <uv.h>

struct supervisor {
    bool is_heeded;
    uv_timer_t watchdog;
    char status[80];
};

void supervisor_init(struct supervisor *supervisor, uv_loop_t *loop, bool is_heeded);

bool supervisor_is_present(const struct supervisor *supervisor);

/* Hands over each socket of a socket unit until `take` returns non-zero, and returns that. */
int supervisor_take_sockets(struct supervisor *supervisor,
                            int (*take)(void *context, int fd, const char *name), void *context);

void supervisor_ready(struct supervisor *supervisor, uint64_t displays);
void supervisor_report(struct supervisor *supervisor, uint64_t displays, uint64_t connections);
void supervisor_stop(struct supervisor *supervisor);

#endif
