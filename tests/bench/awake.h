/* Keeps idle cores from halting, as the kernel's idle=poll does. On a busy virtual machine a halted
 * core can take milliseconds to wake, and a run across cores then measures only the hypervisor. */
#ifndef VTFT_BENCH_AWAKE_H
#define VTFT_BENCH_AWAKE_H

void awake_begin(void);
void awake_end(void);

#endif
