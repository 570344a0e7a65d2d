/* Unpacking a message into an arena, which bounds its memory and frees it. */
#ifndef VTFT_PROTO_UNPACK_H
#define VTFT_PROTO_UNPACK_H

#include <protobuf-c/protobuf-c.h>

#include "arena.h"
#include "bytes.h"

static inline void *unpack_allocate(void *arena, size_t size)
{
    return arena_take(arena, size);
}

static inline void unpack_leave(void *arena, void *memory)
{
    (void)arena, (void)memory;
}

/* NULL if the bytes are no such message, or if the arena has failed. */
static inline void *unpack_into(struct arena *arena, const ProtobufCMessageDescriptor *type,
                                struct bytes packed)
{
    ProtobufCAllocator allocator = {unpack_allocate, unpack_leave, arena};
    return protobuf_c_message_unpack(type, &allocator, packed.size, packed.data);
}

#endif
