/* Requests on their way out. Small ones gather in a spool, whose last request may be a run that
 * is still growing. Large payloads are sent from the caller's memory. */
#ifndef VTFT_LIBVTFT_OUTBOX_H
#define VTFT_LIBVTFT_OUTBOX_H

#include "spool.h"
#include "vtft.h"

enum {
    /* All that a request can have before its payload: lengths, id, line, tags and a prefix. */
    HEADER_MAX_BYTES = 64,
    PREFIX_MAX_BYTES = 32,
    MESSAGE_MIN_BYTES = 2 * HEADER_MAX_BYTES,
};

/* A request whose body ends in one long run of bytes. */
struct bulk {
    uint64_t id;
    Vtft__Request__BodyCase field;
    /* If the body is a message: its other fields, and the number of the field with the bytes. */
    const ProtobufCMessage *others;
    unsigned inner_field;
    const void *payload;
    size_t size;
};

int vtft_outbox_put(vtft *d, Vtft__Request *request);
int vtft_outbox_put_bulk(vtft *d, const struct bulk *bulk);
/* The longest payload to give one of several requests that share a burst. It is even. */
size_t vtft_outbox_piece_bytes(const struct outbox *outbox);

static inline bool outbox_run_has_room(const struct outbox *outbox, enum run run, uint32_t size)
{
    return outbox->run == run && outbox->used + size <= outbox->run_limit;
}

/* Starts a run with room for HEADER_MAX_BYTES at least. */
int vtft_outbox_open_run(vtft *d, enum run run);

int vtft_outbox_flush(vtft *d);

#endif
