/* Sleeping threads. When no thread has work left, time jumps to the end of the first sleep. So a
 * lone thread wakes at once, sleeps side by side overlap, and a sleep that leaves another thread
 * time to finish still does. */
#ifndef VTFT_LINUX_SLEEPERS_H
#define VTFT_LINUX_SLEEPERS_H

#include "child.h"
#include "devices/machine.h"

#define NEVER UINT64_MAX

struct sleepers {
    struct machine *machine;
    const struct child *command;
    struct array queue; /* the first to wake is first */
    uint64_t look_at_ns, patience_ns;
};

/* Takes over `answer_fd`. */
void sleepers_add(struct sleepers *sleepers, const struct call *call, int answer_fd);
/* Wakes those that are due. Returns when to call again, by monotonic_ns(), or NEVER. */
uint64_t sleepers_attend(struct sleepers *sleepers);
/* Whether any sleep is one that will end. */
bool sleepers_will_wake(const struct sleepers *sleepers);
void sleepers_finish(struct sleepers *sleepers);

#endif
