/* A spool holds the requests that a client has not sent yet. Under `vtft exec` it is a file that
 * both map, so that they outlive the client.
 *
 * The client can die at any instruction, so its bytes are only ever appended, and are counted in
 * `used` once they are whole. The layout is the same for 32-bit clients. */
#ifndef VTFT_PROTO_SPOOL_H
#define VTFT_PROTO_SPOOL_H

#include <stdatomic.h>
#include <stdbool.h>

#include "address.h"
#include "framing.h"

/* Names the folder for the files. A client holds a lock on its file for as long as it maps it. */
#define SPOOL_VARIABLE "VTFT_SPOOL"
#define SPOOL_PREFIX "spool-"

enum {
    SPOOL_LAYOUT = 0x76747301, /* any change to the structs needs another */
    SPOOL_NAME_SIZE = 32,
    OUTBOX_BYTES = 64 << 10,
    /* Longer payloads are sent from the caller's memory. Below this, a copy costs less. */
    DIRECT_MIN_BYTES = 16 << 10,
    REMARK_KIND_COUNT = VTFT__REMARK__KIND__WRITE_REFUSED + 1,
    REMARK_SIZE = 272,
};

/* A request that grows in place: Bus cycles, or the bytes of `spi_stream`. Its lengths are padded
 * to a fixed width, so that nothing moves when they are filled in. */
enum run { RUN_NONE, RUN_CYCLES, RUN_SPI };
enum { RUN_LENGTH_BYTES = 3, RUN_FIELD_BYTES = 1 + RUN_LENGTH_BYTES };

struct outbox {
    uint64_t sent_bytes; /* on this connection, before bytes[0] */
    uint32_t used;
    uint32_t run;       /* an enum run: that of the last request */
    uint32_t run_limit; /* `used` may grow to this */
    uint32_t run_header, run_payload;
    uint32_t line; /* for the requests to come */
    uint32_t message_max_bytes;
    bool dc, dc_is_buffered; /* so no other client can have moved the line since */
    uint8_t unused[2];
    uint8_t bytes[OUTBOX_BYTES];
};

struct spool {
    struct outbox outbox;
    uint64_t waited_ns; /* the sum of the client's waits, roughly; immense on a wall clock */
    uint32_t layout;
    int32_t thread; /* that made it */
    /* Flags, as bytes: a crashing client may leave any value here. */
    uint8_t is_talking;  /* it is sending, or waiting for the daemon */
    uint8_t has_asked;   /* about the daemon itself */
    uint8_t has_written; /* since it last attached */
    uint8_t is_refereed; /* someone will hear of the connection's end, and send what is left */
    /* vtft-linux's own sleeps say nothing of its program's, so it says whether it missed one. */
    uint8_t is_linux_bridge, has_missed_wait;
    char display[66]; /* to which it is attached, or "" */
    char address[ADDRESS_TEXT_SIZE];
    /* The first of each kind that no display could be told of, or "". */
    char remarks[REMARK_KIND_COUNT][REMARK_SIZE];
};

_Static_assert(sizeof(struct spool) == 66528, "no padding that depends on the processor");

/* What has been stored so far is there for whoever finds the client dead. */
static inline void spool_keep_order(void)
{
    atomic_signal_fence(memory_order_release);
}

static inline void outbox_commit(struct outbox *outbox, size_t used)
{
    spool_keep_order();
    outbox->used = (uint32_t)used;
}

/* The length at `at` counts all that follows it. */
static inline void outbox_put_run_length(struct outbox *outbox, uint32_t at, uint32_t end)
{
    uint32_t length = end - at - RUN_LENGTH_BYTES;
    outbox->bytes[at] = (uint8_t)(length | 0x80);
    outbox->bytes[at + 1] = (uint8_t)(length >> 7 | 0x80);
    outbox->bytes[at + 2] = (uint8_t)(length >> 14);
}

static inline void outbox_put_run_lengths(struct outbox *outbox, enum run run, uint32_t end)
{
    uint32_t innermost = outbox->run_payload - RUN_LENGTH_BYTES;
    outbox_put_run_length(outbox, outbox->run_header, end);
    outbox_put_run_length(outbox, innermost, end);
    if (run == RUN_CYCLES)
        outbox_put_run_length(outbox, innermost - RUN_FIELD_BYTES, end);
}

/* Leaves whole requests only, but for a last one whose payload is sent from elsewhere. */
static inline void outbox_close_run(struct outbox *outbox)
{
    if (outbox->run == RUN_NONE)
        return;
    outbox_put_run_lengths(outbox, (enum run)outbox->run, outbox->used);
    spool_keep_order();
    outbox->run = RUN_NONE;
    spool_keep_order();
}

#endif
