/* What the daemon sends. Whoever is waiting gets its message; events that nobody is waiting for go
 * to the backlog, and refusals of earlier writes are deferred. */
#ifndef VTFT_LIBVTFT_INBOX_H
#define VTFT_LIBVTFT_INBOX_H

#include "failure.h"
#include "framing.h"
#include "vtft.h"

struct inbox {
    uint8_t *bytes;
    size_t start, end, capacity;
    struct failure parting; /* the latest message, if it could explain a hang-up */
};

/* Messages are unpacked into the handle's scratch arena, and last until the next one is. */
int vtft_inbox_unpack(vtft *d, const uint8_t *bytes, size_t size, Vtft__Response **response);

/* Waits for the response to request `id`, which has been sent. */
int vtft_inbox_await_response(vtft *d, uint64_t id, Vtft__Response **response);
/* At the deadline, succeeds with *response NULL. */
int vtft_inbox_await_event(vtft *d, int64_t deadline, Vtft__Response **response);

/* Takes in what has arrived, without waiting. */
int vtft_inbox_absorb(vtft *d);
/* For a send that failed: breaks the handle, with the daemon's reason if it left one. */
int vtft_inbox_explain_loss(vtft *d);

int vtft_inbox_status_of(const Vtft__Error *error);
void vtft_inbox_finish(struct inbox *inbox);

#endif
