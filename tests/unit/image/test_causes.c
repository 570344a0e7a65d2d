/* Each picture is spoilt here step by step, by code that shares nothing with the search. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <string.h>

#include "causes.h"

enum { WIDTH = 96, HEIGHT = 128, BACKGROUND = 0x102030 };

typedef uint32_t painter(uint32_t x, uint32_t y, uint32_t seed);

static uint32_t random_at(uint32_t x, uint32_t y, uint32_t seed)
{
    uint64_t bits = (x + (uint64_t)y * 1000 + (uint64_t)seed * 1000000 + 1) * 0x2545F4914F6CDD1D;
    return (uint32_t)((bits ^ bits >> 29) * 0xBF58476D1CE4E5B9 >> 40);
}

static uint32_t word_of(uint32_t color)
{
    return (color >> 19) << 11 | (color >> 10 & 63) << 5 | (color >> 3 & 31);
}

static uint32_t color_of(uint32_t word)
{
    uint32_t red = word >> 11, green = word >> 5 & 63, blue = word & 31;
    return (red * 33 / 4) << 16 | (green * 65 / 16) << 8 | blue * 33 / 4;
}

/* ---- Pictures ---- */

static uint32_t noise(uint32_t x, uint32_t y, uint32_t seed)
{
    return random_at(x, y, seed);
}

static uint32_t ramp(uint32_t x, uint32_t y, uint32_t seed)
{
    (void)seed;
    return x > 20 && x < 30 && y > 40 && y < 46 ? 0x0000FF : (2 * x) << 16 | (3 * y / 2) << 8 | 40;
}

/* Three lines, from an alphabet of twenty. */
static uint32_t text(uint32_t x, uint32_t y, uint32_t seed)
{
    bool is_in_letter = x >= 12 && x < 78 && y >= 30 && y < 66 && x % 6 < 5 && y % 12 < 7;
    uint32_t letter = random_at(x / 6, y / 12, seed) % 20;
    return is_in_letter && random_at(x % 6, y % 12, letter) % 2 ? 0xF0A020 : BACKGROUND;
}

static uint32_t stripes(uint32_t x, uint32_t y, uint32_t seed)
{
    (void)y;
    return random_at(x / 12, 0, seed);
}

static uint32_t square(uint32_t x, uint32_t y, uint32_t seed)
{
    (void)seed;
    return x >= 10 && x < 50 && y >= 44 && y < 84 ? 0xFF0000 : 0;
}

static uint32_t plain(uint32_t x, uint32_t y, uint32_t seed)
{
    (void)x, (void)y;
    return seed;
}

static struct image paint(painter *color_at, uint32_t seed, uint32_t width, uint32_t height)
{
    struct image image;
    assert_true(image_init(&image, width, height));
    for (uint32_t i = 0; i < width * height; i++)
        image.pixels[i] = color_at(i % width, i / width, seed);
    return image;
}

/* ---- Spoiling them ---- */

static void round_to_rgb565(struct image *image)
{
    for (uint32_t i = 0; i < image->width * image->height; i++)
        image->pixels[i] = color_of(word_of(image->pixels[i]));
}

static void turn_clockwise(struct image *image)
{
    struct image turned = paint(plain, 0, image->height, image->width);
    for (uint32_t y = 0; y < image->height; y++)
        for (uint32_t x = 0; x < image->width; x++)
            turned.pixels[x * turned.width + turned.width - 1 - y] =
                image->pixels[y * image->width + x];
    image_finish(image);
    *image = turned;
}

/* What does not wrap leaves noise, as unwritten RAM would. */
static void move(struct image *image, const struct distortion *how)
{
    int width = (int)image->width, height = (int)image->height;
    struct image moved = paint(noise, 99, image->width, image->height);
    for (int i = 0; i < width * height; i++) {
        int x = (how->causes & CAUSE_MIRRORED_H ? width - 1 - i % width : i % width) + how->shift.x;
        int y =
            (how->causes & CAUSE_MIRRORED_V ? height - 1 - i / width : i / width) + how->shift.y;
        if (how->wraps || (x >= 0 && x < width && y >= 0 && y < height))
            moved.pixels[(y + height) % height * width + (x + width) % width] = image->pixels[i];
    }
    image_finish(image);
    *image = moved;
}

static uint32_t spoil_color(uint32_t color, const struct distortion *how)
{
    uint32_t word = word_of(color), swapped = (word & 31) << 11 | (word & 0x7E0) | word >> 11;
    if (how->red_blue_first)
        word = swapped;
    if (how->causes & CAUSE_BYTES_SWAPPED)
        word = word % 256 * 256 + word / 256;
    if (how->causes & CAUSE_RED_BLUE_SWAPPED && !how->red_blue_first)
        word = (word & 31) << 11 | (word & 0x7E0) | word >> 11;
    return color_of(how->causes & CAUSE_NEGATIVE ? 0xFFFF - word : word);
}

