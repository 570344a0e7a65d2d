/* Memory for unpacking one message: bounded, because tiny fields swell thirtyfold in protobuf-c,
 * and freed all at once. */
#ifndef VTFT_DAEMON_ARENA_H
#define VTFT_DAEMON_ARENA_H

#include <protobuf-c/protobuf-c.h>
#include <stdalign.h>

#include "buffer.h"
#include "failure.h"

struct arena {
    size_t limit, used;
    bool over_limit, out_of_memory;
    struct arena_block *heap_blocks;
    size_t local_used;
    alignas(max_align_t) uint8_t local[1024]; /* most requests need no more */
};

void arena_init(struct arena *arena, size_t limit);
void arena_finish(struct arena *arena);

/* NULL when out of memory or over the limit. */
void *arena_allocate(struct arena *arena, size_t size);

/* NULL, with ERROR_MALFORMED, ERROR_LIMIT or ERROR_NO_MEMORY, on failure. */
void *arena_unpack(struct arena *arena, const ProtobufCMessageDescriptor *type, struct bytes packed,
                   struct failure *why);

/* Whether a string that arena_unpack() made holds a NUL, at which C would take it to end. */
bool arena_string_has_nul(const char *string);

#endif
