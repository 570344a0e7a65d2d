#include "protobuf.h"

#include <string.h>

void *unpack_or_fail(struct arena *arena, const ProtobufCMessageDescriptor *type,
                     struct bytes packed, struct failure *why)
{
    void *message = unpack_into(arena, type, packed);
    if (message)
        return message;

    if (arena->is_over_limit)
        failure_set(why, ERROR_LIMIT, "the message needs over %zu bytes to unpack (--max-unpack)",
                    arena->limit);
    else if (arena->has_failed)
        fail_for_memory(why);
    else
        failure_set(why, ERROR_MALFORMED, "the message is not a valid %s", type->name);
    return NULL;
}

bool unpacked_string_has_nul(const char *string)
{
    return string != protobuf_c_empty_string && strlen(string) + 1 != arena_size_of(string);
}

bool buffer_append_message(struct buffer *buffer, const ProtobufCMessage *message)
{
    uint8_t *room = buffer_reserve(buffer, protobuf_c_message_get_packed_size(message));
    if (room)
        buffer->size += protobuf_c_message_pack(message, room);
    return room != NULL;
}
