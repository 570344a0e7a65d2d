#include "pictures.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "image.h"
#include "markup.h"

enum {
    FIGURE_WIDTH_PX = 364, /* three of these fit across the page */
    FIGURE_HEIGHT_PX = 560,
    CLOSE_UP_WIDTH = 33,
    CLOSE_UP_HEIGHT = 19,
    CLOSE_UP_SCALE = 8,
};

bool picture_keep(struct picture *picture, const uint8_t *png, size_t size)
{
    picture_finish(picture);
    if (!png || !image_png_size(png, size, &picture->width, &picture->height))
        return true;
    picture->size = size;
    picture->png = malloc(size);
    return picture->png && memcpy(picture->png, png, size);
}

void picture_finish(struct picture *picture)
{
    free(picture->png);
    *picture = (struct picture){0};
}

static void write_figure(FILE *out, const struct picture *picture, const char *caption,
                         uint32_t scale, const vtft_rect *outline)
{
    markup(out,
           "<figure><figcaption>%s<span>%u\u00D7%u at %u\u00D7</span></figcaption>"
           "<label class='glass' style='--width:%upx'><input type='checkbox' aria-label='Enlarge'>"
           "<img alt='%s' width='%u' height='%u' src='",
           caption, picture->width, picture->height, scale, picture->width * scale, caption,
           picture->width * scale, picture->height * scale);
    markup_png_url(out, picture->png, picture->size);
    markup(out, "'>");
    if (outline && outline->width)
        markup(out, "<i style='left:%.3f%%;top:%.3f%%;width:%.3f%%;height:%.3f%%'></i>",
               100.0 * outline->x / picture->width, 100.0 * outline->y / picture->height,
               100.0 * outline->width / picture->width, 100.0 * outline->height / picture->height);
    markup(out, "</label></figure>\n");
}

void picture_write(FILE *out, const struct picture *picture, const char *caption,
                   const vtft_rect *outline)
{
    if (!picture->png)
        return;
    uint32_t scale = MIN(FIGURE_WIDTH_PX / picture->width, FIGURE_HEIGHT_PX / picture->height);
    write_figure(out, picture, caption, MAX(scale, 1), outline);
}

void picture_write_bare(FILE *out, const struct picture *picture, const char *description,
                        uint32_t room_px)
{
    if (!picture->png)
        return;
    uint32_t scale = room_px / MAX(picture->width, picture->height);
    markup(out, "<img class='bare%s' alt='%s' width='%u' src='", scale ? "" : " shrunk",
           description,
           scale ? picture->width * scale
                 : picture->width * room_px / MAX(picture->width, picture->height));
    markup_png_url(out, picture->png, picture->size);
    markup(out, "'>");
}

/* ---- Mismatches ---- */

bool mismatch_keep(struct mismatch *mismatch, const vtft_expect_result *result)
{
    mismatch->box = result->diff_box;
    return picture_keep(&mismatch->expected, result->expected.png, result->expected.size) &&
           picture_keep(&mismatch->actual, result->actual.png, result->actual.size) &&
           picture_keep(&mismatch->diff, result->diff.png, result->diff.size);
}

void mismatch_finish(struct mismatch *mismatch)
{
    picture_finish(&mismatch->expected);
    picture_finish(&mismatch->actual);
    picture_finish(&mismatch->diff);
}

/* Where a window starts that has the box in its middle, or else the box's start in view. */
static uint32_t window_start(uint32_t box_start, uint32_t box_length, uint32_t window,
                             uint32_t limit)
{
    uint32_t margin = box_length < window ? (window - box_length) / 2 : 2;
    return MIN(box_start - MIN(margin, box_start), limit - window);
}

static struct image_rect window_around(const struct image *image, const vtft_rect *box)
{
    uint32_t width = MIN(CLOSE_UP_WIDTH, image->width);
    uint32_t height = MIN(CLOSE_UP_HEIGHT, image->height);
    return (struct image_rect){window_start(box->x, box->width, width, image->width),
                               window_start(box->y, box->height, height, image->height), width,
                               height};
}

/* A close-up is an extra, so a failure only leaves it out. */
static void write_close_up(FILE *out, const struct picture *whole, const char *caption,
                           const vtft_rect *box)
{
    struct image image, window;
    struct image_error error;
    if (!image_decode_png(&image, whole->png, whole->size, &error))
        return;
    bool is_cropped = image_crop(&window, &image, window_around(&image, box));
    image_finish(&image);

    const uint8_t *png;
    size_t size;
    struct picture part = {0};
    struct png_encoder *encoder = png_encoder_create();
    if (is_cropped && encoder && png_encode(encoder, &window, &png, &size) &&
        picture_keep(&part, png, size))
        write_figure(out, &part, caption, CLOSE_UP_SCALE, NULL);
    picture_finish(&part);
    png_encoder_destroy(encoder);
    image_finish(&window);
}

void mismatch_write(FILE *out, const struct mismatch *mismatch)
{
    const vtft_rect *box = &mismatch->box;
    if (!mismatch->actual.png)
        return;
    markup(out, "<div class='figures'>\n");
    picture_write(out, &mismatch->expected, "Expected", NULL);
    picture_write(out, &mismatch->actual, "Actual", NULL);
    picture_write(out, &mismatch->diff, "Diff", box);
    if (mismatch->diff.png && box->width <= 2 * CLOSE_UP_WIDTH &&
        box->height <= 2 * CLOSE_UP_HEIGHT) {
        markup(out, "<div class='close-ups'>");
        write_close_up(out, &mismatch->expected, "Expected, close up", box);
        write_close_up(out, &mismatch->actual, "Actual, close up", box);
        markup(out, "</div>");
    }
    markup(out, "</div>\n");
}
