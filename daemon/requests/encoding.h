/* Some valid encodings are misread by protobuf-c 1.4. It keeps only the last part of a oneof's
 * message that comes in several, and it fails on a group or on a known field of another wire type,
 * both of which are unknown fields to protobuf. */
#ifndef VTFT_DAEMON_ENCODING_H
#define VTFT_DAEMON_ENCODING_H

#include <protobuf-c/protobuf-c.h>

#include "bytes.h"

/* Appends an equal encoding that has none of those, if `packed` has any. The type and those within
 * it have at most one oneof each. Bytes that are no message are left for the unpacking to refuse.
 * False when out of memory. */
bool encoding_simplify(const ProtobufCMessageDescriptor *type, struct bytes packed,
                       struct buffer *simple);

/* Shortens the input by a varint. */
bool take_varint(struct bytes *input, uint64_t *value);

#endif
