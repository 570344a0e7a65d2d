#include "goal.h"

#include <stdlib.h>
#include <unistd.h>

#include "array.h"
#include "image.h"
#include "message.h"
#include "user_file.h"

static bool read_picture(struct image *image, const char *path)
{
    struct buffer png;
    struct image_error error;
    const char *problem = input_read(path, PNG_FILE_MAX_BYTES, &png);
    if (!problem && !image_decode_png(image, png.data, png.size, &error))
        problem = error.text;
    buffer_finish(&png);
    if (problem)
        message_error("cannot read %s: %s%s", path, problem,
                      access(path, F_OK) == 0
                          ? ""
                          : "; make the golden of --until with --time, --expect and --update");
    return !problem;
}

static Vtft__Goal__Rect *put_rect(Vtft__Goal__Rect *to, vtft_rect from)
{
    vtft__goal__rect__init(to);
    to->x = from.x;
    to->y = from.y;
    to->width = from.width;
    to->height = from.height;
    return to;
}

static void put_picture(Vtft__Picture *to, const struct image *from)
{
    vtft__picture__init(to);
    to->width = from->width;
    to->height = from->height;
    to->rgb.len = (size_t)3 * from->width * from->height;
    to->rgb.data = must(malloc(to->rgb.len));
    image_to_rgb(from, to->rgb.data);
}

bool goal_load(struct goal *goal, const struct golden *golden)
{
    struct image image;
    if (!read_picture(&image, golden->path))
        return false;
    put_picture(&goal->picture, &image);
    image_finish(&image);

    Vtft__Goal *message = &goal->message;
    vtft__goal__init(message);
    message->picture = &goal->picture;
    message->view = (Vtft__View)golden->options.view;
    message->color_tolerance = golden->options.color_tolerance;
    message->max_diff_pixels = golden->options.max_diff_pixels;
    message->region = put_rect(&goal->region, golden->options.region);
    message->masks = goal->mask_list;
    message->n_masks = golden->masks.count;
    for (size_t i = 0; i < message->n_masks; i++)
        goal->mask_list[i] = put_rect(&goal->masks[i], golden->masks.rects[i]);
    return true;
}

void goal_finish(struct goal *goal)
{
    free(goal->picture.rgb.data);
}
