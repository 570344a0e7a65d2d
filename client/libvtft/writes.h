/* What all traffic shares: checks against the attached board, and buffering. */
#ifndef VTFT_LIBVTFT_WRITES_H
#define VTFT_LIBVTFT_WRITES_H

#include <endian.h>
#include <string.h>

#include "exchange.h"
#include "remarks.h"

#define CYCLE(kind, operand) cycle_make(VTFT__BUS__KIND__##kind, operand)

/* The daemon refuses a message whole. Checking here keeps one bad write from taking with it all
 * the good ones that share its message. */
int vtft_check_write(vtft *d, enum input input);
int vtft_check_read(vtft *d, enum input input);

/* Ends a write whose requests were put with this status. */
int vtft_end_write(vtft *d, int status);

/* Each of these is a whole write: check, put, end. */
int vtft_write_request(vtft *d, enum input input, Vtft__Request *request);
int vtft_write_bulk(vtft *d, const struct bulk *bulk); /* but for the check */
int vtft_write_cycles(vtft *d, enum input input, const uint32_t *cycles, size_t count);

/* This only puts, as does put_cycle(). A burst is split into as many requests as it needs. */
int vtft_put_burst(vtft *d, Vtft__Request__BodyCase field, const void *bytes, size_t size);

/* Performs a reading cycle `count` times. The values are in the scratch arena. */
enum { READ_CYCLES_MAX = 4096 };
int vtft_read_cycles(vtft *d, uint32_t cycle, size_t count, const uint32_t **values);

int vtft_take_miso(vtft *d, const Vtft__Response *response, uint8_t *rx, size_t length);

static inline void append_cycle(struct outbox *outbox, uint32_t cycle)
{
    size_t used = outbox->used;
    uint32_t on_wire = htole32(cycle);
    memcpy(outbox->bytes + used, &on_wire, sizeof on_wire);
    outbox_commit(outbox, used + sizeof on_wire);
}

static inline void append_byte(struct outbox *outbox, uint8_t byte)
{
    size_t used = outbox->used;
    outbox->bytes[used] = byte;
    outbox_commit(outbox, used + 1);
}

static inline int put_cycle(vtft *d, uint32_t cycle)
{
    bool has_room = outbox_run_has_room(d->outbox, RUN_CYCLES, sizeof cycle);
    int status = has_room ? VTFT_OK : vtft_outbox_open_run(d, RUN_CYCLES);
    if (status == VTFT_OK)
        append_cycle(d->outbox, cycle);
    return status;
}

/* The path that nearly every small write takes. It needs no further checks, because no run stays
 * open on a handle that has failed, or on a wall clock. */
static inline int write_cycle(vtft *d, enum input input, uint32_t cycle)
{
    if (d && (d->inputs & input) && outbox_run_has_room(d->outbox, RUN_CYCLES, sizeof cycle)) {
        append_cycle(d->outbox, cycle);
        return VTFT_OK;
    }
    return vtft_write_cycles(d, input, &(uint32_t){cycle}, 1);
}

#endif
