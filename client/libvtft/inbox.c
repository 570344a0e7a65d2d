#include "inbox.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "deadline.h"
#include "handle.h"
#include "unpack.h"

enum {
    RESPONSE_MAX_BYTES = 64 << 20,
    RECEIVE_MIN_BYTES = 32 << 10,
    /* A daemon that never falls silent must not keep the caller for ever. */
    UNWAITED_RECEIVES_MAX = 64,
};

/* Stands for an id where none is awaited, but any event is, or nothing is. */
#define AWAIT_EVENT UINT64_MAX
#define AWAIT_NOTHING 0

static int garbled(vtft *d, const char *what)
{
    return vtft_fail_for_good(d, VTFT_ERROR_PROTOCOL, "%s sent %s; is it a vtftd?", d->link.address,
                              what);
}

static int out_of_memory(vtft *d)
{
    return vtft_fail_for_good(d, VTFT_ERROR_NO_MEMORY, "out of memory for a message from vtftd");
}

static int connection_lost(vtft *d)
{
    const struct failure *parting = &d->inbox.parting;
    if (parting->status != VTFT_OK)
        return vtft_fail_for_good(d, parting->status, "%s", parting->text);
    return vtft_fail_for_good(d, VTFT_ERROR_CLOSED, "the connection to vtftd at %s was lost",
                              d->link.address);
}

/* ---- Bytes ---- */

/* The buffer grows with the bytes that have come, never with a length that the peer claims. */
static bool make_room(struct inbox *inbox)
{
    if (inbox->start > 0) {
        inbox->end -= inbox->start;
        memmove(inbox->bytes, inbox->bytes + inbox->start, inbox->end);
        inbox->start = 0;
    }
    if (inbox->capacity - inbox->end >= RECEIVE_MIN_BYTES)
        return true;

    size_t capacity = 2 * (inbox->end + RECEIVE_MIN_BYTES);
    uint8_t *bytes = realloc(inbox->bytes, capacity);
    if (!bytes)
        return false;
    inbox->bytes = bytes;
    inbox->capacity = capacity;
    return true;
}

static int receive(vtft *d, bool may_block, bool *got_bytes)
{
    struct inbox *inbox = &d->inbox;
    *got_bytes = false;
    if (!make_room(inbox))
        return out_of_memory(d);
    ssize_t received = vtft_link_receive(&d->link, inbox->bytes + inbox->end,
                                         inbox->capacity - inbox->end, may_block);
    if (received == LINK_LOST)
        return connection_lost(d);
    inbox->end += (size_t)received;
    *got_bytes = received > 0;
    return VTFT_OK;
}

/* Leaves message->data NULL until a whole one has come. */
static int cut_message(vtft *d, ProtobufCBinaryData *message)
{
    struct inbox *inbox = &d->inbox;
    *message = (ProtobufCBinaryData){0};
    size_t held = inbox->end - inbox->start;
    if (held == 0)
        return VTFT_OK;

    uint64_t size;
    int prefix = varint_get(inbox->bytes + inbox->start, held, &size);
    if (prefix == VARINT_MALFORMED || size > RESPONSE_MAX_BYTES)
        return garbled(d, "a message of an impossible length");
    if (prefix != VARINT_INCOMPLETE && size <= held - (size_t)prefix) {
        *message = (ProtobufCBinaryData){(size_t)size, inbox->bytes + inbox->start + prefix};
        inbox->start += (size_t)prefix + message->len;
    }
    return VTFT_OK;
}

/* ---- Messages ---- */

int vtft_inbox_unpack(vtft *d, const uint8_t *bytes, size_t size, Vtft__Response **response)
{
    arena_reset(&d->scratch);
    *response = unpack_into(&d->scratch, &vtft__response__descriptor, (struct bytes){bytes, size});
    if (*response)
        return VTFT_OK;
    return d->scratch.has_failed ? out_of_memory(d)
                                 : garbled(d, "a message that is not a Response");
}

int vtft_inbox_status_of(const Vtft__Error *error)
{
    switch (error->code) {
    case VTFT__ERROR__CODE__INVALID:
        return VTFT_ERROR_INVALID;
    case VTFT__ERROR__CODE__NOT_FOUND:
        return VTFT_ERROR_NOT_FOUND;
    case VTFT__ERROR__CODE__CONFLICT:
        return VTFT_ERROR_CONFLICT;
    case VTFT__ERROR__CODE__DENIED:
        return VTFT_ERROR_DENIED;
    case VTFT__ERROR__CODE__LIMIT:
        return VTFT_ERROR_LIMIT;
    case VTFT__ERROR__CODE__NO_MEMORY:
        return VTFT_ERROR_NO_MEMORY;
    case VTFT__ERROR__CODE__ENDED:
        return VTFT_ERROR_ENDED;
    default:
        return VTFT_ERROR_PROTOCOL;
    }
}

