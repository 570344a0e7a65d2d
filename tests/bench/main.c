/* vtft-bench: speed and memory through the public library and a real daemon, beside the peers. */
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "awake.h"
#include "rows.h"

static const struct row {
    const char *name;
    void (*run)(const struct daemon *daemon);
    const char *summary;
    bool unpinned_only;
} rows[] = {
    {"frames", row_frames, "full 132x176 frames, pipelined", false},
    {"variants", row_variants, "the same over SPI, with BGR, and with AM=1", false},
    {"writes", row_small_writes, "registers, single pixels, and SPI a byte a call", false},
    {"video", row_video, "VGA frames to the two column-driver boards", false},
    {"dcs-frames", row_command_frames, "240x320 frames: plain, with MV, and in 18 bits", false},
    {"dcs-writes", row_command_writes, "single pixels, and SPI with D/C a byte a call", false},
    {"dcs-png", row_command_screenshots, "draw a 240x320 frame and fetch its PNG", false},
    {"dcs-memory", row_command_memory, "memory for each 240x320 display", false},
    {"round-trip", row_round_trip, "a write and its sync", false},
    {"contention", row_contention, "small requests beside VGA screenshots", true},
    {"rails", row_rails, "the same beside word-by-word requests with 100 rail subscribers", true},
    {"screenshots", row_screenshots, "draw a frame and fetch its PNG", false},
    {"start", row_start, "vtft run, with a private daemon", false},
    {"avr", row_avr, "AVR binaries, beside plain simavr", false},
    {"luma", row_luma_frames, "luma.lcd's frames under vtft-linux", false},
    {"luma-png", row_luma_screenshots, "a luma.lcd frame and its PNG", false},
    {"subscribers", row_subscribers, "a writer with 100 subscribers", false},
    {"audience", row_audience, "ten times the subscribers", false},
    {"memory", row_memory, "idle, and with ten times the displays", false},
    {"traffic", row_traffic, "ten times the traffic", false},
};

struct choice {
    bool rows[COUNT(rows)], any_row;
    bool skips[PLACEMENT_COUNT];
    bool lets_idle;
};

static noreturn void usage(FILE *out, int status)
{
    fputs("usage: vtft-bench [--pinned | --unpinned] [--let-idle] [ROW...]\n\n", out);
    for (size_t i = 0; i < COUNT(rows); i++)
        fprintf(out, "  %-12s %s\n", rows[i].name, rows[i].summary);
    exit(status);
}

static void choose_row(struct choice *choice, const char *name)
{
    for (size_t i = 0; i < COUNT(rows); i++) {
        if (strcmp(name, rows[i].name) == 0) {
            choice->rows[i] = choice->any_row = true;
            return;
        }
    }
    fprintf(stderr, "vtft-bench: there is no row or flag '%s'\n", name);
    usage(stderr, 2);
}

static struct choice read_arguments(char **arguments)
{
    struct choice choice = {0};
    for (; *arguments; arguments++) {
        bool pinned = strcmp(*arguments, "--pinned") == 0;
        if (strcmp(*arguments, "--help") == 0)
            usage(stdout, EXIT_SUCCESS);
        if (pinned || strcmp(*arguments, "--unpinned") == 0) {
            choice.skips[UNPINNED] = pinned;
            choice.skips[PINNED] = !pinned;
        } else if (strcmp(*arguments, "--let-idle") == 0) {
            choice.lets_idle = true;
        } else {
            choose_row(&choice, *arguments);
        }
    }
    return choice;
}

/* Whatever the row starts inherits the placement. */
static void run_placed(const struct row *row, enum placement placement)
{
    cpu_set_t all, one;
    sched_getaffinity(0, sizeof all, &all);
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    if (placement == PINNED && sched_setaffinity(0, sizeof one, &one) != 0)
        die("cannot pin to one core");

    struct daemon daemon;
    daemon_start(&daemon);
    results_begin(placement);
    row->run(&daemon);
    process_stop(daemon.pid);
    sched_setaffinity(0, sizeof all, &all);
}

static void prepare(void)
{
    /* The user's own daemon must play no part. */
    const char *const variables[] = {"VTFT_ADDRESS", "VTFT_DISPLAY", "VTFT_TOKEN", "VTFT_CA"};
    for (size_t i = 0; i < COUNT(variables); i++)
        unsetenv(variables[i]);

    struct rlimit descriptors;
    getrlimit(RLIMIT_NOFILE, &descriptors);
    descriptors.rlim_cur = descriptors.rlim_max < 4096 ? descriptors.rlim_max : 4096;
    setrlimit(RLIMIT_NOFILE, &descriptors);
}

int main(int argc, char **argv)
{
    (void)argc;
    struct choice choice = read_arguments(argv + 1);
    prepare();
    double began = now_seconds(), stolen_before = stolen_seconds();
    results_print_heading();
    for (size_t i = 0; i < COUNT(rows); i++) {
        if (choice.any_row && !choice.rows[i])
            continue;
        if (!choice.skips[UNPINNED]) {
            if (!choice.lets_idle)
                awake_begin();
            run_placed(&rows[i], UNPINNED);
            awake_end();
        }
        if (!choice.skips[PINNED] && !rows[i].unpinned_only)
            run_placed(&rows[i], PINNED);
        results_print_row(rows[i].name);
    }
    results_print_summary();
    printf("The run took %.0f s, of which a hypervisor took %.1f s from the cores.\n",
           now_seconds() - began, stolen_seconds() - stolen_before);
    return EXIT_SUCCESS;
}
