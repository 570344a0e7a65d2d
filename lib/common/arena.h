/* Memory that is freed all at once: one message, and the public structs made from it. */
#ifndef VTFT_LIBVTFT_ARENA_H
#define VTFT_LIBVTFT_ARENA_H

#include <stdbool.h>
#include <stddef.h>

/* All zeros is an empty arena. */
struct arena {
    struct arena_block *newest;
    size_t held_bytes;
    bool exhausted; /* an allocation has failed since the last reset */
};

void *vtft_arena_take(struct arena *arena, size_t size);
/* Frees every allocation, but keeps a block for the next ones. */
void vtft_arena_reset(struct arena *arena);
void vtft_arena_swap(struct arena *a, struct arena *b);
void vtft_arena_finish(struct arena *arena);

#endif
