/* Memory that is freed all at once, such as one message and what is made from it. It is bounded,
 * because a message of tiny fields swells thirtyfold when it is unpacked. */
#ifndef VTFT_COMMON_ARENA_H
#define VTFT_COMMON_ARENA_H

#include <stdbool.h>
#include <stddef.h>

/* An empty arena is all zeros but for its limit. */
struct arena {
    size_t limit, used;
    bool has_failed;    /* since the last reset */
    bool is_over_limit; /* or else it was memory that ran out */
    struct arena_block *newest;
};

void *arena_take(struct arena *arena, size_t size);
/* The size with which arena_take() gave this memory. */
size_t arena_size_of(const void *memory);

/* Both leave an empty arena. A reset keeps a block for the next allocations. */
void arena_reset(struct arena *arena);
void arena_finish(struct arena *arena);

#endif