static void spoil(struct image *image, const struct distortion *how)
{
    for (uint32_t i = 0; i < image->width * image->height; i++)
        image->pixels[i] = spoil_color(image->pixels[i], how);
    unsigned turns = how->causes & CAUSE_TURNED_90    ? 1
                     : how->causes & CAUSE_TURNED_180 ? 2
                     : how->causes & CAUSE_TURNED_270 ? 3
                                                      : 0;
    while (turns--)
        turn_clockwise(image);
    move(image, how);
}

static void draw_clock(struct image *image)
{
    for (uint32_t y = 1; y < 11; y++)
        for (uint32_t x = image->width - 26; x < image->width - 1; x++)
            image->pixels[y * image->width + x] = random_at(x, y, 7) % 2 ? 0xFFFFFF : 0;
}

/* Takes the pictures. */
static struct image_explanation explain(struct image golden, struct image screen,
                                        struct image_comparison how)
{
    struct image_explanation found;
    assert_true(image_explain(&found, &golden, &screen, &how));
    image_finish(&golden);
    image_finish(&screen);
    return found;
}

static void expect_to_find(painter *picture, const struct distortion *how, bool has_clock)
{
    struct image golden = paint(picture, 1, WIDTH, HEIGHT),
                 screen = paint(picture, 1, WIDTH, HEIGHT);
    if (!(how->causes & CAUSE_ROUNDING))
        round_to_rgb565(&golden);
    spoil(&screen, how);
    if (has_clock)
        draw_clock(&screen);

    struct image_explanation found = explain(golden, screen, (struct image_comparison){0});
    if (found.distortion.causes != how->causes || found.distortion.shift.x != how->shift.x ||
        found.distortion.shift.y != how->shift.y || (found.other_pixels && !has_clock))
        fail_msg("wanted %#x by %d,%d, %s clock; found %#x by %d,%d, and %u pixels", how->causes,
                 how->shift.x, how->shift.y, has_clock ? "with a" : "with no",
                 found.distortion.causes, found.distortion.shift.x, found.distortion.shift.y,
                 found.other_pixels);
}

/* ---- Tests ---- */

static void causes_are_found_singly_and_together(void **state)
{
    (void)state;
    enum { H = CAUSE_MIRRORED_H, V = CAUSE_MIRRORED_V, SHIFTED = CAUSE_SHIFTED };
    enum { RED_BLUE = CAUSE_RED_BLUE_SWAPPED, BYTES = CAUSE_BYTES_SWAPPED };
    static const struct distortion cases[] = {
        {.causes = 0},
        {.causes = H},
        {.causes = V},
        {.causes = CAUSE_TURNED_90},
        {.causes = CAUSE_TURNED_180},
        {.causes = CAUSE_TURNED_270},
        {.causes = CAUSE_TURNED_90 | H},
        {.causes = CAUSE_TURNED_90 | V},
        {.causes = RED_BLUE},
        {.causes = CAUSE_NEGATIVE},
        {.causes = BYTES},
        {.causes = CAUSE_ROUNDING},
        {.causes = BYTES | RED_BLUE},
        {.causes = BYTES | RED_BLUE, .red_blue_first = true},
        {.causes = SHIFTED, .shift = {0, 16}, .wraps = true},
        {.causes = SHIFTED, .shift = {-40, 3}, .wraps = true},
        {.causes = SHIFTED, .shift = {0, 16}},
        {.causes = SHIFTED, .shift = {2, 1}},
        {.causes = SHIFTED, .shift = {-1, 0}},
        {.causes = SHIFTED, .shift = {26, -20}},
        {.causes = H | RED_BLUE | CAUSE_NEGATIVE},
        {.causes = V | SHIFTED | CAUSE_ROUNDING, .shift = {0, -24}},
        {.causes = CAUSE_TURNED_270 | SHIFTED | BYTES | CAUSE_NEGATIVE | CAUSE_ROUNDING,
         .shift = {5, 9}},
    };
    painter *const pictures[] = {noise, ramp, text};
    for (size_t picture = 0; picture < sizeof pictures / sizeof *pictures; picture++) {
        print_message("picture %zu\n", picture);
        for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
            expect_to_find(pictures[picture], &cases[i], false);
            expect_to_find(pictures[picture], &cases[i], true);
        }
    }
}

