#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <png.h>

#include "measure.h"
#include "peers.h"

enum { DEPTH = 16 };

struct x_client {
    Display *display;
    Window root;
    GC context;
    XImage *image; /* over the frame's own words */
};

/* Xvfb picks a display number that is free, and names it when it is ready. */
static void launch(struct xvfb *xvfb, char *name, size_t size)
{
    int ends[2];
    if (pipe(ends) != 0)
        die("cannot make a pipe");
    char fd[16], number[16] = "";
    snprintf(fd, sizeof fd, "%d", ends[1]);

    double start = now_seconds();
    xvfb->pid = process_start(WORDS("Xvfb", "-displayfd", fd, "-screen", "0", "640x480x16",
                                    "-nolisten", "tcp", "-noreset", "-nocursor"),
                              NULL);
    close(ends[1]);
    FILE *said = fdopen(ends[0], "r");
    if (!said || !fgets(number, sizeof number, said))
        process_failed("Xvfb");
    xvfb->start_seconds = now_seconds() - start;
    fclose(said);
    snprintf(name, size, "unix:%ld", strtol(number, NULL, 10));
}

void xvfb_start(struct xvfb *xvfb)
{
    struct x_client *x = allocate(1, sizeof *x);
    *xvfb = (struct xvfb){.client = x};
    char name[32];
    launch(xvfb, name, sizeof name);
    x->display = XOpenDisplay(name);
    if (!x->display)
        process_failed("Xvfb");
    x->root = DefaultRootWindow(x->display);
    x->context = DefaultGC(x->display, 0);
    x->image = XCreateImage(x->display, DefaultVisual(x->display, 0), DEPTH, ZPixmap, 0,
                            (char *)xvfb->frame.words, WIDTH, HEIGHT, 32, 0);
}

void xvfb_take_frame(struct xvfb *xvfb, const struct frame *frame)
{
    XImage *image = xvfb->client->image;
    xvfb->frame = *frame;
    image->width = (int)frame->width;
    image->height = (int)frame->height;
    image->bytes_per_line = image->width * DEPTH / 8;
}

static void put_frame(struct xvfb *xvfb)
{
    struct x_client *x = xvfb->client;
    frame_advance(&xvfb->frame);
    XPutImage(x->display, x->root, x->context, x->image, 0, 0, 0, 0, xvfb->frame.width,
              xvfb->frame.height);
}

void xvfb_put_frames(void *context, long count)
{
    struct xvfb *xvfb = context;
    for (long i = 0; i < count; i++)
        put_frame(xvfb);
    XSync(xvfb->client->display, False);
}

void xvfb_round_trips(void *context, long count)
{
    struct x_client *x = ((struct xvfb *)context)->client;
    for (long i = 0; i < count; i++) {
        XDrawPoint(x->display, x->root, x->context, 0, 0);
        XSync(x->display, False);
    }
}

static size_t encode(const XImage *shot, uint8_t *png, size_t size)
{
    static uint8_t rgb[3 * QVGA_PIXELS];
    const uint16_t *words = (const void *)shot->data;
    uint32_t width = (uint32_t)shot->width, height = (uint32_t)shot->height;
    for (size_t i = 0; i < (size_t)width * height; i++) {
        uint32_t color = widen_rgb565(words[i]);
        for (size_t channel = 0; channel < 3; channel++)
            rgb[3 * i + channel] = (uint8_t)(color >> (16 - 8 * channel));
    }
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = width, .height = height, .format = PNG_FORMAT_RGB};
    if (!png_image_write_to_memory(&image, png, &size, 0, rgb, 0, NULL))
        die("libpng: %s", image.message);
    return size;
}

void xvfb_screenshots(void *context, long count)
{
    static uint8_t png[4 * QVGA_PIXELS];
    struct xvfb *xvfb = context;
    struct x_client *x = xvfb->client;
    for (long i = 0; i < count; i++) {
        put_frame(xvfb);
        XImage *shot = XGetImage(x->display, x->root, 0, 0, xvfb->frame.width, xvfb->frame.height,
                                 AllPlanes, ZPixmap);
        if (!shot || memcmp(shot->data, xvfb->frame.words, frame_bytes(&xvfb->frame)) != 0)
            die("Xvfb returned another picture");
        xvfb->png_size = encode(shot, png, sizeof png);
        XDestroyImage(shot);
    }
}

void xvfb_stop(struct xvfb *xvfb)
{
    xvfb->client->image->data = NULL;
    XDestroyImage(xvfb->client->image);
    XCloseDisplay(xvfb->client->display);
    free(xvfb->client);
    process_stop(xvfb->pid);
}
