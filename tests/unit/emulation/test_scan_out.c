/* From RAM to the glass, on the HD66773R. */
#include "rig.h"

/* Each case gives the RAM row that some rows of the glass show, or -1 for an undriven one. */
static void rows_reach_the_glass_as_the_scan_registers_say(void **state)
{
    (void)state;
    static const struct {
        const char *options, *traffic;
        int shown[5][2];
    } cases[] = {
        {"", "", {{0, 0}, {1, 1}, {88, 88}, {174, 174}, {175, 175}}},
        {"", "01=0215", {{0, 175}, {1, 174}, {88, 87}, {174, 1}, {175, 0}}},
        {"", "01=0415", {{0, 0}, {2, 1}, {174, 87}, {1, 88}, {175, 175}}},
        {"", "01=0615", {{175, 0}, {173, 1}, {1, 87}, {174, 88}, {0, 175}}},
        {"gates=split", "01=0415", {{0, 0}, {1, 1}, {87, 87}, {88, 88}, {175, 175}}},
        {"gates=folded", "", {{0, 0}, {1, 2}, {87, 174}, {88, 175}, {175, 1}}},
        /* The two figures of "Gate Scan Position": from G17 and from G57, each to G176. */
        {"", "01=0013 0F=0002", {{0, -1}, {15, -1}, {16, 0}, {17, 1}, {175, 159}}},
        {"", "01=000E 0F=0007", {{0, -1}, {55, -1}, {56, 0}, {57, 1}, {175, 119}}},
        {"", "01=0201 0F=0014", {{16, -1}, {15, 0}, {14, 1}, {0, 15}, {175, -1}}},
        {"", "0F=0015", {{0, -1}, {167, -1}, {168, 0}, {169, 1}, {175, 7}}},
        /* The figure of "Screen-split Drive Function": G1 to G7 and G26 to G42. */
        {"", "14=0600 15=2919 07=0137", {{6, 6}, {7, -1}, {25, 25}, {41, 41}, {42, -1}}},
        {"", "14=0600 15=2919", {{0, 0}, {6, 6}, {7, -1}, {25, -1}, {41, -1}}},
        {"", "0F=0002 01=0013 14=0A05", {{20, -1}, {21, 5}, {26, 10}, {27, -1}, {5, -1}}},
        {"", "11=000A", {{0, 0}, {1, 1}, {88, 88}, {174, 174}, {175, 175}}},
        {"", "11=000A 07=0237", {{0, 10}, {1, 11}, {165, 175}, {166, 0}, {175, 9}}},
        {"", "11=0003 14=0600 15=2919 07=0537", {{0, 0}, {6, 6}, {7, -1}, {25, 28}, {41, 44}}},
        {"", "02=0C00", {{0, 0}, {1, 1}, {2, 2}, {174, 174}, {175, 175}}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("hd66773r %s", cases[i].options);
        number_the_rows();
        play(UP "%s", cases[i].traffic);
        struct picture panel = look(VIEW_PANEL);
        for (size_t n = 0; n < COUNT_OF(cases[i].shown); n++)
            assert_int_equal(row_shown(panel, (unsigned)cases[i].shown[n][0]),
                             cases[i].shown[n][1]);
    }
}

static void colours_reach_the_glass_as_its_wiring_says(void **state)
{
    (void)state;
    static const struct {
        const char *options, *traffic;
        unsigned x;
        uint32_t colour;
    } cases[] = {
        {"", "22=F800", 0, RED},
        {"", "22=8410", 0, 0x848284},
        {"", "22=F800 01=0115", 131, RED},
        {"filter=bgr", "22=F800", 0, BLUE},
        {"filter=bgr", "05=1030 22=F800", 0, RED},
        {"", "22=F800 07=0033", 0, 0x00FFFF},
        {"glass=normally-black", "22=F800", 0, 0x00FFFF},
        {"glass=normally-black", "22=F800 07=0033", 0, RED},
        {"glass=normally-black", "22=F800 07=0023", 0, BLACK},
        {"", "22=83F0 07=003F", 0, RED | BLUE},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("hd66773r ram=zero %s", cases[i].options);
        play(UP "%s", cases[i].traffic);
        assert_int_equal(pixel(VIEW_PANEL, cases[i].x, 0), cases[i].colour);
    }
}

static void a_white_screen_comes_with_its_reason(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"07=0036", "R07h D=10"},
        {"07=0027", "R07h DTE=0"},
        {"07=0017", "R07h GON=0"},
        {"03=0000", "R03h AP=000"},
        {"03=060C", "R03h BT=110"},
        {"03=000E", "R03h SLP=1"},
        {"03=000D", "R03h STB=1"},
        {"0C=0007", "R0Ch VC=111"},
        {"0D=0504", "R0Dh PON=0"},
        {"0D=0517", "R0Dh VRH=0111"},
        {"14=0005", "R14h SS1=5 and SE1=0"},
        {"0F=0016", "R0Fh SCN=10110"},
        {"supply:VCI=0", "check VCI"},
        {"pin:RESET=0", "RESET pin is low"},
        {"off", "supplies are off"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("hd66773r ram=zero");
        play(UP);
        assert_true(status_now()->visible);
        play("%s", cases[i][0]);
        const struct status *status = status_now();
        assert_false(status->visible);
        assert_int_equal(status->blank_reason_count, 1);
        assert_contains(status->blank_reasons[0], cases[i][1]);
        assert_int_equal(pixel(VIEW_PANEL, 60, 80), WHITE);
        /* Outside the screens a dot is driven, if only to the lightest level. */
        assert_in_range(pixel(VIEW_ANALOG, 60, 80) & 0xFF, 250, 255);
    }
}

