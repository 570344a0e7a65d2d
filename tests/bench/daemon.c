#include "daemon.h"

#include <stdio.h>
#include <string.h>

void daemon_start(struct daemon *daemon)
{
    static int started;
    char name[32];
    snprintf(name, sizeof name, "vtftd-%d.sock", started++);
    struct path socket = scratch_path(name);
    snprintf(daemon->address, sizeof daemon->address, "unix:%s", socket.text);
    daemon->pid = process_start(WORDS(PROGRAM("vtftd"), "--listen", daemon->address), NULL);
    process_await_output(daemon->pid, "ready");
}

void check(vtft *d, int status)
{
    if (status != VTFT_OK)
        die("%s", vtft_error(d));
}

vtft *daemon_connect(const struct daemon *daemon)
{
    vtft *d;
    vtft_new(&d);
    check(d, vtft_set(d, VTFT_SET_ADDRESS, daemon->address));
    check(d, vtft_connect(d));
    return d;
}

vtft *daemon_open(const struct daemon *daemon, const char *board)
{
    vtft *d = daemon_connect(daemon);
    check(d, vtft_attach(d, NULL, board));
    return d;
}

void daemon_attach_new(vtft *d, int number, const char *board)
{
    char name[32];
    snprintf(name, sizeof name, "job-%d", number);
    check(d, vtft_create(d, name, board, 0));
    check(d, vtft_attach(d, name, NULL));
}

static const vtft_attachment *attachment_of(vtft *d)
{
    const vtft_attachment *attachment;
    check(d, vtft_get_attachment(d, &attachment));
    return attachment;
}

vtft *daemon_join(const struct daemon *daemon, vtft *d)
{
    vtft *joined = daemon_connect(daemon);
    check(joined, vtft_attach(joined, attachment_of(d)->display, NULL));
    return joined;
}

pid_t daemon_start_on(vtft *d, const char *const *command)
{
    char address[256], display[256];
    snprintf(address, sizeof address, "VTFT_ADDRESS=%s", attachment_of(d)->address);
    snprintf(display, sizeof display, "VTFT_DISPLAY=%s", attachment_of(d)->display);
    return process_start(command, WORDS(address, display));
}

void daemon_run_on(vtft *d, const char *const *command)
{
    process_await_end(daemon_start_on(d, command), command[0]);
}

uint64_t daemon_counter(vtft *d, const char *name)
{
    const vtft_counter *const *counters;
    size_t count;
    check(d, vtft_stats(d, &counters, &count));
    for (size_t i = 0; i < count; i++)
        if (strcmp(counters[i]->name, name) == 0)
            return counters[i]->value;
    die("vtftd has no counter %s", name);
}

void daemon_close(vtft *d)
{
    check(d, vtft_sync(d));
    vtft_close(d);
}

struct image screen_of(vtft *d)
{
    const uint8_t *png;
    size_t size;
    check(d, vtft_screenshot(d, VTFT_VIEW_PANEL, &png, &size));
    return decode_png(png, size);
}

void verify_and_close(vtft *d, struct image expected)
{
    const uint8_t *png;
    size_t size;
    check(d, vtft_screenshot(d, VTFT_VIEW_PANEL, &png, &size));
    if (!png_shows(png, size, &expected))
        die("the final picture is wrong on %s", attachment_of(d)->board->spec);
    image_finish(&expected);

    const vtft_status *status;
    check(d, vtft_get_status(d, &status));
    for (size_t i = 0; i < status->finding_count; i++)
        if (status->findings[i]->is_error)
            die("the benchmark's traffic is wrong: %s", status->findings[i]->message);
    daemon_close(d);
}

void canvas_open(struct canvas *canvas, const struct daemon *daemon, const char *board,
                 enum scene scene)
{
    *canvas = (struct canvas){.d = daemon_open(daemon, board)};
    daemon_run_on(canvas->d, WORDS(PROGRAM("vtft"), "run", POWER_UP_SCRIPT));
    frame_paint(&canvas->frame, scene);
    canvas_draw_frames(canvas, 1);
}

void canvas_draw(struct canvas *canvas)
{
    frame_advance(&canvas->frame);
    vtft_reg(canvas->d, R_ADDRESS, 0);
    vtft_index(canvas->d, R_RAM);
    vtft_data(canvas->d, canvas->frame.words, PIXELS);
}

void canvas_draw_frames(void *canvas, long count)
{
    for (long i = 0; i < count; i++)
        canvas_draw(canvas);
    vtft *d = ((struct canvas *)canvas)->d;
    check(d, vtft_sync(d));
}

void canvas_close(struct canvas *canvas)
{
    verify_and_close(canvas->d, frame_image(&canvas->frame));
}
