/* What vtft is measured against, each on a Unix socket. Functions that take `void *` and a count
 * are workloads. */
#ifndef VTFT_BENCH_PEERS_H
#define VTFT_BENCH_PEERS_H

#include "picture.h"
#include "process.h"

/* The limit: a process that reads into one buffer with blocking calls, and does nothing else. */
struct bare {
    pid_t pid;
    int fd;
    struct frame frame;
};

void bare_start(struct bare *bare);
void bare_send_frames(void *context, long count);
void bare_round_trips(void *context, long count);
void bare_stop(struct bare *bare);

struct redis {
    pid_t pid;
    struct redisContext *context;
    struct frame frame;
};

void redis_start(struct redis *redis);
void redis_set_frames(void *context, long count);
void redis_round_trips(void *context, long count);
void redis_stop(struct redis *redis);

struct xvfb {
    pid_t pid;
    double start_seconds; /* until it said that it was ready */
    struct x_client *client;
    struct frame frame;
    size_t png_size; /* of the last screenshot */
};

void xvfb_start(struct xvfb *xvfb);
/* Sets what the workloads draw. */
void xvfb_take_frame(struct xvfb *xvfb, const struct frame *frame);
void xvfb_put_frames(void *context, long count);
void xvfb_round_trips(void *context, long count);
/* XPutImage, XGetImage, then libpng with its defaults. */
void xvfb_screenshots(void *context, long count);
void xvfb_stop(struct xvfb *xvfb);

#endif
