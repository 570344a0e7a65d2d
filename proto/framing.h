/* What both ends share beside the schema: the length before each message, and bus cycles. */
#ifndef VTFT_PROTO_FRAMING_H
#define VTFT_PROTO_FRAMING_H

#include <stddef.h>
#include <stdint.h>

#include "vtft.pb-c.h"

enum { VTFT_PROTOCOL_VERSION = 1, VTFT_PROTOCOL_REVISION = 1, VARINT_MAX_BYTES = 10 };

/* A whole 240x320 RAM at three bytes a pixel fits. */
enum { QUERY_MAX_BYTES = 1 << 18 };

/* Returns the bytes written, at most VARINT_MAX_BYTES. */
static inline size_t varint_put(uint8_t *out, uint64_t value)
{
    size_t length = 0;
    for (; value >= 0x80; value >>= 7)
        out[length++] = (uint8_t)(value | 0x80);
    out[length++] = (uint8_t)value;
    return length;
}

enum { VARINT_INCOMPLETE = 0, VARINT_MALFORMED = -1 };

/* Returns the bytes read, VARINT_INCOMPLETE or VARINT_MALFORMED. */
static inline int varint_get(const uint8_t *bytes, size_t size, uint64_t *value)
{
    *value = 0;
    for (int i = 0; i < VARINT_MAX_BYTES; i++) {
        if ((size_t)i == size)
            return VARINT_INCOMPLETE;
        if (i == VARINT_MAX_BYTES - 1 && bytes[i] > 1)
            break;
        *value |= (uint64_t)(bytes[i] & 0x7F) << (7 * i);
        if (bytes[i] < 0x80)
            return i + 1;
    }
    return VARINT_MALFORMED;
}

/* ---- The elements of Bus.cycles ---- */

enum { CYCLE_KIND_SHIFT = 28, CYCLE_OPERAND_MAX = (1 << CYCLE_KIND_SHIFT) - 1, CYCLE_RS = 1 << 24 };

/* The operand of SPI_BITS holds the bits, and above them their count less one. */
enum { SPI_BITS_COUNT_SHIFT = 8 };

static inline unsigned cycle_bit_count(uint32_t cycle)
{
    return (cycle >> SPI_BITS_COUNT_SHIFT & 7) + 1;
}

static inline uint32_t cycle_make(Vtft__Bus__Kind kind, uint32_t operand)
{
    return (uint32_t)kind << CYCLE_KIND_SHIFT | operand;
}

static inline Vtft__Bus__Kind cycle_kind(uint32_t cycle)
{
    return (Vtft__Bus__Kind)(cycle >> CYCLE_KIND_SHIFT);
}

static inline uint32_t cycle_operand(uint32_t cycle)
{
    return cycle & CYCLE_OPERAND_MAX;
}

#endif
