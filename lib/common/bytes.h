/* Bytes: borrowed ones, and a growing array that owns them. */
#ifndef VTFT_COMMON_BYTES_H
#define VTFT_COMMON_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct bytes {
    const uint8_t *data;
    size_t size;
};

static inline struct bytes bytes_after(struct bytes bytes, size_t count)
{
    return count ? (struct bytes){bytes.data + count, bytes.size - count} : bytes;
}

/* All zeros is an empty buffer. */
struct buffer {
    uint8_t *data;
    size_t size, capacity;
};

static inline struct bytes buffer_bytes(const struct buffer *buffer)
{
    return (struct bytes){buffer->data, buffer->size};
}

/* Room for `count` more bytes, which the caller adds to `size` once they are written.
 * NULL when out of memory. */
uint8_t *buffer_reserve(struct buffer *buffer, size_t count);
bool buffer_append(struct buffer *buffer, struct bytes bytes);

/* Leaves an empty buffer. */
void buffer_finish(struct buffer *buffer);

#endif
