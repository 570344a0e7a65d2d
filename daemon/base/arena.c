#include "arena.h"

#include <stdlib.h>
#include <string.h>

struct arena_block {
    struct arena_block *next;
    size_t size;
    alignas(max_align_t) uint8_t data[];
};

void arena_init(struct arena *arena, size_t limit)
{
    memset(arena, 0, offsetof(struct arena, local));
    arena->limit = limit;
}

void arena_finish(struct arena *arena)
{
    while (arena->heap_blocks) {
        struct arena_block *block = arena->heap_blocks;
        arena->heap_blocks = block->next;
        free(block);
    }
}

static struct arena_block *take_block(struct arena *arena, size_t span)
{
    if (span <= sizeof arena->local - arena->local_used) {
        void *block = arena->local + arena->local_used;
        arena->local_used += span;
        return block;
    }
    struct arena_block *block = malloc(span);
    if (block) {
        block->next = arena->heap_blocks;
        arena->heap_blocks = block;
    }
    return block;
}

void *arena_allocate(struct arena *arena, size_t size)
{
    size_t span = sizeof(struct arena_block) + size + -size % alignof(max_align_t);
    if (span < size || span > arena->limit - arena->used) {
        arena->over_limit = true;
        return NULL;
    }
    struct arena_block *block = take_block(arena, span);
    if (!block) {
        arena->out_of_memory = true;
        return NULL;
    }
    arena->used += span;
    block->size = size;
    return block->data;
}

static void *allocate_for_protobuf(void *arena, size_t size)
{
    return arena_allocate(arena, size);
}

static void free_for_protobuf(void *arena, void *pointer)
{
    (void)arena;
    (void)pointer;
}

void *arena_unpack(struct arena *arena, const ProtobufCMessageDescriptor *type, struct bytes packed,
                   struct failure *why)
{
    ProtobufCAllocator allocator = {allocate_for_protobuf, free_for_protobuf, arena};
    void *message = protobuf_c_message_unpack(type, &allocator, packed.size, packed.data);
    if (message)
        return message;

    if (arena->over_limit)
        failure_set(why, ERROR_LIMIT, "the message needs over %zu bytes to unpack (--max-unpack)",
                    arena->limit);
    else if (arena->out_of_memory)
        fail_for_memory(why);
    else
        failure_set(why, ERROR_MALFORMED, "the message is not a valid %s", type->name);
    return NULL;
}

bool arena_string_has_nul(const char *string)
{
    if (string == protobuf_c_empty_string)
        return false;
    const void *start = string - offsetof(struct arena_block, data);
    const struct arena_block *block = start;
    return strlen(string) + 1 != block->size;
}
