/* luma.lcd under vtft-linux, beside the same drawing with no display and with luma's emulator. */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "file.h"
#include "rows.h"

#define BOARD "st7789-240x240"
#define BRIDGE PROGRAM("vtft-linux"), "--dc", "24", "--reset", "25", "--"
/* Debian's python3-* modules are seen by its own interpreter only. */
#define WORKER "/usr/bin/python3", (SOURCE_FOLDER "/tests/bench/luma_worker.py")

struct worker {
    pid_t pid;
    int orders, answers;
    vtft *d; /* NULL for a peer */
};

static void draw_frames(void *context, long count)
{
    const struct worker *worker = context;
    char answer;
    if (dprintf(worker->orders, "%ld\n", count) < 0 || read(worker->answers, &answer, 1) != 1)
        process_failed("luma_worker.py");
}

static struct worker worker_start(const char *device, vtft *d)
{
    int orders[2], answers[2];
    if (pipe(orders) != 0 || pipe(answers) != 0)
        die("cannot make a pipe");
    fcntl(orders[1], F_SETFD, FD_CLOEXEC);
    char in[16], out[16];
    snprintf(in, sizeof in, "%d", orders[0]);
    snprintf(out, sizeof out, "%d", answers[1]);

    struct path folder = scratch_path(".");
    struct worker worker = {
        d ? daemon_start_on(d, WORDS(BRIDGE, WORKER, device, folder.text, in, out))
          : process_start(WORDS(WORKER, device, folder.text, in, out), NULL),
        orders[1], answers[0], d};
    close(orders[0]);
    close(answers[1]);
    draw_frames(&worker, 0);
    return worker;
}

static void worker_finish(const struct worker *worker)
{
    close(worker->orders);
    process_await_end(worker->pid, "luma_worker.py");
    close(worker->answers);
    if (!worker->d)
        return;
    struct buffer png;
    if (file_read(scratch_path("drawn.png").text, SIZE_MAX / 2, &png) != 0)
        die("luma_worker.py left no picture");
    verify_and_close(worker->d, decode_png(png.data, png.size));
    buffer_finish(&png);
}

void row_luma_frames(const struct daemon *daemon)
{
    struct worker workers[] = {worker_start("bridged", daemon_open(daemon, BOARD)),
                               worker_start("dropping", NULL), worker_start("converting", NULL)};
    struct workload loads[COUNT(workers)];
    for (size_t i = 0; i < COUNT(workers); i++)
        loads[i] = WORKLOAD(draw_frames, &workers[i]);
    measure(loads, COUNT(loads));
    for (size_t i = 0; i < COUNT(workers); i++)
        worker_finish(&workers[i]);

    record(median_rate(&loads[0]), NO_GOAL, "240x240 frames a second under vtft-linux");
    record(median_ratio(&loads[0], &loads[1]), AT_LEAST(0.8), "of the rate with the bytes dropped");
    record(median_ratio(&loads[0], &loads[2]), NO_GOAL,
           "of that with them dropped after py-spidev");
}

static void draw_and_save(void *context, long count)
{
    const struct worker *worker = context;
    for (long i = 0; i < count; i++) {
        const uint8_t *png;
        size_t size;
        draw_frames(context, 1);
        check(worker->d, vtft_screenshot(worker->d, VTFT_VIEW_PANEL, &png, &size));
        scratch_write("screen.png", png, size);
    }
}

static void run_bridged(void *folder, long count)
{
    for (long i = 0; i < count; i++)
        process_run(WORDS(PROGRAM("vtft"), "exec", "--board", BOARD, "--png",
                          scratch_path("screen.png").text, "--", BRIDGE, WORKER, "bridged", folder),
                    NULL);
}

static void run_capturing(void *folder, long count)
{
    for (long i = 0; i < count; i++)
        process_run(WORDS(WORKER, "capturing", folder), NULL);
}

void row_luma_screenshots(const struct daemon *daemon)
{
    struct path folder = scratch_path(".");
    struct worker bridged = worker_start("bridged", daemon_open(daemon, BOARD));
    struct worker capturing = worker_start("capturing", NULL);
    struct workload loads[] = {WORKLOAD(draw_and_save, &bridged), WORKLOAD(draw_frames, &capturing),
                               WORKLOAD(run_bridged, folder.text),
                               WORKLOAD(run_capturing, folder.text)};
    measure(loads, COUNT(loads));
    worker_finish(&bridged);
    worker_finish(&capturing);

    record(median_rate(&loads[0]), NO_GOAL, "drawn and saved, a second");
    record(median_ratio(&loads[0], &loads[1]), AT_LEAST(1), "times luma.emulator's capture");
    record(median_ratio(&loads[2], &loads[3]), AT_LEAST(1), "the same for one, from start to exit");
}
