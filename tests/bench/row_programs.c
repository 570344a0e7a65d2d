/* Whole programs, from start to exit. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "rows.h"

#define AVR_EXAMPLE (BUILD_FOLDER "/examples/vtft-example.elf")

/* The script checks the picture itself. */
static void write_drawing_script(void)
{
    static struct frame frame;
    frame_paint(&frame, SCENE_INTERFACE);
    struct image image = frame_image(&frame);
    struct png_encoder *encoder = png_encoder_create();
    const uint8_t *png;
    size_t size;
    if (!encoder || !png_encode(encoder, &image, &png, &size))
        die("out of memory");
    scratch_write("menu.png", png, size);
    png_encoder_destroy(encoder);
    image_finish(&image);

    const char *script = "reg 0x21 0\nindex 0x22\nimage menu.png\nexpect screen menu.png\n";
    scratch_write("draw.vtft", script, strlen(script));
}

void row_start(const struct daemon *daemon)
{
    (void)daemon; /* each run starts its own */
    write_drawing_script();
    struct path script = scratch_path("draw.vtft");
    struct workload run = {0}, start = {0};
    for (size_t round = 0; round < ROUNDS; round++) {
        double began = now_seconds();
        process_run(WORDS(PROGRAM("vtft"), "run", POWER_UP_SCRIPT, script.text), NULL);
        run.rates[round] = 1 / (now_seconds() - began);

        static struct xvfb xvfb;
        xvfb_start(&xvfb);
        xvfb_stop(&xvfb);
        start.rates[round] = 1 / xvfb.start_seconds;
    }
    record(1e3 / median_rate(&run), NO_GOAL, "milliseconds for vtft run, with its daemon");
    record(median_ratio(&start, &run), AT_MOST(0.25), "of the time that Xvfb takes to start");
}

static struct image picture_of_host_build(const struct daemon *daemon)
{
    vtft *d = daemon_open(daemon, NULL);
    daemon_run_on(d, WORDS(PROGRAM("vtft-example")));
    struct image screen = screen_of(d);
    daemon_close(d);
    return screen;
}

static double times_real_time(const struct daemon *daemon)
{
    vtft *d = daemon_open(daemon, "hd66773r bus=spi");
    double start = now_seconds();
    daemon_run_on(d, WORDS(PROGRAM("vtft-avr"), "--mcu", "atmega328p", "--clock", "16000000",
                           "--cs", "PB2", "--reset", "PB1", "--time", "60s", AVR_EXAMPLE));
    double seconds = now_seconds() - start;

    const vtft_status *status;
    check(d, vtft_get_status(d, &status));
    double simulated_seconds = (double)status->telemetry->time_ns * 1e-9;
    verify_and_close(d, picture_of_host_build(daemon));
    return simulated_seconds / seconds;
}

void row_avr(const struct daemon *daemon)
{
    if (access(PROGRAM("vtft-avr"), X_OK) != 0 || access(AVR_EXAMPLE, R_OK) != 0)
        die("this row needs a build with simavr, avr-gcc and avr-libc");
    double ratios[5];
    for (size_t i = 0; i < COUNT(ratios); i++)
        ratios[i] = times_real_time(daemon);
    record(percentile(ratios, COUNT(ratios), 0.5), AT_LEAST(1),
           "times real time, for the example at 16 MHz");
}
