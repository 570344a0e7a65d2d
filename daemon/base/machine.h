/* What this process may have of the machine. */
#ifndef VTFT_DAEMON_MACHINE_H
#define VTFT_DAEMON_MACHINE_H

#include <stdint.h>

/* The least of the RAM, the address space, and the limits of its cgroup and of those above. */
uint64_t machine_memory_bytes(void);

#endif
