#include "bytes.h"

#include <stdlib.h>
#include <string.h>

enum { SMALLEST_CAPACITY = 256 };

uint8_t *buffer_reserve(struct buffer *buffer, size_t count)
{
    if (buffer->data && count <= buffer->capacity - buffer->size)
        return buffer->data + buffer->size;

    size_t capacity = buffer->data ? 2 * buffer->capacity : SMALLEST_CAPACITY;
    if (capacity < buffer->size + count)
        capacity = buffer->size + count;
    uint8_t *data = realloc(buffer->data, capacity);
    if (!data)
        return NULL;
    buffer->data = data;
    buffer->capacity = capacity;
    return data + buffer->size;
}

bool buffer_append(struct buffer *buffer, struct bytes bytes)
{
    if (bytes.size == 0)
        return true;
    uint8_t *room = buffer_reserve(buffer, bytes.size);
    if (!room)
        return false;
    memcpy(room, bytes.data, bytes.size);
    buffer->size += bytes.size;
    return true;
}

void buffer_finish(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct buffer){0};
}
