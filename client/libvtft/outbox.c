#include "outbox.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "deadline.h"
#include "handle.h"

enum { PIECE_MAX_BYTES = 256 << 10 };

enum { FIELD_ID = 1, FIELD_LINE = 2, FIELD_BUS_CYCLES = 1 };
enum { WIRE_VARINT = 0, WIRE_BYTES = 2 };

/* ---- Sending ---- */

/* While it waits it reads, as the daemon may not take more until it has been heard. */
static int wait_for_room(vtft *d, int64_t deadline)
{
    int ready = vtft_link_wait(&d->link, POLLIN | POLLOUT, deadline);
    if (!(ready & POLLOUT) && vtft_deadline_passed(deadline))
        return vtft_fail_for_good(d, VTFT_ERROR_TIMEOUT, "vtftd at %s took no data for %d ms",
                                  d->link.address, d->timeout_ms);
    return ready & POLLIN ? vtft_inbox_absorb(d) : VTFT_OK;
}

static int send_some(vtft *d, struct iovec *parts, size_t count, size_t *sent)
{
    ssize_t result = vtft_link_send(&d->link, parts, count);
    int64_t deadline = result == LINK_AGAIN ? vtft_deadline_after(d->timeout_ms) : 0;
    while (result == LINK_AGAIN) {
        int status = wait_for_room(d, deadline);
        if (status != VTFT_OK)
            return status;
        result = vtft_link_send(&d->link, parts, count);
    }
    if (result == LINK_LOST)
        return vtft_inbox_explain_loss(d);
    *sent = (size_t)result;
    return VTFT_OK;
}

static void advance(struct iovec *part, size_t size)
{
    part->iov_base = (char *)part->iov_base + size;
    part->iov_len -= size;
}

static int send_all(vtft *d, const void *tail, size_t size)
{
    struct iovec parts[] = {{d->outbox->bytes, d->outbox->used}, {(void *)tail, size}};

    /* A subscriber that only writes would otherwise be cut off as a slow reader. */
    bool is_large = parts[0].iov_len + size >= DIRECT_MIN_BYTES;
    int status = d->subscribed && is_large ? vtft_inbox_absorb(d) : VTFT_OK;

    while (status == VTFT_OK && parts[0].iov_len + parts[1].iov_len > 0) {
        size_t first = parts[0].iov_len ? 0 : 1, last = size ? 1 : 0, sent = 0;
        status = send_some(d, &parts[first], last - first + 1, &sent);
        size_t of_buffer = sent < parts[0].iov_len ? sent : parts[0].iov_len;
        advance(&parts[0], of_buffer);
        if (sent > of_buffer)
            advance(&parts[1], sent - of_buffer);
    }
    return status;
}

/* Sends the buffer, and `size` bytes of the caller's after it. */
static int transmit(vtft *d, const void *tail, size_t size)
{
    struct outbox *outbox = d->outbox;
    d->spool->is_talking = true;
    int status = send_all(d, tail, size);
    if (status == VTFT_OK) {
        uint64_t sent_bytes = outbox->sent_bytes + outbox->used + size;
        outbox_commit(outbox, 0);
        spool_keep_order();
        outbox->sent_bytes = sent_bytes;
    }
    d->spool->is_talking = false;
    return status;
}

int vtft_outbox_flush(vtft *d)
{
    d->outbox->dc_is_buffered = false;
    outbox_close_run(d->outbox);
    return transmit(d, NULL, 0);
}

static int make_room(vtft *d, size_t size)
{
    d->writer = pthread_self();
    outbox_close_run(d->outbox);
    return OUTBOX_BYTES - d->outbox->used >= size ? VTFT_OK : transmit(d, NULL, 0);
}

/* ---- Requests ---- */

static int too_long(vtft *d, size_t size, size_t limit)
{
    return vtft_fail(d, VTFT_ERROR_LIMIT, "a request of %zu bytes is over the limit of %zu", size,
                     limit);
}

static int send_from_heap(vtft *d, const Vtft__Request *request, size_t size)
{
    uint8_t *bytes = malloc(VARINT_MAX_BYTES + size);
    if (!bytes)
        return vtft_fail(d, VTFT_ERROR_NO_MEMORY, "out of memory");
    size_t prefix = varint_put(bytes, size);
    outbox_close_run(d->outbox);
    int status = transmit(d, bytes, prefix + vtft__request__pack(request, bytes + prefix));
    free(bytes);
    return status;
}

