/* From a message's bytes to a Request. */
#ifndef VTFT_DAEMON_REQUEST_H
#define VTFT_DAEMON_REQUEST_H

#include "protobuf.h"
#include "vtft.pb-c.h"

/* It points into the packed bytes, and into itself. */
struct request {
    struct bytes packed; /* in an encoding that a recorder's protobuf-c reads rightly too */
    Vtft__Request message;
    /* Stands in for message.bus: four bytes a cycle, low byte first, at any alignment. */
    struct bytes cycles;
    Vtft__Picture picture; /* message.frame, when that was read in place */
    struct buffer simplified;
    struct arena arena;
};

/* Whether it succeeds or not, request_finish() follows. On failure message.id is a best effort. */
bool request_decode(struct request *request, struct bytes packed, size_t unpack_limit,
                    struct failure *why);
void request_finish(struct request *request);

/* Refuses a request with a NUL inside one of its strings. */
bool request_check_strings(const struct request *request, struct failure *why);

#endif
