/* The chunks are written here, since libpng knows no animation without a patch. */
#include "animation.h"

#include <libdeflate.h>
#include <png.h>

#include "compare.h"

#define SECOND_NS UINT64_C(1000000000)

/* Its data is `head` and then `rest`. */
static void put_chunk(FILE *out, const char *type, struct bytes head, struct bytes rest)
{
    const struct bytes parts[] = {{(const uint8_t *)type, 4}, head, rest};
    uint8_t number[4];
    uint32_t crc = 0;
    png_save_uint_32(number, (uint32_t)(head.size + rest.size));
    fwrite(number, 1, sizeof number, out);
    for (const struct bytes *part = parts; part < parts + 3; part++) {
        if (part->size == 0)
            continue;
        fwrite(part->data, 1, part->size, out);
        crc = libdeflate_crc32(crc, part->data, part->size);
    }
    png_save_uint_32(number, crc);
    fwrite(number, 1, sizeof number, out);
}

static void put_opening(const struct animation *animation, const struct image *first)
{
    uint8_t header[13] = {[8] = 8, [9] = PNG_COLOR_TYPE_RGB}, control[8] = {0};
    png_save_uint_32(header, first->width);
    png_save_uint_32(header + 4, first->height);
    png_save_uint_32(control, animation->picture_count);
    fputs("\x89PNG\r\n\x1A\n", animation->out);
    put_chunk(animation->out, "IHDR", (struct bytes){header, sizeof header}, (struct bytes){0});
    put_chunk(animation->out, "acTL", (struct bytes){control, sizeof control}, (struct bytes){0});
}

/* A delay is a fraction of a second, with 16 bits above and below. */
static void save_delay(uint8_t *delay, uint64_t ns)
{
    ns = MIN(ns, UINT16_MAX * SECOND_NS);
    uint64_t denominator = UINT16_MAX * SECOND_NS / MAX(ns, SECOND_NS);
    png_save_uint_16(delay, (unsigned)MAX((ns * denominator + SECOND_NS / 2) / SECOND_NS, 1));
    png_save_uint_16(delay + 2, (unsigned)denominator);
}

/* The last two bytes stay 0: the part replaces what was under it, and stays. */
static void put_frame_control(struct animation *animation, struct image_rect part,
                              uint64_t duration_ns)
{
    const uint32_t numbers[] = {animation->next_sequence_number++, part.width, part.height, part.x,
                                part.y};
    uint8_t control[26] = {0};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        png_save_uint_32(control + 4 * i, numbers[i]);
    save_delay(control + sizeof numbers, duration_ns);
    put_chunk(animation->out, "fcTL", (struct bytes){control, sizeof control}, (struct bytes){0});
}

static bool put_pixels(struct animation *animation, const struct image *picture,
                       struct image_rect rect)
{
    struct image part;
    struct bytes data;
    bool is_compressed =
        image_crop(&part, picture, rect) && png_compress_rgb(animation->encoder, &part, &data);
    image_finish(&part);
    if (is_compressed && !animation->last.pixels) {
        put_chunk(animation->out, "IDAT", data, (struct bytes){0});
    } else if (is_compressed) {
        uint8_t number[4];
        png_save_uint_32(number, animation->next_sequence_number++);
        put_chunk(animation->out, "fdAT", (struct bytes){number, sizeof number}, data);
    }
    return is_compressed;
}

/* After the first picture, only the part that has changed is written. */
bool animation_add(struct animation *animation, struct image picture, uint64_t duration_ns)
{
    struct image_rect part = {0, 0, picture.width, picture.height};
    if (animation->last.pixels) {
        part = image_compare(&animation->last, &picture, &(struct image_comparison){0}).box;
        part = part.width ? part : (struct image_rect){0, 0, 1, 1};
    } else {
        animation->encoder = png_encoder_create();
        put_opening(animation, &picture);
    }
    put_frame_control(animation, part, duration_ns);
    bool is_written = animation->encoder && put_pixels(animation, &picture, part);
    image_finish(&animation->last);
    animation->last = picture;
    return is_written;
}

void animation_finish(struct animation *animation)
{
    put_chunk(animation->out, "IEND", (struct bytes){0}, (struct bytes){0});
    image_finish(&animation->last);
    png_encoder_destroy(animation->encoder);
}
