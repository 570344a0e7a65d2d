#include "sleepers.h"

#include <poll.h>
#include <unistd.h>

#include "activity.h"
#include "quantity.h"

/* Between looks at threads that are busy. */
enum { FIRST_PATIENCE_NS = 50000, LAST_PATIENCE_NS = 4000000 };

/* No jump goes past this, so that nothing overflows in a program that sleeps in a loop for ever. */
#define HORIZON_NS (NS_PER_S * 3600 * 24 * 365 * 10)

struct sleeper {
    int answer_fd;
    pid_t thread;
    uint64_t display_ns, clock_ns; /* when it is due, for the display and on the program's clock */
};

void sleepers_add(struct sleepers *sleepers, const struct call *call, int answer_fd)
{
    struct sleeper sleeper = {answer_fd, call->thread,
                              sleepers->machine->wires.now_ns + call->sleep.duration_ns,
                              call->sleep.until_ns};
    struct sleeper *place = array_grow(&sleepers->queue, 1, sizeof sleeper);
    for (; place != sleepers->queue.items && place[-1].display_ns > sleeper.display_ns; place--)
        place[0] = place[-1];
    *place = sleeper;
    sleepers->look_at_ns = 0;
    sleepers->patience_ns = FIRST_PATIENCE_NS;
}

static void remove_first(struct sleepers *sleepers)
{
    struct sleeper *first = sleepers->queue.items;
    close(first->answer_fd);
    memmove(first, first + 1, --sleepers->queue.count * sizeof *first);
}

void sleepers_finish(struct sleepers *sleepers)
{
    while (sleepers->queue.count > 0)
        remove_first(sleepers);
    array_finish(&sleepers->queue);
}

/* A signal has ended its sleep, or its process. */
static bool has_left(const struct sleeper *sleeper)
{
    return poll(&(struct pollfd){sleeper->answer_fd, 0, 0}, 1, 0) > 0;
}

bool sleepers_will_wake(const struct sleepers *sleepers)
{
    const struct sleeper *first = sleepers->queue.items;
    return sleepers->queue.count > 0 && first->display_ns < HORIZON_NS;
}

static bool may_jump(struct sleepers *sleepers, const struct sleeper *first)
{
    if (monotonic_ns() < sleepers->look_at_ns)
        return false;
    /* A thread that waits for our answer looks idle, but its call is in the queue. */
    if (sleepers_will_wake(sleepers) && activity_has_ceased(sleepers->command, first->thread) &&
        !files_have_traffic(&sleepers->machine->files) && !has_left(first))
        return true;
    sleepers->look_at_ns = monotonic_ns() + sleepers->patience_ns;
    if (sleepers->patience_ns < LAST_PATIENCE_NS)
        sleepers->patience_ns *= 2;
    return false;
}

static uint64_t program_clock_ns(const struct machine *machine)
{
    return monotonic_ns() + machine->page->skipped_ns;
}

static void wake(struct machine *machine, const struct sleeper *sleeper)
{
    uint64_t clock_ns = program_clock_ns(machine);
    if (clock_ns < sleeper->clock_ns)
        machine->page->skipped_ns += sleeper->clock_ns - clock_ns;
    if (machine->wires.now_ns < sleeper->display_ns)
        wires_wait(&machine->wires, sleeper->display_ns - machine->wires.now_ns);
    send(sleeper->answer_fd, &(struct answer){0}, sizeof(struct answer),
         MSG_NOSIGNAL | MSG_DONTWAIT);
}

uint64_t sleepers_attend(struct sleepers *sleepers)
{
    struct machine *machine = sleepers->machine;
    for (; sleepers->queue.count > 0; remove_first(sleepers)) {
        const struct sleeper *first = sleepers->queue.items;
        if (has_left(first))
            continue;
        /* Beside a busy thread, a sleep lasts until transfers or real time have used it up. */
        bool is_due = machine->wires.now_ns >= first->display_ns ||
                      program_clock_ns(machine) >= first->clock_ns;
        if (!is_due && !may_jump(sleepers, first))
            return sleepers->look_at_ns;
        wake(machine, first);
    }
    return NEVER;
}
