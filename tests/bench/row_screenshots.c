/* Drawing a frame and fetching it as a PNG. */
#include "rows.h"

struct camera {
    struct canvas canvas;
    size_t png_size;
};

static void draw_and_fetch(void *context, long count)
{
    struct camera *camera = context;
    vtft *d = camera->canvas.d;
    for (long i = 0; i < count; i++) {
        const uint8_t *png;
        canvas_draw(&camera->canvas);
        check(d, vtft_screenshot(d, VTFT_VIEW_PANEL, &png, &camera->png_size));
    }
}

static void compare_on(const struct daemon *daemon, struct xvfb *xvfb, enum scene scene,
                       const char *name)
{
    static struct camera camera;
    canvas_open(&camera.canvas, daemon, NULL, scene);
    xvfb_take_frame(xvfb, &camera.canvas.frame);

    struct workload work[] = {WORKLOAD(draw_and_fetch, &camera), WORKLOAD(xvfb_screenshots, xvfb)};
    measure(work, COUNT(work));
    record(median_rate(&work[0]), NO_GOAL, "%s: drawn and fetched, a second", name);
    record(median_ratio(&work[0], &work[1]), AT_LEAST(8), "%s: times Xvfb with libpng", name);

    /* Sizes are compared on the very same picture. */
    xvfb_take_frame(xvfb, &camera.canvas.frame);
    xvfb_screenshots(xvfb, 1);
    draw_and_fetch(&camera, 1);
    record((double)camera.png_size, NO_GOAL, "%s: bytes", name);
    record((double)camera.png_size / (double)xvfb->png_size, AT_MOST(1.1),
           "%s: times libpng's size", name);
    canvas_close(&camera.canvas);
}

void row_screenshots(const struct daemon *daemon)
{
    static struct xvfb xvfb;
    xvfb_start(&xvfb);
    compare_on(daemon, &xvfb, SCENE_INTERFACE, "interface");
    compare_on(daemon, &xvfb, SCENE_PHOTOGRAPH, "photograph");
    xvfb_stop(&xvfb);
}