static void what_does_not_show_is_not_named(void **state)
{
    (void)state;
    struct image golden = paint(stripes, 1, WIDTH, HEIGHT),
                 screen = paint(stripes, 1, WIDTH, HEIGHT);
    round_to_rgb565(&golden);
    spoil(&screen, &(struct distortion){CAUSE_MIRRORED_V, {5, 30}, .wraps = true});
    draw_clock(&screen);
    struct distortion found = explain(golden, screen, (struct image_comparison){0}).distortion;
    assert_int_equal(found.causes, CAUSE_SHIFTED);
    assert_int_equal(found.shift.x, 5);
    assert_int_equal(found.shift.y, 0);
}

/* Mirrored and shifted back, the square is where it was and the clock is out of sight. */
static void a_clock_is_not_explained_away(void **state)
{
    (void)state;
    static const unsigned causes[] = {0, CAUSE_NEGATIVE, CAUSE_MIRRORED_H};
    for (size_t i = 0; i < sizeof causes / sizeof *causes; i++) {
        struct image golden = paint(square, 0, WIDTH, HEIGHT),
                     screen = paint(square, 0, WIDTH, HEIGHT);
        draw_clock(&golden);
        spoil(&screen, &(struct distortion){.causes = causes[i]});
        assert_int_equal(explain(golden, screen, (struct image_comparison){0}).distortion.causes,
                         causes[i]);
    }
}

static void unrelated_and_plain_pictures_have_no_cause(void **state)
{
    (void)state;
    static const struct {
        painter *paint;
        uint32_t seed;
    } pictures[] = {{noise, 1},          {noise, 2},
                    {ramp, 0},           {text, 1},
                    {text, 2},           {text, 3},
                    {stripes, 1},        {stripes, 2},
                    {plain, 0xFFFFFF},   {plain, 0xFF0000},
                    {plain, 0},          {plain, 0x0000FF},
                    {plain, BACKGROUND}, {plain, BACKGROUND ^ 0xFFFFFF}};
    enum { COUNT = sizeof pictures / sizeof *pictures };
    for (size_t i = 0; i < COUNT; i++) {
        for (size_t j = 0; j < COUNT; j++) {
            struct image golden = paint(pictures[i].paint, pictures[i].seed, WIDTH, WIDTH);
            struct image screen = paint(pictures[j].paint, pictures[j].seed, WIDTH, WIDTH);
            unsigned causes =
                explain(golden, screen, (struct image_comparison){0}).distortion.causes;
            if (causes)
                fail_msg("picture %zu became %zu by %#x", i, j, causes);
        }
    }
}

static void only_what_is_compared_is_explained(void **state)
{
    (void)state;
    static const struct image_rect lower_half = {0, HEIGHT / 2, WIDTH, HEIGHT / 2};
    static const struct {
        struct image_comparison how;
        unsigned causes;
    } cases[] = {
        {{0}, 0},
        {{.masks = &lower_half, .mask_count = 1}, CAUSE_MIRRORED_H | CAUSE_ROUNDING},
        {{.region = {0, 0, 40, 40}}, CAUSE_MIRRORED_H | CAUSE_ROUNDING},
        {{.region = {0, 0, 40, 40}, .color_tolerance = 7}, CAUSE_MIRRORED_H},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct image golden = paint(noise, 1, WIDTH, HEIGHT),
                     screen = paint(noise, 1, WIDTH, HEIGHT);
        spoil(&screen, &(struct distortion){.causes = CAUSE_MIRRORED_H});
        memset(screen.pixels + WIDTH * HEIGHT / 2, 0, WIDTH * HEIGHT / 2 * sizeof *screen.pixels);
        assert_int_equal(explain(golden, screen, cases[i].how).distortion.causes, cases[i].causes);
    }
}

static void the_smallest_pictures_are_safe(void **state)
{
    (void)state;
    for (uint32_t side = 1; side < 16; side++) {
        struct image golden = paint(noise, 1, side, 2), screen = paint(noise, 1, side, 2);
        round_to_rgb565(&golden);
        spoil(&screen, &(struct distortion){.causes = CAUSE_MIRRORED_V});
        assert_int_equal(explain(golden, screen, (struct image_comparison){0}).distortion.causes,
                         CAUSE_MIRRORED_V);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(causes_are_found_singly_and_together),
        cmocka_unit_test(what_does_not_show_is_not_named),
        cmocka_unit_test(a_clock_is_not_explained_away),
        cmocka_unit_test(unrelated_and_plain_pictures_have_no_cause),
        cmocka_unit_test(only_what_is_compared_is_explained),
        cmocka_unit_test(the_smallest_pictures_are_safe),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
