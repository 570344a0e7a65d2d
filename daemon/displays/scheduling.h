/* Asks the kernel to put short work ahead of long work. */
#ifndef VTFT_DAEMON_SCHEDULING_H
#define VTFT_DAEMON_SCHEDULING_H

/* For a thread that computes for milliseconds at a time. Without this, the loop or a client can
 * wake up behind it and wait for the next tick. Its share of the CPU stays the same. */
void give_way_to_waking_threads(void);

#endif
