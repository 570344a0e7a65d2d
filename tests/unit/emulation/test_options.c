/* Board names and options, and how the glass is mounted. */
#include <string.h>

#include "rig.h"

static struct board_info describe(const char *spec)
{
    struct board_info info;
    struct refusal why;
    if (!board_describe(spec, &info, &why))
        fail_msg("%s", why.text);
    return info;
}

static void a_spec_makes_the_same_board_again(void **state)
{
    (void)state;
    for (size_t i = 0; i < board_count(); i++) {
        struct board_info first = describe(board_name(i)), again = describe(first.spec);
        assert_string_equal(first.spec, again.spec);
        assert_true(board_equal(&first, &again));
    }
}

static void boards_are_equal_by_their_hardware(void **state)
{
    (void)state;
    static const struct {
        const char *a, *b;
        bool equal;
    } cases[] = {
        {"", "hd66773r", true},
        {"lph88", "hd66773r bus=spi id=1 flip=v", true},
        {"lts180", "HD66773R  Filter=BGR\tcrop=4,0,128,160 flip=h", true},
        {"hd66773r fosc=0.2MHz vci=3V", "hd66773r fosc=200k vci=3.0", true},
        {"lph88 flip=none", "lph88", false},
        {"hd66773r", "hd667p00", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct board_info a = describe(cases[i].a), b = describe(cases[i].b);
        assert_int_equal(board_equal(&a, &b), cases[i].equal);
    }
}

static void a_bad_spec_is_refused_with_its_cause(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"ili9488", "no board 'ili9488'; there are hd66773r, "},
        {"hd66773r colour=1", "no option 'colour'; it has bus, id"},
        {"hd66773r bus", "bus needs a value"},
        {"hd66773r bus=", "bus cannot be ''"},
        {"hd66773r bus=80-1", "it takes 80-16|"},
        {"hd66774 bus=80-9", "bus cannot be '80-9'"},
        {"hd66773r vci=nan", "vci cannot be 'nan'"},
        {"hd66773r vci=2,8", "vci cannot be '2,8'"},
        {"hd66773r fosc=0", "from 1000 to 100000000"},
        {"hd66773r crop=0,0,0,0", "it takes X,Y,W,H"},
        {"hd66773r crop=1,2,3", "it takes X,Y,W,H"},
        {"hd66773r crop=5,0,128,160", "past the 132x176 glass"},
        {"hd66773r rotate=45", "0|90|180|270"},
        {"hd66330t bus=spi", "no option 'bus'"},
        {"hd66300t size=500x240", "in steps of 120"},
        {"hd66300t size=360x240 wiring=interleaved", "in steps of 240"},
        {"hd66300t size=480x300", "240 or 480 high"},
        {"\x1b[2J", "no board '?[2J'"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct refusal why;
        assert_null(display_create(cases[i][0], &why));
        assert_contains(why.text, cases[i][1]);
    }
}

static void unknown_pins_and_wild_supplies_are_refused(void **state)
{
    (void)state;
    struct display *display = start("hd66774");
    struct refusal why;
    assert_false(display_set_pin(display, "SHL", true, &why));
    assert_contains(why.text, "it has RESET, SCM1, SCM2, OPOFF");
    assert_false(display_set_supply(display, "V3", 1, &why));
    assert_false(display_set_supply(display, "vci", 1e9, &why));
    assert_true(display_set_supply(display, "vci", 3, &why));
}

/* The marked pixel is at 5,3 on the glass, and so at 1,2 in the 10x20 crop. */
static void crop_flip_and_rotation_apply_in_that_order(void **state)
{
    (void)state;
    static const struct {
        const char *options;
        unsigned width, height, x, y;
    } cases[] = {
        {"", 10, 20, 1, 2},
        {"flip=h", 10, 20, 8, 2},
        {"flip=v", 10, 20, 1, 17},
        {"rotate=90", 20, 10, 17, 1},
        {"rotate=180", 10, 20, 8, 17},
        {"rotate=270", 20, 10, 2, 8},
        {"flip=h rotate=90", 20, 10, 17, 8},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("hd66773r ram=zero crop=4,1,10,20 %s", cases[i].options);
        play(UP "21=0305 22=F800");
        struct picture panel = look(VIEW_PANEL);
        assert_int_equal(panel.width, cases[i].width);
        assert_int_equal(panel.height, cases[i].height);
        assert_int_equal(pixel_of(panel, cases[i].x, cases[i].y), RED);
        assert_int_equal(pixel(VIEW_RAM, 5, 3), RED);
    }
}

static void a_long_file_name_keeps_its_end(void **state)
{
    (void)state;
    char name[1000];
    for (size_t i = 0; i < 990; i += 2)
        memcpy(name + i, "\xC3\xA9", sizeof "\xC3\xA9");
    memcpy(name + 990, "/lcd.c", sizeof "/lcd.c");
    name[0] = name[1] = 'x';

    struct display *display = start("hd66773r");
    display_set_file(display, name);
    play("7F=0000");
    const char *file = finding("unknown-register")->origin.file;
    assert_memory_equal(file, "...\xC3\xA9", 5);
    assert_string_equal(file + strlen(file) - 6, "/lcd.c");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_spec_makes_the_same_board_again),
        cmocka_unit_test(boards_are_equal_by_their_hardware),
        cmocka_unit_test(a_bad_spec_is_refused_with_its_cause),
        cmocka_unit_test(unknown_pins_and_wild_supplies_are_refused),
        cmocka_unit_test(crop_flip_and_rotation_apply_in_that_order),
        cmocka_unit_test(a_long_file_name_keeps_its_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
