/* Messages from and to bytes. */
#ifndef VTFT_DAEMON_PROTOBUF_H
#define VTFT_DAEMON_PROTOBUF_H

#include "failure.h"
#include "unpack.h"

/* NULL, with ERROR_MALFORMED, ERROR_LIMIT or ERROR_NO_MEMORY, on failure. */
void *unpack_or_fail(struct arena *arena, const ProtobufCMessageDescriptor *type,
                     struct bytes packed, struct failure *why);

/* C would take such a string to end there. */
bool unpacked_string_has_nul(const char *string);

bool buffer_append_message(struct buffer *buffer, const ProtobufCMessage *message);

#endif
