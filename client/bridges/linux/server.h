/* Takes the program's calls, as the kernel would. */
#ifndef VTFT_LINUX_SERVER_H
#define VTFT_LINUX_SERVER_H

#include <stddef.h>

#include "sleepers.h"
#include "unseen.h"

/* An ioctl's argument is under 16 KiB. */
enum { CALL_DATA_MAX = (16 << 10) + TRANSFER_SIZE_MAX };

struct server {
    struct machine *machine;
    struct sleepers sleepers;
    struct unseen unseen;
    /* stdio's writes go through the socket, where those in the ring could overtake them. */
    bool may_use_stdio;
    /* The first program that was started and could not be served, and why; or "". */
    char unserved[256];

    _Alignas(max_align_t) uint8_t received[sizeof(struct call) + CALL_DATA_MAX];
    _Alignas(max_align_t) uint8_t room[TRANSFER_SIZE_MAX];
};

enum taken { TOOK_NOTHING, TOOK_RING, TOOK_DATAGRAM };

/* Takes the writes in the ring, and one datagram if there is any. */
enum taken server_take(struct server *server);
/* Sees to the threads that sleep or wait. Returns when to call again, by monotonic_ns(), or NEVER.
 */
uint64_t server_attend(struct server *server);

#endif
