/* The memory that vtft-linux shares with every process of the program. */
#ifndef VTFT_LINUX_PAGE_H
#define VTFT_LINUX_PAGE_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { TRANSFER_SIZE_MAX = 128 << 10, RING_SIZE = 256 << 10 };

/* The bytes follow. */
struct ring_write {
    uint32_t file; /* its serial number */
    uint32_t size;
};

struct shared_page {
    _Atomic uint64_t skipped_ns; /* how far the program's clocks are ahead of the real ones */
    bool is_real_time;
    atomic_bool has_spun; /* a thread has waited in a loop that reads the clock */

    /* Writes that cannot fail go into a ring, and cost no system call. vtft-linux empties it before
     * it takes each call, so the order holds. */
    _Atomic uint32_t sure_write_max;
    atomic_bool is_watched; /* vtft-linux will look soon, even if no call comes */
    atomic_flag has_writer;
    _Atomic uint32_t put, taken; /* bytes so far */
    /* A write that starts near the end runs on past it. */
    uint8_t ring[RING_SIZE + sizeof(struct ring_write) + TRANSFER_SIZE_MAX];
};

/* Never waits: it is false if the ring is full, or another thread is writing or died doing so. */
bool page_put_write(struct shared_page *page, uint32_t file, const void *bytes, size_t size);

bool page_has_writes(const struct shared_page *page);
/* Returns whether there was any. */
bool page_take_writes(struct shared_page *page,
                      void (*take)(void *context, struct ring_write write, const uint8_t *bytes),
                      void *context);

#endif
