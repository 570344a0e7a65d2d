#include "deadline.h"

#include <errno.h>
#include <poll.h>
#include <time.h>

enum { NS_PER_MS = 1000000 };
#define NEVER INT64_MAX

static int64_t now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 * NS_PER_MS + now.tv_nsec;
}

int64_t vtft_deadline_after(int timeout_ms)
{
    return timeout_ms < 0 ? NEVER : now_ns() + (int64_t)timeout_ms * NS_PER_MS;
}

bool vtft_deadline_passed(int64_t deadline)
{
    return now_ns() >= deadline;
}

static int remaining_ms(int64_t deadline)
{
    if (deadline == NEVER)
        return -1;
    int64_t remaining_ns = deadline - now_ns();
    return remaining_ns <= 0 ? 0 : (int)((remaining_ns + NS_PER_MS - 1) / NS_PER_MS);
}

int vtft_deadline_poll(int fd, short events, int64_t deadline)
{
    struct pollfd watched = {.fd = fd, .events = events};
    while (poll(&watched, 1, remaining_ms(deadline)) < 0)
        if (errno != EINTR)
            return POLLERR;
    return watched.revents;
}