int vtft_outbox_put(vtft *d, Vtft__Request *request)
{
    struct outbox *outbox = d->outbox;
    request->line = outbox->line;
    size_t size = vtft__request__get_packed_size(request);
    if (size > outbox->message_max_bytes)
        return too_long(d, size, outbox->message_max_bytes);
    if (size > OUTBOX_BYTES - VARINT_MAX_BYTES)
        return send_from_heap(d, request, size);

    int status = make_room(d, VARINT_MAX_BYTES + size);
    if (status != VTFT_OK)
        return status;
    size_t body = outbox->used + varint_put(outbox->bytes + outbox->used, size);
    outbox_commit(outbox, body + vtft__request__pack(request, outbox->bytes + body));
    return VTFT_OK;
}

static size_t put_field(uint8_t *out, unsigned field, unsigned wire_type, uint64_t value)
{
    size_t length = varint_put(out, field << 3 | wire_type);
    return length + varint_put(out + length, value);
}

/* Everything of a request that comes before its payload, but for the request's own length. */
struct header {
    uint8_t bytes[HEADER_MAX_BYTES];
    size_t size;
};

static void make_header(struct header *header, const struct bulk *bulk, uint32_t line)
{
    uint8_t prefix[PREFIX_MAX_BYTES];
    size_t prefix_size = bulk->others ? protobuf_c_message_pack(bulk->others, prefix) : 0;
    if (bulk->inner_field)
        prefix_size += put_field(prefix + prefix_size, bulk->inner_field, WIRE_BYTES, bulk->size);

    uint8_t *out = header->bytes;
    if (bulk->id)
        out += put_field(out, FIELD_ID, WIRE_VARINT, bulk->id);
    if (line)
        out += put_field(out, FIELD_LINE, WIRE_VARINT, line);
    out += put_field(out, bulk->field, WIRE_BYTES, prefix_size + bulk->size);
    memcpy(out, prefix, prefix_size);
    header->size = (size_t)(out - header->bytes) + prefix_size;
}

static size_t put_header(uint8_t *out, const struct header *header, size_t payload_size)
{
    size_t length = varint_put(out, header->size + payload_size);
    memcpy(out + length, header->bytes, header->size);
    return length + header->size;
}

int vtft_outbox_put_bulk(vtft *d, const struct bulk *bulk)
{
    struct outbox *outbox = d->outbox;
    if (bulk->size > outbox->message_max_bytes)
        return too_long(d, bulk->size, outbox->message_max_bytes);
    struct header header;
    make_header(&header, bulk, outbox->line);
    if (header.size > outbox->message_max_bytes - bulk->size)
        return too_long(d, header.size + bulk->size, outbox->message_max_bytes);

    bool direct = bulk->size >= DIRECT_MIN_BYTES;
    int status = make_room(d, HEADER_MAX_BYTES + (direct ? 0 : bulk->size));
    if (status != VTFT_OK)
        return status;
    size_t used = outbox->used + put_header(outbox->bytes + outbox->used, &header, bulk->size);
    if (!direct && bulk->size > 0)
        memcpy(outbox->bytes + used, bulk->payload, bulk->size);
    outbox_commit(outbox, direct ? used : used + bulk->size);
    return direct ? transmit(d, bulk->payload, bulk->size) : VTFT_OK;
}

size_t vtft_outbox_piece_bytes(const struct outbox *outbox)
{
    size_t most = (outbox->message_max_bytes - HEADER_MAX_BYTES) & ~(size_t)1;
    return most < PIECE_MAX_BYTES ? most : PIECE_MAX_BYTES;
}

/* ---- Runs ---- */

static uint8_t *put_run_field(uint8_t *out, unsigned field)
{
    *out = (uint8_t)(field << 3 | WIRE_BYTES);
    return out + RUN_FIELD_BYTES;
}

int vtft_outbox_open_run(vtft *d, enum run run)
{
    int status = make_room(d, 2 * HEADER_MAX_BYTES);
    if (status != VTFT_OK)
        return status;

    struct outbox *outbox = d->outbox;
    uint8_t *out = outbox->bytes + outbox->used + RUN_LENGTH_BYTES;
    if (outbox->line)
        out += put_field(out, FIELD_LINE, WIRE_VARINT, outbox->line);
    out = run == RUN_SPI
              ? put_run_field(out, VTFT__REQUEST__BODY_SPI_STREAM)
              : put_run_field(put_run_field(out, VTFT__REQUEST__BODY_BUS), FIELD_BUS_CYCLES);
    outbox->run_header = outbox->used;
    outbox->run_payload = (uint32_t)(out - outbox->bytes);
    size_t limit = outbox->run_payload + vtft_outbox_piece_bytes(outbox);
    outbox->run_limit = limit < OUTBOX_BYTES ? (uint32_t)limit : OUTBOX_BYTES;

    outbox_put_run_lengths(outbox, run, outbox->run_payload);
    outbox_commit(outbox, outbox->run_payload);
    spool_keep_order();
    outbox->run = run;
    return VTFT_OK;
}