static void defer_error(vtft *d, const Vtft__Error *error)
{
    int status = vtft_inbox_status_of(error);
    if (d->revision == 0) /* a later daemon raises it itself */
        vtft_spool_remark(d, VTFT__REMARK__KIND__WRITE_REFUSED, error->message);
    if (d->deferred.status == VTFT_OK)
        vtft_failure_set(&d->deferred, status, "%s", error->message);
    if (status != VTFT_ERROR_INVALID && status != VTFT_ERROR_NOT_FOUND)
        vtft_failure_set(&d->inbox.parting, status, "%s", error->message);
}

static int keep_event(vtft *d, const Vtft__Event *event, const ProtobufCBinaryData *message)
{
    enum lane lane = LANE_LOSSLESS;
    uint64_t missed = 0;
    if (event->body_case == VTFT__EVENT__BODY_FRAME) {
        lane = LANE_FRAMES;
        missed = event->frame->missed;
    } else if (event->body_case == VTFT__EVENT__BODY_RAILS) {
        lane = LANE_RAILS;
        missed = event->rails->missed;
    }
    int status = vtft_backlog_push(&d->backlog, lane, missed, message->data, message->len);
    if (status == VTFT_ERROR_LIMIT)
        return vtft_fail_for_good(d, status,
                                  "too many traffic and finding events are waiting to be taken; "
                                  "call vtft_next_event() more often");
    return status == VTFT_OK ? VTFT_OK : out_of_memory(d);
}

/* Sets *awaited if this is the message that `id` asks for, and otherwise puts it where it goes. */
static int route(vtft *d, const ProtobufCBinaryData *message, uint64_t id, Vtft__Response **awaited)
{
    Vtft__Response *response;
    int status = vtft_inbox_unpack(d, message->data, message->len, &response);
    if (status != VTFT_OK)
        return status;
    d->inbox.parting.status = VTFT_OK;

    if (response->id != 0) {
        if (response->id != id || id == AWAIT_EVENT)
            return garbled(d, "an answer that nothing asked for");
        *awaited = response;
    } else if (response->body_case == VTFT__RESPONSE__BODY_ERROR) {
        defer_error(d, response->error);
    } else if (response->body_case == VTFT__RESPONSE__BODY_EVENT &&
               response->event->body_case != VTFT__EVENT__BODY__NOT_SET) {
        if (id != AWAIT_EVENT)
            return keep_event(d, response->event, message);
        *awaited = response;
    }
    return VTFT_OK;
}

/* Routes the whole messages at hand, as far as the awaited one. */
static int route_all(vtft *d, uint64_t id, Vtft__Response **awaited)
{
    *awaited = NULL;
    for (;;) {
        ProtobufCBinaryData message;
        int status = cut_message(d, &message);
        if (status == VTFT_OK && message.data)
            status = route(d, &message, id, awaited);
        if (status != VTFT_OK || !message.data || *awaited)
            return status;
    }
}

/* ---- Waiting ---- */

/* Even past the deadline, it takes in what has already arrived. */
static int await(vtft *d, uint64_t id, int64_t deadline, Vtft__Response **awaited)
{
    for (int late_looks = 0;;) {
        int status = route_all(d, id, awaited);
        if (status != VTFT_OK || *awaited)
            return status;
        if (vtft_deadline_passed(deadline) && late_looks++ == UNWAITED_RECEIVES_MAX)
            return VTFT_OK;
        if (!vtft_link_wait(&d->link, POLLIN, deadline))
            return VTFT_OK;
        bool got_bytes;
        status = receive(d, false, &got_bytes);
        if (status != VTFT_OK)
            return status;
    }
}

int vtft_inbox_await_event(vtft *d, int64_t deadline, Vtft__Response **response)
{
    d->spool->is_talking = true;
    int status = await(d, AWAIT_EVENT, deadline, response);
    d->spool->is_talking = false;
    return status;
}

int vtft_inbox_await_response(vtft *d, uint64_t id, Vtft__Response **response)
{
    int64_t deadline = vtft_deadline_after(d->timeout_ms);

    /* Nearly always this one blocking receive brings the answer, and there is no poll. */
    bool got_bytes;
    d->spool->is_talking = true;
    int status = route_all(d, id, response);
    if (status == VTFT_OK && !*response)
        status = receive(d, true, &got_bytes);
    if (status == VTFT_OK && !*response)
        status = await(d, id, deadline, response);
    d->spool->is_talking = false;
    if (status == VTFT_OK && !*response)
        return vtft_fail_for_good(d, VTFT_ERROR_TIMEOUT, "vtftd at %s did not answer within %d ms",
                                  d->link.address, d->timeout_ms);
    return status;
}

int vtft_inbox_absorb(vtft *d)
{
    bool got_bytes = true;
    for (int receives = 0;; receives++) {
        Vtft__Response *none;
        int status = route_all(d, AWAIT_NOTHING, &none);
        if (status != VTFT_OK || !got_bytes || receives == UNWAITED_RECEIVES_MAX)
            return status;
        status = receive(d, false, &got_bytes);
        if (status != VTFT_OK)
            return status;
    }
}

int vtft_inbox_explain_loss(vtft *d)
{
    int status = vtft_inbox_absorb(d);
    return status != VTFT_OK ? status : connection_lost(d);
}

void vtft_inbox_finish(struct inbox *inbox)
{
    free(inbox->bytes);
}
