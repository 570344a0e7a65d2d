#include "awake.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "process.h"

static pthread_t spinners[CPU_SETSIZE];
static int spinner_count;
static atomic_bool spinning;

static void *spin(void *unused)
{
    while (atomic_load_explicit(&spinning, memory_order_relaxed))
        continue;
    return unused;
}

/* Any other thread takes the core from one of these at once. */
static void start_spinner(int core)
{
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(core, &one);
    pthread_t *thread = &spinners[spinner_count++];
    if (pthread_create(thread, NULL, spin, NULL) != 0 ||
        pthread_setschedparam(*thread, SCHED_IDLE, &(struct sched_param){0}) != 0 ||
        pthread_setaffinity_np(*thread, sizeof one, &one) != 0)
        die("cannot keep the cores awake; try --let-idle");
}

void awake_begin(void)
{
    cpu_set_t cores;
    sched_getaffinity(0, sizeof cores, &cores);
    spinning = true;
    for (int core = 0; core < CPU_SETSIZE; core++)
        if (CPU_ISSET(core, &cores))
            start_spinner(core);
}

void awake_end(void)
{
    spinning = false;
    while (spinner_count > 0)
        pthread_join(spinners[--spinner_count], NULL);
}
