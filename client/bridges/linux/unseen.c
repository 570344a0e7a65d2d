#include "unseen.h"

#include <vtft_raw.h>

#include "activity.h"
#include "quantity.h"

#define LOOK_INTERVAL_NS (25 * NS_PER_MS)
#define UNCOUNTED_NS (500 * NS_PER_MS)

void unseen_start(struct unseen *unseen)
{
    unseen->looked_ns = unseen->began_ns = monotonic_ns();
    if (unseen->machine->page->is_real_time && !unseen->has_wall_clock)
        unseen->told_ns = unseen->looked_ns;
    vtft_speak_for_linux(unseen->machine->wires.display, false);
}

static bool is_waiting(const struct unseen *unseen)
{
    struct machine *machine = unseen->machine;
    /* A thread that waits for our answer looks idle, but its call is in the queue. */
    return atomic_exchange(&machine->page->has_spun, false) ||
           (!sleepers_will_wake(unseen->sleepers) &&
            activity_has_ceased(unseen->sleepers->command, 0) &&
            !files_have_traffic(&machine->files));
}

static bool has_kept_all_waits(vtft *display)
{
    const vtft_status *status;
    if (vtft_get_status(display, &status) != VTFT_OK)
        return false;
    for (size_t i = 0; i < status->finding_count; i++)
        if (strcmp(status->findings[i]->id, "wait-too-short") == 0)
            return false;
    return true;
}

/* A wait that the display misses may explain its first `wait-too-short`, if that is yet to come. */
static void note_missed_wait(struct unseen *unseen)
{
    const struct wires *wires = &unseen->machine->wires;
    if (unseen->has_missed_one ||
        (wires->reset == FLOATING && !review_has_arrivals(&wires->review)))
        return;
    unseen->has_missed_one = true;
    vtft_speak_for_linux(wires->display, has_kept_all_waits(wires->display));
}

static void look(struct unseen *unseen, uint64_t now_ns)
{
    uint64_t display_ns = unseen->machine->wires.now_ns;
    if (!is_waiting(unseen)) {
        unseen->began_ns = now_ns;
    } else {
        note_missed_wait(unseen);
        if (display_ns != unseen->display_ns)
            unseen->began_ns = unseen->looked_ns;
        /* If we were kept from looking, the program may have been at work meanwhile. */
        unseen->waited_ns += LOOK_INTERVAL_NS;
        if (unseen->waited_ns >= UNCOUNTED_NS)
            unseen->told_ns = unseen->began_ns;
    }
    unseen->looked_ns = now_ns;
    unseen->display_ns = display_ns;
}

uint64_t unseen_attend(struct unseen *unseen)
{
    if (unseen->told_ns || unseen->has_wall_clock)
        return NEVER;
    uint64_t now_ns = monotonic_ns();
    if (now_ns - unseen->looked_ns >= LOOK_INTERVAL_NS)
        look(unseen, now_ns);
    return unseen->looked_ns + LOOK_INTERVAL_NS;
}

void unseen_note_sleep(struct unseen *unseen)
{
    unseen->told_ns = unseen->waited_ns = 0;
    unseen->looked_ns = unseen->began_ns = monotonic_ns();
}

void unseen_pass_time(struct unseen *unseen)
{
    if (!unseen->told_ns)
        return;
    uint64_t now_ns = monotonic_ns();
    wires_wait(&unseen->machine->wires, now_ns - unseen->told_ns);
    unseen->told_ns = now_ns;
}
