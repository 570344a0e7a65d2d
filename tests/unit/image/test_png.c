/* The encoder, read back by libpng's own high-level reader; the decoder's refusals; scaling. */
#include <png.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "image.h"

static int create_encoder(void **state)
{
    *state = png_encoder_create();
    return *state ? 0 : -1;
}

static int destroy_encoder(void **state)
{
    png_encoder_destroy(*state);
    return 0;
}

/* Every colour occurs, if there is room, and about half of the rows repeat the one above. */
static struct image make_picture(uint32_t width, uint32_t height, uint32_t colors)
{
    struct image image;
    assert_true(image_init(&image, width, height));
    uint32_t random = width * 31 + colors;
    for (uint32_t i = 0; i < width * height; i++) {
        random = random * 1664525 + 1013904223;
        uint32_t index = i < colors ? i : (random >> 8) % colors;
        bool repeats = i >= colors && i / width % 2 == 1 && random >> 27 != 0;
        image.pixels[i] = repeats ? image.pixels[i - width] : index * 0x9E3779 & 0xFFFFFF;
    }
    return image;
}

static void assert_libpng_reads(const uint8_t *png, size_t size, const struct image *image)
{
    png_image read = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_memory(&read, png, size));
    assert_int_equal(read.width, image->width);
    assert_int_equal(read.height, image->height);
    read.format = PNG_FORMAT_RGB;
    uint8_t *rgb = test_malloc(PNG_IMAGE_SIZE(read));
    assert_true(png_image_finish_read(&read, NULL, rgb, 0, NULL));
    assert_int_equal(read.warning_or_error, 0);
    for (size_t i = 0; i < (size_t)image->width * image->height; i++)
        assert_int_equal(rgb[3 * i] << 16 | rgb[3 * i + 1] << 8 | rgb[3 * i + 2], image->pixels[i]);
    test_free(rgb);
}

static void assert_round_trip(struct png_encoder *encoder, struct image image)
{
    const uint8_t *png;
    size_t size;
    assert_true(png_encode(encoder, &image, &png, &size));
    assert_libpng_reads(png, size, &image);

    struct image decoded;
    assert_true(image_decode_png(&decoded, png, size, &(struct image_error){0}));
    assert_memory_equal(decoded.pixels, image.pixels,
                        sizeof(uint32_t) * image.width * image.height);
    image_finish(&decoded);
    image_finish(&image);
}

static void every_width_and_depth_survives(void **state)
{
    static const uint32_t color_counts[] = {1, 2, 4, 5, 16, 17, 256, 257, 100000};
    for (size_t i = 0; i < sizeof color_counts / sizeof *color_counts; i++) {
        for (uint32_t width = 1; width <= 35; width++)
            assert_round_trip(*state, make_picture(width, 1 + 600 / width, color_counts[i]));
        assert_round_trip(*state, make_picture(300, 1, color_counts[i]));
        assert_round_trip(*state, make_picture(132, 176, color_counts[i]));
    }
    assert_round_trip(*state, make_picture(1, 1, 1));
    assert_round_trip(*state, make_picture(IMAGE_MAX_SIDE, 2, 100000));
}

static void a_colour_too_many_in_the_last_pixel_is_kept(void **state)
{
    struct image image = make_picture(33, 33, 256);
    image.pixels[33 * 33 - 1] = 0x123456;
    assert_round_trip(*state, image);
}

static void few_colours_get_a_palette(void **state)
{
    enum { DEPTH_AT = 24, TYPE_AT = 25 };
    static const struct {
        uint32_t colors;
        uint8_t depth, type;
    } cases[] = {{4, 2, PNG_COLOR_TYPE_PALETTE},
                 {16, 4, PNG_COLOR_TYPE_PALETTE},
                 {256, 8, PNG_COLOR_TYPE_PALETTE},
                 {257, 8, PNG_COLOR_TYPE_RGB}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct image image = make_picture(40, 40, cases[i].colors);
        const uint8_t *png;
        size_t size;
        assert_true(png_encode(*state, &image, &png, &size));
        assert_int_equal(png[DEPTH_AT], cases[i].depth);
        assert_int_equal(png[TYPE_AT], cases[i].type);
        image_finish(&image);
    }
}

static void assert_refused(const uint8_t *bytes, size_t size, const char *reason)
{
    struct image image;
    struct image_error error;
    assert_false(image_decode_png(&image, bytes, size, &error));
    assert_null(image.pixels);
    if (!strstr(error.text, reason))
        fail_msg("'%s' does not say '%s'", error.text, reason);
}

static void every_truncation_and_every_damaged_byte_is_refused(void **state)
{
    enum { SIGNATURE_BYTES = 8 };
    struct image image = make_picture(12, 12, 20);
    const uint8_t *png;
    size_t size;
    assert_true(png_encode(*state, &image, &png, &size));
    uint8_t *copy = memcpy(test_malloc(size), png, size);
    for (size_t at = 0; at < size; at++) {
        assert_refused(png, at, at < SIGNATURE_BYTES ? "not a PNG" : "truncated");
        copy[at] ^= 0x10;
        assert_refused(copy, size, "");
        copy[at] ^= 0x10;
    }
    test_free(copy);
    image_finish(&image);
}

static void scaling_repeats_pixels(void **state)
{
    (void)state;
    struct image scaled, image = {2, 2, (uint32_t[]){1, 2, 3, 4}};
    static const uint32_t expected[] = {1, 1, 2, 2, 1, 1, 2, 2, 3, 3, 4, 4, 3, 3, 4, 4};
    struct image_error error;
    assert_true(image_scale(&scaled, &image, 2, &error));
    assert_int_equal(scaled.width, 4);
    assert_int_equal(scaled.height, 4);
    assert_memory_equal(scaled.pixels, expected, sizeof expected);
    image_finish(&scaled);

    assert_false(image_scale(&scaled, &image, 0, &error));
    /* In 32 bits, twice this factor would be 2. */
    assert_false(image_scale(&scaled, &image, 0x80000001, &error));
    assert_non_null(strstr(error.text, "too large"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_width_and_depth_survives),
        cmocka_unit_test(a_colour_too_many_in_the_last_pixel_is_kept),
        cmocka_unit_test(few_colours_get_a_palette),
        cmocka_unit_test(every_truncation_and_every_damaged_byte_is_refused),
        cmocka_unit_test(scaling_repeats_pixels),
    };
    return cmocka_run_group_tests(tests, create_encoder, destroy_encoder);
}
