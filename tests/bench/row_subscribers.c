/* Many subscribers to one display. */
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "rows.h"

enum { PATIENCE_MS = 10000 };

static vtft *subscribe(const struct daemon *daemon, vtft *writer, unsigned max_fps)
{
    vtft *d = daemon_join(daemon, writer);
    check(d, vtft_subscribe(d, VTFT_EVENT_FRAME, VTFT_VIEW_PANEL, max_fps));
    return d;
}

static const vtft_event *next_frame(vtft *d)
{
    const vtft_event *event;
    check(d, vtft_next_event(d, PATIENCE_MS, &event));
    if (!event)
        die("a subscriber never got the final picture");
    return event;
}

/* Draws one more frame, sees that it reaches every subscriber, and closes them all. */
static void verify_and_dismiss(struct canvas *canvas, vtft **subscribers, size_t count)
{
    canvas_draw_frames(canvas, 1);
    struct image expected = frame_image(&canvas->frame);
    for (size_t i = 0; i < count; i++) {
        const vtft_event *event;
        do
            event = next_frame(subscribers[i]);
        while (!png_shows(event->data, event->size, &expected));
        daemon_close(subscribers[i]);
    }
    image_finish(&expected);
    canvas_close(canvas);
}

/* ---- What they cost the writer ---- */

enum { SUBSCRIBERS = 100, READERS = SUBSCRIBERS - 1 };

/* A thread reads for all but the last. */
struct audience {
    vtft *members[SUBSCRIBERS];
    uint64_t frames[READERS];
    int epoll;
    atomic_bool stop;
};

static void *read_frames(void *context)
{
    struct audience *audience = context;
    while (!audience->stop) {
        struct epoll_event ready[READERS];
        int count = epoll_wait(audience->epoll, ready, READERS, 20);
        for (int i = 0; i < count; i++) {
            vtft *d = audience->members[ready[i].data.u32];
            const vtft_event *event;
            do {
                check(d, vtft_next_event(d, 0, &event));
                audience->frames[ready[i].data.u32] += event != NULL;
            } while (event);
        }
    }
    return NULL;
}

static void gather(struct audience *audience, const struct daemon *daemon, vtft *writer)
{
    *audience = (struct audience){.epoll = epoll_create1(EPOLL_CLOEXEC)};
    for (uint32_t i = 0; i < SUBSCRIBERS; i++) {
        vtft *d = audience->members[i] = subscribe(daemon, writer, 60);
        next_frame(d);
        int fd;
        check(d, vtft_descriptor(d, &fd));
        struct epoll_event wanted = {.events = EPOLLIN, .data.u32 = i};
        if (i < READERS && epoll_ctl(audience->epoll, EPOLL_CTL_ADD, fd, &wanted) != 0)
            die("cannot watch a subscriber");
    }
}

void row_subscribers(const struct daemon *daemon)
{
    static struct canvas alone, watched;
    static struct audience audience;
    canvas_open(&alone, daemon, NULL, SCENE_INTERFACE);
    canvas_open(&watched, daemon, NULL, SCENE_INTERFACE);
    gather(&audience, daemon, watched.d);
    uint64_t encoded_before = daemon_counter(alone.d, "frames_encoded_total");
    pthread_t reader;
    if (pthread_create(&reader, NULL, read_frames, &audience) != 0)
        die("cannot start a thread");

    struct workload work[] = {WORKLOAD(canvas_draw_frames, &watched),
                              WORKLOAD(canvas_draw_frames, &alone)};
    work[0].turn_seconds = work[1].turn_seconds = 0.25; /* many frame periods */
    measure(work, COUNT(work));
    audience.stop = true;
    pthread_join(reader, NULL);
    close(audience.epoll);

    double frames = 0;
    for (size_t i = 0; i < READERS; i++)
        frames += (double)audience.frames[i] / (double)READERS;
    double encoded = (double)(daemon_counter(alone.d, "frames_encoded_total") - encoded_before);
    record(median_ratio(&work[0], &work[1]), AT_LEAST(0.8),
           "of the writer's rate kept, with 100 and one stalled");
    record(round(100 * encoded / frames) / 100, AT_MOST(1),
           "encodes for each frame that all receive");
    verify_and_dismiss(&watched, audience.members, SUBSCRIBERS);
    canvas_close(&alone);
}

/* ---- Ten times as many ---- */

struct cost {
    double cpu_seconds, memory_kib;
};

static double broadcast_cpu_seconds(const struct daemon *daemon, struct canvas *canvas,
                                    vtft **subscribers, size_t count)
{
    double before = process_cpu_seconds(daemon->pid);
    canvas_draw_frames(canvas, 1);
    for (size_t i = 0; i < count; i++)
        next_frame(subscribers[i]);
    return process_cpu_seconds(daemon->pid) - before;
}

void row_audience(const struct daemon *daemon)
{
    static struct canvas canvas;
    static vtft *subscribers[10 * SUBSCRIBERS];
    const size_t counts[] = {SUBSCRIBERS, 10 * SUBSCRIBERS};
    struct cost costs[COUNT(counts)];
    canvas_open(&canvas, daemon, NULL, SCENE_INTERFACE);
    double idle_kib = process_memory_kib(daemon->pid, "VmRSS");

    for (size_t step = 0, count = 0; step < COUNT(counts); step++) {
        for (; count < counts[step]; count++)
            next_frame(subscribers[count] = subscribe(daemon, canvas.d, 60));
        double seconds[ROUNDS];
        for (size_t round = 0; round < ROUNDS; round++)
            seconds[round] = broadcast_cpu_seconds(daemon, &canvas, subscribers, count);
        costs[step] = (struct cost){percentile(seconds, ROUNDS, 0.5),
                                    process_memory_kib(daemon->pid, "VmRSS") - idle_kib};
    }
    record(costs[1].cpu_seconds / costs[0].cpu_seconds, IN_PROPORTION,
           "daemon's time for a frame, 1,000 subscribers over 100");
    record(costs[1].memory_kib / costs[0].memory_kib, IN_PROPORTION,
           "daemon's memory, 1,000 subscribers over 100");
    verify_and_dismiss(&canvas, subscribers, 10 * SUBSCRIBERS);
}
