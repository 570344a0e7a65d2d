/* How long one small request takes. */
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

#include "rows.h"

static void round_trips(void *d, long count)
{
    for (long i = 0; i < count; i++) {
        vtft_reg(d, R_ADDRESS, i & 0x7F);
        check(d, vtft_sync(d));
    }
}

void row_round_trip(const struct daemon *daemon)
{
    static struct canvas canvas;
    static struct bare bare;
    static struct xvfb xvfb;
    static struct redis redis;
    canvas_open(&canvas, daemon, NULL, SCENE_INTERFACE);
    bare_start(&bare);
    xvfb_start(&xvfb);
    redis_start(&redis);

    struct workload work[] = {WORKLOAD(bare_round_trips, &bare), WORKLOAD(round_trips, canvas.d),
                              WORKLOAD(xvfb_round_trips, &xvfb),
                              WORKLOAD(redis_round_trips, &redis)};
    measure(work, COUNT(work));
    record(1e6 / median_rate(&work[1]), NO_GOAL, "microseconds for a write and its sync");
    record(median_ratio(&work[0], &work[1]), AT_MOST(1.25), "times a bare socket's");
    record(median_ratio(&work[2], &work[1]), NO_GOAL, "times Xvfb's");
    record(median_ratio(&work[3], &work[1]), NO_GOAL, "times Redis's");

    canvas_close(&canvas);
    bare_stop(&bare);
    xvfb_stop(&xvfb);
    redis_stop(&redis);
}

/* Spaced out, since back to back a stall would spoil one sample among thousands of quick ones. */
double small_request_ms(vtft *d)
{
    static double waits_ms[5000];
    for (size_t i = 0; i < COUNT(waits_ms); i++) {
        usleep(500);
        double start = now_seconds();
        round_trips(d, 1);
        waits_ms[i] = 1e3 * (now_seconds() - start);
    }
    return percentile(waits_ms, COUNT(waits_ms), 0.99);
}

struct photographer {
    vtft *d;
    struct vga_frame frame;
    atomic_bool stop;
};

static void *take_screenshots(void *context)
{
    struct photographer *self = context;
    while (!self->stop) {
        const uint8_t *png;
        size_t size;
        vga_frame_advance(&self->frame);
        vtft_frame(self->d, self->frame.rgb, VGA_WIDTH, VGA_HEIGHT);
        check(self->d, vtft_screenshot(self->d, VTFT_VIEW_PANEL, &png, &size));
    }
    return NULL;
}

void row_contention(const struct daemon *daemon)
{
    static struct photographer other;
    other.d = daemon_open(daemon, "hd66330t");
    vga_frame_paint(&other.frame);
    vtft *d = daemon_open(daemon, NULL);
    pthread_t thread;
    if (pthread_create(&thread, NULL, take_screenshots, &other) != 0)
        die("cannot start a thread");

    double began = now_seconds(), wait_ms = small_request_ms(d);
    other.stop = true;
    pthread_join(thread, NULL);

    record(other.frame.serial / (now_seconds() - began), NO_GOAL,
           "VGA screenshots a second by another client");
    record(wait_ms, AT_MOST(1), "milliseconds for a small request, 99th percentile");
    verify_and_close(other.d, vga_frame_image(&other.frame));
    daemon_close(d);
}
