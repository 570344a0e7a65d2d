#include "signals.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "log.h"

/* A SIGHUP that is queued with this value is answered by a SIGURG with the outcome. Should the
 * asker's id have passed to another process by then, that ignores a SIGURG. */
enum { WANTS_ANSWER = 0x76746674, ANSWER_SIGNAL = SIGURG, PATIENCE_SECONDS = 30 };

static void on_signal(uv_poll_t *poll, int status, int events)
{
    (void)status, (void)events;
    struct signals *signals = poll->data;
    struct signalfd_siginfo info;
    if (read(signals->fd, &info, sizeof info) != sizeof info)
        return;
    if (info.ssi_signo != SIGHUP) {
        signals->stop(signals->owner);
        return;
    }
    union sigval outcome = {.sival_int = signals->reload(signals->owner)};
    if (info.ssi_code == SI_QUEUE && info.ssi_int == WANTS_ANSWER)
        sigqueue((pid_t)info.ssi_pid, ANSWER_SIGNAL, outcome);
}

bool signals_start(struct signals *signals, uv_loop_t *loop)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGTERM);
    sigaddset(&set, SIGINT);
    sigaddset(&set, SIGHUP);
    sigprocmask(SIG_BLOCK, &set, NULL);
    signals->fd = signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC);
    signals->poll.data = signals;
    return signals->fd >= 0 && uv_poll_init(loop, &signals->poll, signals->fd) == 0 &&
           uv_poll_start(&signals->poll, UV_READABLE, on_signal) == 0;
}

void signals_stop(struct signals *signals)
{
    uv_close((uv_handle_t *)&signals->poll, NULL);
    close(signals->fd);
}

bool signals_ask_for_reload(pid_t daemon)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, ANSWER_SIGNAL);
    sigprocmask(SIG_BLOCK, &set, NULL);

    siginfo_t answer;
    if (sigqueue(daemon, SIGHUP, (union sigval){.sival_int = WANTS_ANSWER}) != 0)
        log_at(LOG_ERR, "cannot signal process %d: %s", daemon, strerror(errno));
    else if (sigtimedwait(&set, &answer, &(struct timespec){.tv_sec = PATIENCE_SECONDS}) < 0)
        log_at(LOG_ERR, "process %d did not answer within %d s", daemon, PATIENCE_SECONDS);
    else if (!answer.si_value.sival_int)
        log_at(LOG_ERR, "the reload failed and changed nothing; the daemon's log says why");
    else
        return true;
    return false;
}
