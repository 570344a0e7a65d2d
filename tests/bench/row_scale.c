/* Memory, and growth with displays and traffic. */
#include "rows.h"

enum { KIB_PER_MIB = 1024, FEW_DISPLAYS = 1000, MANY_DISPLAYS = 10000 };

static void record_peers_memory(double idle_kib)
{
    static struct xvfb xvfb;
    static struct redis redis;
    xvfb_start(&xvfb);
    redis_start(&redis);
    record(idle_kib / process_memory_kib(xvfb.pid, "VmRSS"), NO_GOAL, "of Xvfb's");
    record(idle_kib / process_memory_kib(redis.pid, "VmRSS"), NO_GOAL, "of Redis's");
    xvfb_stop(&xvfb);
    redis_stop(&redis);
}

/* Each is drawn on, so that none of its memory is merely promised. Returns the daemon's time. */
static double add_displays(const struct daemon *daemon, vtft *d, int first, int end)
{
    double before = process_cpu_seconds(daemon->pid);
    for (int i = first; i < end; i++) {
        daemon_attach_new(d, i, "hd66773r");
        vtft_index(d, R_RAM);
        vtft_fill(d, (uint16_t)i, PIXELS);
    }
    check(d, vtft_sync(d));
    return process_cpu_seconds(daemon->pid) - before;
}

static double time_growth_with_displays(void)
{
    struct daemon daemon;
    daemon_start(&daemon);
    vtft *d = daemon_connect(&daemon);
    double few_seconds = add_displays(&daemon, d, 0, FEW_DISPLAYS);
    double many_seconds = few_seconds + add_displays(&daemon, d, FEW_DISPLAYS, MANY_DISPLAYS);
    daemon_close(d);
    process_stop(daemon.pid);
    return many_seconds / few_seconds;
}

void row_memory(const struct daemon *daemon)
{
    vtft *d = daemon_connect(daemon);
    double idle_kib = process_memory_kib(daemon->pid, "VmRSS");
    record(idle_kib / (double)KIB_PER_MIB, AT_MOST(8), "MiB resident in an idle daemon");
    record_peers_memory(idle_kib);

    double growths[3];
    for (size_t i = 0; i < COUNT(growths); i++)
        growths[i] = time_growth_with_displays();

    add_displays(daemon, d, 0, FEW_DISPLAYS);
    double few_kib = process_memory_kib(daemon->pid, "VmRSS") - idle_kib;
    add_displays(daemon, d, FEW_DISPLAYS, MANY_DISPLAYS);
    double many_kib = process_memory_kib(daemon->pid, "VmRSS") - idle_kib;
    record((double)daemon_counter(d, "displays"), AT_LEAST(MANY_DISPLAYS),
           "displays in one daemon");
    record(many_kib / (double)MANY_DISPLAYS, AT_MOST(96), "KiB for each");
    record(percentile(growths, COUNT(growths), 0.5), IN_PROPORTION,
           "daemon's time, 10,000 displays over 1,000");
    record(many_kib / few_kib, IN_PROPORTION, "daemon's memory, 10,000 displays over 1,000");
    daemon_close(d);
}

/* Frames with register writes and waits between them. */
static double play_seconds(struct canvas *canvas, int frames)
{
    double start = now_seconds();
    for (int i = 0; i < frames; i++) {
        for (uint16_t x = 0; x < 100; x++)
            vtft_reg(canvas->d, R_ADDRESS, x);
        canvas_draw(canvas);
        vtft_wait_frames(canvas->d, 1);
    }
    check(canvas->d, vtft_sync(canvas->d));
    return now_seconds() - start;
}

void row_traffic(const struct daemon *daemon)
{
    enum { FRAMES = 1000 };
    static struct canvas canvas;
    canvas_open(&canvas, daemon, NULL, SCENE_PHOTOGRAPH);
    play_seconds(&canvas, FRAMES);
    double peak_kib = process_memory_kib(daemon->pid, "VmHWM");

    double ratios[ROUNDS];
    for (size_t round = 0; round < ROUNDS; round++) {
        double once = play_seconds(&canvas, FRAMES);
        ratios[round] = play_seconds(&canvas, 10 * FRAMES) / once;
    }
    record(percentile(ratios, ROUNDS, 0.5), IN_PROPORTION, "time, 10,000 frames over 1,000");
    record(process_memory_kib(daemon->pid, "VmHWM") / peak_kib, AT_MOST(1.3),
           "daemon's peak memory, 10,000 frames over 1,000");
    canvas_close(&canvas);
}
