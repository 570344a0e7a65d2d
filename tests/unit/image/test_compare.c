#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "compare.h"

enum { G = 0x808080 };

static uint32_t greys[] = {G, G, G, G, G, G, G, G, G, G, G, G};
/* Off by 3 in red at (2,0), by 10 in green at (0,1), and by 128 in blue at (3,2). */
static uint32_t spotted[] = {G, G, 0x838080, G, 0x807680, G, G, G, G, G, G, 0x818100};
static const struct image expected = {4, 3, greys}, actual = {4, 3, spotted};

static void differences_are_counted_and_boxed(void **state)
{
    (void)state;
    static const struct image_rect masks[] = {{3, 2, 1, 1}, {0, 0, 1, UINT32_MAX}};
    static const struct {
        const char *name;
        struct image_comparison how;
        struct image_difference difference;
    } cases[] = {
        {"exact", {0}, {12, 3, 128, {0, 0, 4, 3}}},
        {"just under a difference", {.color_tolerance = 2}, {12, 3, 128, {0, 0, 4, 3}}},
        {"equal to a difference", {.color_tolerance = 3}, {12, 2, 128, {0, 1, 4, 2}}},
        {"colours do not add up", {.color_tolerance = 128}, {12, 0, 128, {0}}},
        {"region", {.region = {1, 0, 2, 2}}, {4, 1, 3, {2, 0, 1, 1}}},
        {"one mask", {.masks = masks, .mask_count = 1}, {11, 2, 10, {0, 0, 3, 2}}},
        {"a mask past the edge", {.masks = masks, .mask_count = 2}, {8, 1, 3, {2, 0, 1, 1}}},
        {"a mask in a region",
         {.region = {2, 1, 2, 2}, .masks = masks, .mask_count = 1},
         {3, 0, 0, {0}}},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        print_message("%s\n", cases[i].name);
        struct image_difference found = image_compare(&expected, &actual, &cases[i].how);
        assert_memory_equal(&found, &cases[i].difference, sizeof found);
    }
}

static void the_diff_tells_four_kinds_of_pixel_apart(void **state)
{
    (void)state;
    const struct image_comparison how = {.color_tolerance = 3, .region = {0, 0, 4, 2}};
    struct image diff;
    assert_true(image_draw_diff(&diff, &expected, &actual, &how));
    uint32_t same = diff.pixels[0], ignored = diff.pixels[11];
    assert_int_equal(diff.pixels[4], DIFF_COLOR_DIFFERENT);
    assert_int_equal(diff.pixels[2], DIFF_COLOR_TOLERATED);
    assert_int_equal(same, (same & 0xFF) * 0x010101);
    assert_true((ignored & 0xFF) > ignored >> 16);
    image_finish(&diff);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(differences_are_counted_and_boxed),
        cmocka_unit_test(the_diff_tells_four_kinds_of_pixel_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
