#include "scheduling.h"

#include <sched.h>
#include <stdint.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The kernel's struct sched_attr, which glibc declares only from 2.41 on. */
struct attributes {
    uint32_t size, policy;
    uint64_t flags;
    int32_t nice;
    uint32_t priority;
    uint64_t slice_ns, deadline_ns, period_ns;
};

/* Since Linux 6.12, a waking thread takes the core at once from one with a longer time slice. Older
 * kernels ignore the length, and a refusal only costs latency. */
void give_way_to_waking_threads(void)
{
    struct attributes attributes = {
        .size = sizeof attributes,
        .policy = SCHED_BATCH,
        .nice = getpriority(PRIO_PROCESS, 0),
        .slice_ns = 20000000,
    };
    if (sched_getscheduler(0) == SCHED_OTHER)
        syscall(SYS_sched_setattr, 0, &attributes, 0);
}
