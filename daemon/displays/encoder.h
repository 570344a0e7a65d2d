/* Turns what a display shows into a PNG, on the loop or on libuv's thread pool. */
#ifndef VTFT_DAEMON_ENCODER_H
#define VTFT_DAEMON_ENCODER_H

#include <uv.h>

#include "accounts.h"
#include "bytes.h"
#include "display.h"
#include "image.h"
#include "vtft.pb-c.h"

enum { MAX_SPARE_COMPRESSORS = 8 };

struct encoder {
    uv_loop_t *loop;
    struct accounts *accounts;

    uv_mutex_t lock; /* guards the spares, which are all that the threads share */
    struct png_encoder *spares[MAX_SPARE_COMPRESSORS];
    size_t spare_count;
};

struct snapshot;

/* Gets the snapshot back, with an empty `png` if memory ran out. */
typedef void snapshot_callback(void *context, struct snapshot *snapshot);

/* A picture, apart from the display that goes on changing. */
struct snapshot {
    struct image image;
    enum view view;
    uint64_t time_ns;
    struct buffer png;

    uv_work_t work;
    struct encoder *encoder;
    snapshot_callback *on_encoded;
    void *context;
    size_t held_bytes;
};

/* NULL when out of memory, or if the display has no such view. */
struct snapshot *snapshot_take(const struct display *display, enum view view);
void snapshot_destroy(struct snapshot *snapshot);

/* The most that one holds, with its PNG. */
size_t snapshot_size(const struct display *display, enum view view);

/* Small enough to encode on the loop in about a millisecond, at worst. */
bool snapshot_is_small(const struct snapshot *snapshot);
bool snapshot_looks_like(const struct snapshot *snapshot, const struct snapshot *other);
void snapshot_describe(const struct snapshot *snapshot, Vtft__Frame *frame);

void encoder_init(struct encoder *encoder, uv_loop_t *loop, struct accounts *accounts);
void encoder_finish(struct encoder *encoder);

/* Whether --max-encodes or --max-memory allows the pool no more. An idle pool takes one. */
bool encoder_is_full(const struct encoder *encoder);

/* Fills in `png` on this thread, or leaves it empty if memory runs out. */
void encoder_encode(struct encoder *encoder, struct snapshot *snapshot);

/* The pool has the snapshot until the callback. */
void encoder_submit(struct encoder *encoder, struct snapshot *snapshot,
                    snapshot_callback *on_encoded, void *context);

/* Gives up a submitted snapshot, which is destroyed in place of the callback. */
void encoder_abandon(struct snapshot *snapshot);

#endif
