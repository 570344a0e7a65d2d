/* Waits that are no sleeps: for a signal, a descriptor, a lock or a timer, or in a loop that reads
 * the clock. They take real time, which differs from run to run, so the display is not told of a
 * few. But a program may do nothing else for ever. So once it has waited in such ways for half a
 * second, the display's time follows real time, until the program next sleeps. */
#ifndef VTFT_LINUX_UNSEEN_H
#define VTFT_LINUX_UNSEEN_H

#include "sleepers.h"

/* Set the first three, and leave the rest zero. The times are by monotonic_ns(). */
struct unseen {
    struct machine *machine;
    const struct sleepers *sleepers;
    bool has_wall_clock; /* the display counts real time by itself */

    uint64_t told_ns; /* up to when the display has been told of real time; 0 while it is not */
    uint64_t looked_ns, began_ns; /* the last look, and the present wait */
    uint64_t display_ns;          /* its time at that look */
    uint64_t waited_ns;           /* since the last sleep */
    bool has_missed_one;
};

void unseen_start(struct unseen *unseen);
/* Looks at the program if that is due. Returns when to call again, or NEVER. */
uint64_t unseen_attend(struct unseen *unseen);
void unseen_note_sleep(struct unseen *unseen);
/* Tells the display of the real time that has passed, if it follows that. */
void unseen_pass_time(struct unseen *unseen);

#endif
