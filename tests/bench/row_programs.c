/* Whole programs, from start to exit. */
#include <stdio.h>
#include <string.h>

#include "rows.h"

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
