/* The address counter, the window, the graphics operations and high-speed writes. */
#include "rig.h"

/* Six words into the window of columns 10h to 12h and rows 20h to 21h, from the corner where each
 * entry mode starts. `order` is what the window then holds, in reading order. */
static void the_counter_travels_as_the_entry_mode_says(void **state)
{
    (void)state;
    static const struct {
        uint16_t entry_mode, address, order[6];
    } cases[] = {
        {0x0030, 0x2010, {1, 2, 3, 4, 5, 6}}, {0x0020, 0x2012, {3, 2, 1, 6, 5, 4}},
        {0x0010, 0x2110, {4, 5, 6, 1, 2, 3}}, {0x0000, 0x2112, {6, 5, 4, 3, 2, 1}},
        {0x0038, 0x2010, {1, 3, 5, 2, 4, 6}}, {0x0028, 0x2012, {5, 3, 1, 6, 4, 2}},
        {0x0018, 0x2110, {2, 4, 6, 1, 3, 5}}, {0x0008, 0x2112, {6, 4, 2, 5, 3, 1}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("hd66773r");
        play("21=%04X 16=1210 17=2120 05=%04X 22=0001 data:2 data:3 data:4 data:5 data:6",
             cases[i].address, cases[i].entry_mode);
        for (unsigned n = 0; n < 6; n++)
            assert_int_equal(ram_word(0x10 + n % 3, 0x20 + n / 3), cases[i].order[n]);
        assert_int_equal(register_value(0, 0x21), cases[i].address);
        assert_no_findings();
    }
}

static void words_outside_the_window_are_dropped(void **state)
{
    (void)state;
    start("hd66773r ram=zero");
    play("16=1210 21=000E index:22 fill:FFFF*3");
    assert_int_equal(ram_word(0x0F, 0), 0);
    assert_int_equal(ram_word(0x10, 0), 0xFFFF);
    assert_int_equal(finding("write-outside-window")->count, 2);
}

/* The examples of "Graphics Operation Processing", where their figures can still be read. RAM
 * starts with `base` in the first two places that the counter visits. */
static void the_eight_modes_follow_the_worked_examples(void **state)
{
    (void)state;
    static const struct {
        uint16_t entry_mode, mask, compare, base[2], written[2], result[2];
    } cases[] = {
        {0x0030, 0x07FF, 0, {0x0123, 0xFFFF}, {0x9943, 0xC30C}, {0x9923, 0xC7FF}},
        {0x0038, 0x07FF, 0, {0x0123, 0xFFFF}, {0x9943, 0xC30C}, {0x9923, 0xC7FF}},
        {0x0036, 0, 0x2860, {0x1111, 0x2222}, {0x2860, 0x0F00}, {0x2860, 0x2222}},
        {0x003F, 0, 0x2860, {0x1111, 0x2222}, {0x999F, 0x2860}, {0x999F, 0x2222}},
        {0x0031, 0, 0, {0x9940, 0x0F00}, {0xBC60, 0xC380}, {0xBD60, 0xCF80}},
        {0x0039, 0xFFE0, 0, {0x8951, 0x0F00}, {0xBC6C, 0xC39E}, {0x895D, 0x0F1E}},
        {0x0032, 0, 0, {0x9940, 0x0F00}, {0xBC60, 0xC380}, {0x9840, 0x0300}},
        {0x0033, 0, 0, {0x9940, 0x0F00}, {0xBC60, 0xC380}, {0x2520, 0xCC80}},
        {0x0034, 0, 0x2860, {0x2860, 0x0F00}, {0xBC60, 0xC380}, {0xBC60, 0x0F00}},
        {0x003D, 0, 0x2860, {0x995F, 0x2860}, {0xBC60, 0xC380}, {0xBC60, 0x2860}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        unsigned vertical = cases[i].entry_mode >> 3 & 1;
        start("hd66773r");
        play("05=%04X 22=%04X data:%X", cases[i].entry_mode & ~7, cases[i].base[0],
             cases[i].base[1]);
        play("05=%04X 20=%04X 06=%04X 21=0000 index:22 read data:%X read data:%X",
             cases[i].entry_mode, cases[i].mask, cases[i].compare, cases[i].written[0],
             cases[i].written[1]);
        assert_int_equal(ram_word(0, 0), cases[i].result[0]);
        assert_int_equal(ram_word(!vertical, vertical), cases[i].result[1]);
        assert_no_findings();
    }
}

static void logic_works_on_the_latch_even_when_it_is_stale(void **state)
{
    (void)state;
    start("hd66773r");
    play("22=00F0 data:0F00 05=0031 21=0000 index:22 read data:0001 data:0002");
    assert_int_equal(ram_word(1, 0), 0x00F2);
}

static void bgr_swaps_the_word_the_mask_and_the_comparison_on_the_way_in(void **state)
{
    (void)state;
    start("hd66773r ram=zero");
    play("05=1030 22=F800 20=F800 22=FFFF 20=0000 05=1036 06=F800 22=F800 data:001F 05=0030");
    assert_int_equal(ram_word(0, 0), 0x001F);
    assert_int_equal(ram_word(1, 0), 0xFFE0);
    assert_int_equal(ram_word(2, 0), 0x001F);
    assert_int_equal(ram_word(3, 0), 0x0000);
}

static void the_wide_buses_have_no_mask_and_no_operations(void **state)
{
    (void)state;
    static const char *const buses[] = {"80-9", "68-18"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        start("hd66773r ram=zero bus=%s", buses[i]);
        play("20=07FF 22=1234 20=0000 05=0032 22=5678 05=0036 22=9ABC");
        assert_int_equal(ram_word(0, 0), 0x1234);
        assert_int_equal(ram_word(1, 0), 0x5678);
        assert_int_equal(ram_word(2, 0), 0x9ABC);
    }
}

/* Two dummy words, 31 real ones and three dummies, for 153 rows (the datasheet counts 152). */
static void high_speed_writes_fill_the_worked_example_s_window(void **state)
{
    (void)state;
    start("hd66773r ram=zero");
    play("16=3012 17=A008 05=0230 21=0810 index:22");
    for (unsigned y = 0x08; y <= 0xA0; y++)
        play("fill:DEAD*2 fill:%X*31 fill:DEAD*3", y);
    play("index:00");

    struct picture ram = look(VIEW_RAM);
    for (unsigned y = 0; y < ram.height; y++)
        for (unsigned x = 0; x < ram.width; x++)
            assert_int_equal(as_rgb565(pixel_of(ram, x, y)),
                             x >= 0x12 && x <= 0x30 && y >= 0x08 && y <= 0xA0 ? y : 0);
    assert_int_equal(register_value(0, 0x21), 0x0810);
    assert_no_findings();
}

static void high_speed_words_land_four_at_a_time(void **state)
{
    (void)state;
    start("hd66773r ram=zero");
    play("20=00FF 05=1220 21=0007 22=F801 data:2 data:3");
    assert_int_equal(ram_word(7, 0), 0);
    play("data:FFFF");
    assert_int_equal(ram_word(7, 0), 0x001F);
    assert_int_equal(ram_word(4, 0), 0x071F);

    play("fill:FFFF*3 index:22");
    assert_int_equal(ram_word(3, 0), 0);
    assert_int_equal(register_value(0, 0x21), 0x0003);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_counter_travels_as_the_entry_mode_says),
        cmocka_unit_test(words_outside_the_window_are_dropped),
        cmocka_unit_test(the_eight_modes_follow_the_worked_examples),
        cmocka_unit_test(logic_works_on_the_latch_even_when_it_is_stale),
        cmocka_unit_test(bgr_swaps_the_word_the_mask_and_the_comparison_on_the_way_in),
        cmocka_unit_test(the_wide_buses_have_no_mask_and_no_operations),
        cmocka_unit_test(high_speed_writes_fill_the_worked_example_s_window),
        cmocka_unit_test(high_speed_words_land_four_at_a_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
