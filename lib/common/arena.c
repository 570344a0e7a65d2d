#include "arena.h"

#include <stdalign.h>
#include <stdlib.h>

enum {
    BLOCK_MIN_BYTES = 16 << 10,
    BLOCK_KEPT_MAX_BYTES = 2 << 20,
    /* protobuf-c swells a message of tiny fields many times over. */
    ARENA_MAX_BYTES = 128 << 20,
};

struct arena_block {
    struct arena_block *older;
    size_t size, used;
    alignas(max_align_t) unsigned char bytes[];
};

static bool add_block(struct arena *arena, size_t needed)
{
    size_t size = needed + BLOCK_MIN_BYTES;
    if (arena->held_bytes + size > ARENA_MAX_BYTES)
        return false;
    struct arena_block *block = malloc(sizeof *block + size);
    if (!block)
        return false;
    *block = (struct arena_block){.older = arena->newest, .size = size};
    arena->newest = block;
    arena->held_bytes += size;
    return true;
}

void *vtft_arena_take(struct arena *arena, size_t size)
{
    size_t padded = (size + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    bool fits = arena->newest && padded <= arena->newest->size - arena->newest->used;
    if (size > ARENA_MAX_BYTES || (!fits && !add_block(arena, padded))) {
        arena->exhausted = true;
        return NULL;
    }
    void *memory = arena->newest->bytes + arena->newest->used;
    arena->newest->used += padded;
    return memory;
}

static void free_blocks(struct arena_block *block)
{
    while (block) {
        struct arena_block *older = block->older;
        free(block);
        block = older;
    }
}

void vtft_arena_reset(struct arena *arena)
{
    struct arena_block *kept = arena->newest;
    if (!kept || kept->size > BLOCK_KEPT_MAX_BYTES) {
        vtft_arena_finish(arena);
        return;
    }
    free_blocks(kept->older);
    *kept = (struct arena_block){.size = kept->size};
    *arena = (struct arena){.newest = kept, .held_bytes = kept->size};
}

void vtft_arena_swap(struct arena *a, struct arena *b)
{
    struct arena was_a = *a;
    *a = *b;
    *b = was_a;
}

void vtft_arena_finish(struct arena *arena)
{
    free_blocks(arena->newest);
    *arena = (struct arena){0};
}
