/* The vtftd under test, and displays on it. Each row has a fresh one. */
#ifndef VTFT_BENCH_DAEMON_H
#define VTFT_BENCH_DAEMON_H

#include "picture.h"
#include "process.h"
#include "vtft.h"

#define PROGRAM(name) (BUILD_FOLDER "/bin/" name)
#define POWER_UP_SCRIPT (SOURCE_FOLDER "/client/examples/scripts/hd66773r-power-up.vtft")

enum { R_ENTRY_MODE = 0x05, R_WINDOW_X = 0x16, R_WINDOW_Y = 0x17, R_ADDRESS = 0x21, R_RAM = 0x22 };

struct daemon {
    pid_t pid;
    char address[sizeof "unix:" + sizeof(struct path)];
};

void daemon_start(struct daemon *daemon);

/* Dies unless `status` is VTFT_OK. */
void check(vtft *d, int status);

vtft *daemon_connect(const struct daemon *daemon);
/* A throw-away display, as it is when new. */
vtft *daemon_open(const struct daemon *daemon, const char *board);
/* Makes a named display, which outlives the attachment. */
void daemon_attach_new(vtft *d, int number, const char *board);
/* Another handle on the display that `d` is attached to. */
vtft *daemon_join(const struct daemon *daemon, vtft *d);
/* Starts, or runs, a program with `d`'s display in its environment. */
pid_t daemon_start_on(vtft *d, const char *const *command);
void daemon_run_on(vtft *d, const char *const *command);
uint64_t daemon_counter(vtft *d, const char *name);
void daemon_close(vtft *d);

/* Fetches the panel. The caller finishes the image. */
struct image screen_of(vtft *d);
/* Dies unless the panel shows `expected`, with no error found. Finishes the image, and closes. */
void verify_and_close(vtft *d, struct image expected);

/* An HD66773R that has been powered up, and the frame that was last drawn on it. */
struct canvas {
    vtft *d;
    struct frame frame;
};

void canvas_open(struct canvas *canvas, const struct daemon *daemon, const char *board,
                 enum scene scene);
/* Draws the next frame as a driver would: address, index, one burst. */
void canvas_draw(struct canvas *canvas);
/* A workload: many frames, then a sync. */
void canvas_draw_frames(void *canvas, long count);
/* Verifies the picture too. */
void canvas_close(struct canvas *canvas);

#endif
