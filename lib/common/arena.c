#include "arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>

enum { BLOCK_SPARE_BYTES = 16 << 10, BLOCK_KEPT_MAX_BYTES = 2 << 20 };

struct arena_block {
    struct arena_block *older;
    size_t size, used;
    alignas(max_align_t) unsigned char bytes[];
};

struct allocation {
    size_t size;
    alignas(max_align_t) unsigned char bytes[];
};

static bool make_room(struct arena *arena, size_t span)
{
    if (arena->newest && span <= arena->newest->size - arena->newest->used)
        return true;
    struct arena_block *block = malloc(sizeof *block + span + BLOCK_SPARE_BYTES);
    if (!block)
        return false;
    *block = (struct arena_block){.older = arena->newest, .size = span + BLOCK_SPARE_BYTES};
    arena->newest = block;
    return true;
}

void *arena_take(struct arena *arena, size_t size)
{
    size_t span = sizeof(struct allocation) + size + -size % alignof(max_align_t);
    bool is_over_limit = size > SIZE_MAX / 2 || span > arena->limit - arena->used;
    if (is_over_limit || !make_room(arena, span)) {
        arena->has_failed = true;
        arena->is_over_limit |= is_over_limit;
        return NULL;
    }
    struct allocation *allocation = (void *)(arena->newest->bytes + arena->newest->used);
    arena->newest->used += span;
    arena->used += span;
    allocation->size = size;
    return allocation->bytes;
}

size_t arena_size_of(const void *memory)
{
    const void *start = (const char *)memory - offsetof(struct allocation, bytes);
    return ((const struct allocation *)start)->size;
}

void arena_reset(struct arena *arena)
{
    struct arena_block *kept = arena->newest;
    bool keeps = kept && kept->size <= BLOCK_KEPT_MAX_BYTES;
    if (keeps)
        arena->newest = kept->older;
    arena_finish(arena);
    if (keeps) {
        *kept = (struct arena_block){.size = kept->size};
        arena->newest = kept;
    }
}

void arena_finish(struct arena *arena)
{
    for (struct arena_block *block = arena->newest, *older; block; block = older) {
        older = block->older;
        free(block);
    }
    *arena = (struct arena){.limit = arena->limit};
}
