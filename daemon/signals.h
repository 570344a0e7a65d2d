/* The signals that stop and reload the daemon, and both ends of `vtftd --reload`. */
#ifndef VTFT_DAEMON_SIGNALS_H
#define VTFT_DAEMON_SIGNALS_H

#include <stdbool.h>
#include <uv.h>

/* The owner sets up the first three. */
struct signals {
    void (*stop)(void *owner);
    bool (*reload)(void *owner);
    void *owner;
    int fd;
    uv_poll_t poll;
};

/* Before any thread starts. False, with errno set, on failure. */
bool signals_start(struct signals *signals, uv_loop_t *loop);
/* The signals stay blocked, so a second one cannot cut the saving short. */
void signals_stop(struct signals *signals);

/* Has another daemon reload, and waits for the outcome. On failure it logs why. */
bool signals_ask_for_reload(pid_t daemon);

#endif
