#include "supervisor.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef HAVE_SYSTEMD
#include <systemd/sd-daemon.h>
#else
#define SD_LISTEN_FDS_START 3
#define sd_notify(unset, state) ((void)(state))
#define sd_watchdog_enabled(unset, period_us) 0
#define sd_listen_fds_with_names(unset, names) 0
#endif

static void notify(const struct supervisor *supervisor, const char *state)
{
    if (supervisor->is_heeded)
        sd_notify(0, state);
}

/* From the loop itself, so that it stops when the loop does. */
static void on_watchdog(uv_timer_t *timer)
{
    notify(timer->data, "WATCHDOG=1");
}

void supervisor_init(struct supervisor *supervisor, uv_loop_t *loop, bool is_heeded)
{
    *supervisor = (struct supervisor){.is_heeded = is_heeded};
    uv_timer_init(loop, &supervisor->watchdog);
    supervisor->watchdog.data = supervisor;
}

bool supervisor_is_present(const struct supervisor *supervisor)
{
    return supervisor->is_heeded && getenv("NOTIFY_SOCKET");
}

int supervisor_take_sockets(struct supervisor *supervisor,
                            int (*take)(void *context, int fd, const char *name), void *context)
{
    char **names = NULL;
    int count = supervisor->is_heeded ? sd_listen_fds_with_names(0, &names) : 0;
    int status = 0;
    for (int i = 0; i < count; i++) {
        if (status == 0)
            status = take(context, SD_LISTEN_FDS_START + i, names[i]);
        free(names[i]);
    }
    free(names);
    return status;
}

void supervisor_ready(struct supervisor *supervisor, uint64_t displays)
{
    supervisor_report(supervisor, displays, 0);
    char state[sizeof "READY=1\n" + sizeof supervisor->status];
    snprintf(state, sizeof state, "READY=1\n%s", supervisor->status);
    notify(supervisor, state);

    uint64_t period_us = 0;
    if (supervisor->is_heeded && sd_watchdog_enabled(0, &period_us) > 0)
        uv_timer_start(&supervisor->watchdog, on_watchdog, 0, period_us / 3000 + 1);
}

void supervisor_report(struct supervisor *supervisor, uint64_t displays, uint64_t connections)
{
    char status[sizeof supervisor->status];
    snprintf(status, sizeof status, "STATUS=%ju display%s, %ju connection%s", (uintmax_t)displays,
             displays == 1 ? "" : "s", (uintmax_t)connections, connections == 1 ? "" : "s");
    /* The first goes out with READY. */
    if (supervisor->status[0] && strcmp(status, supervisor->status) != 0)
        notify(supervisor, status);
    memcpy(supervisor->status, status, sizeof status);
}

void supervisor_stop(struct supervisor *supervisor)
{
    notify(supervisor, "STOPPING=1");
    uv_close((uv_handle_t *)&supervisor->watchdog, NULL);
}
