/* vtft-avr, beside simavr alone for as many cycles of the same binary. */
#include <stdio.h>
#include <unistd.h>

#include "file.h"
#include "rows.h"

#define PLAIN_SIMAVR (BUILD_FOLDER "/tests/bin/plain-simavr")
#define DRIVER (BUILD_FOLDER "/examples/vtft-example.elf")
#define SKETCH (BUILD_FOLDER "/examples/stopwatch.ino.elf")
#define SKETCH_EVENTS (SOURCE_FOLDER "/client/examples/arduino/stopwatch.events")

enum { CLOCK_HZ = 16000000, RUNS = 5 };

struct firmware {
    const char *label, *board, *binary, *picture;
    const char *const *command;
};

static struct image read_picture(const char *path)
{
    struct buffer file;
    struct image image;
    struct image_error error;
    if (file_read(path, PNG_FILE_MAX_BYTES, &file) != 0 ||
        !image_decode_png(&image, file.data, file.size, &error))
        die("cannot read %s", path);
    buffer_finish(&file);
    return image;
}

/* Returns the seconds that it took. */
static double run_bridge(const struct daemon *daemon, const struct firmware *firmware,
                         double *simulated_seconds)
{
    vtft *d = daemon_open(daemon, firmware->board);
    double start = now_seconds();
    daemon_run_on(d, firmware->command);
    double seconds = now_seconds() - start;

    const vtft_status *status;
    check(d, vtft_get_status(d, &status));
    *simulated_seconds = (double)status->telemetry->time_ns * 1e-9;
    verify_and_close(d, read_picture(firmware->picture));
    return seconds;
}

static double run_plain(const struct firmware *firmware, double simulated_seconds)
{
    char cycles[32];
    snprintf(cycles, sizeof cycles, "%.0f", simulated_seconds * (double)CLOCK_HZ);
    double start = now_seconds();
    process_run(WORDS(PLAIN_SIMAVR, firmware->binary, cycles), NULL);
    return now_seconds() - start;
}

static void compare(const struct daemon *daemon, const struct firmware *firmware)
{
    double to_real_time[RUNS], to_plain[RUNS];
    for (size_t i = 0; i < RUNS; i++) {
        double simulated_seconds, seconds = run_bridge(daemon, firmware, &simulated_seconds);
        to_real_time[i] = simulated_seconds / seconds;
        to_plain[i] = run_plain(firmware, simulated_seconds) / seconds;
    }
    record(percentile(to_real_time, RUNS, 0.5), AT_LEAST(1), "times real time, for %s at 16 MHz",
           firmware->label);
    record(percentile(to_plain, RUNS, 0.5), AT_LEAST(0.85), "of plain simavr's speed");
}

void row_avr(const struct daemon *daemon)
{
    if (access(PROGRAM("vtft-avr"), X_OK) != 0 || access(SKETCH, R_OK) != 0)
        die("this row needs a build with simavr, arduino-builder and arduino-core-avr");
    compare(daemon, &(struct firmware){"the example driver", "hd66773r bus=spi", DRIVER,
                                       SOURCE_FOLDER "/docs/images/demo.png",
                                       WORDS(PROGRAM("vtft-avr"), "--arduino", "uno", "--cs", "10",
                                             "--reset", "9", "--time", "60s", DRIVER)});
    compare(daemon, &(struct firmware){"the example sketch", "ili9341", SKETCH,
                                       SOURCE_FOLDER "/docs/images/stopwatch.png",
                                       WORDS(PROGRAM("vtft-avr"), "--arduino", "uno", "--cs", "10",
                                             "--dc", "9", "--reset", "8", "--time", "6s",
                                             "--events", SKETCH_EVENTS, SKETCH)});
}