static void sleep_takes_writes_and_standby_does_not(void **state)
{
    (void)state;
    start("hd66773r ram=zero");
    play("03=0002 06=1111 22=2222 03=0001 06=3333 22=4444 00=0001 10ms 03=0000");
    assert_int_equal(register_value(0, 0x06), 0x1111);
    assert_int_equal(ram_word(0, 0), 0x2222);
    assert_int_equal(ram_word(1, 0), 0);
}

static void the_frame_rate_follows_the_formula(void **state)
{
    (void)state;
    static const struct {
        const char *fosc, *traffic;
        double hz;
    } cases[] = {
        {"176640", "", 60}, /* the worked example, which rounds this to 177 kHz */
        {"176000", "", 59.783},
        {"176000", "01=0013", 65.476},
        {"176000", "0B=000F", 30.856},
        {"176000", "0B=0100", 29.891},
        {"176000", "0B=0300", 7.473},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("hd66773r fosc=%s", cases[i].fosc);
        play("%s", cases[i].traffic);
        assert_near(status_now()->frame_rate_hz, cases[i].hz, 0.001);
    }
}

static void the_frame_cycle_register_shapes_a_line(void **state)
{
    (void)state;
    static const double non_overlap[] = {0, 4, 6, 8};
    for (unsigned code = 0; code < 4; code++) {
        start("hd66773r fosc=1MHz");
        play("0B=%04X", code << 14 | code << 12 | code << 10 | 2);
        assert_near(measure("line_ns"), 18000, 1e-6);
        assert_near(measure("gate_open_ns"), 1000 * (18 - non_overlap[code]), 1e-6);
        assert_near(measure("source_delay_ns"), 1000 * (code + 1), 1e-6);
        assert_near(measure("equalize_ns"), 1000 * code, 1e-6);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_reach_the_glass_as_the_scan_registers_say),
        cmocka_unit_test(colours_reach_the_glass_as_its_wiring_says),
        cmocka_unit_test(a_white_screen_comes_with_its_reason),
        cmocka_unit_test(sleep_takes_writes_and_standby_does_not),
        cmocka_unit_test(the_frame_rate_follows_the_formula),
        cmocka_unit_test(the_frame_cycle_register_shapes_a_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
