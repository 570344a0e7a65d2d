/* From a DCS chip's bus to its glass: addresses, formats, the scan, the rails and the analog view.
 */
#include "rig.h"

#define FIRST_TWO "cmd:2CF80007E0 "

static void madctl_steers_writes(void **state)
{
    (void)state;
    /* Where the first two pixels land, by the ILI9341's section 9.3. */
    static const unsigned cases[][5] = {
        {0x00, 0, 0, 1, 0},         {0x40, 239, 0, 238, 0},     {0x80, 0, 319, 1, 319},
        {0xC0, 239, 319, 238, 319}, {0x20, 0, 0, 0, 1},         {0x60, 239, 0, 239, 1},
        {0xA0, 0, 319, 0, 318},     {0xE0, 239, 319, 239, 318},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("ili9341");
        play("cmd:3A55 cmd:36%02X " FIRST_TWO "cmd:3600", cases[i][0]);
        assert_int_equal(pixel(VIEW_RAM, cases[i][1], cases[i][2]), RED);
        assert_int_equal(pixel(VIEW_RAM, cases[i][3], cases[i][4]), GREEN);
    }
}

static void settings_reach_the_glass(void **state)
{
    (void)state;
    static const struct {
        const char *board, *traffic;
        unsigned x, y;
        uint32_t colour;
    } cases[] = {
        {"ili9341", UP_ILI9341 FIRST_TWO, 0, 0, RED},
        {"ili9341", AWAKE FIRST_TWO, 239, 0, BLUE},
        /* BGR changes what is already there. */
        {"ili9341", UP_ILI9341 FIRST_TWO "cmd:3640", 0, 0, BLUE},
        {"ili9341", UP_ILI9341 FIRST_TWO "cmd:21", 0, 0, 0x00FFFF},
        {"ili9341", UP_ILI9341 FIRST_TWO "cmd:21 cmd:B60A02", 0, 0, RED},
        {"ili9341", UP_ILI9341 FIRST_TWO "cmd:B60AC2", 0, 319, RED},
        {"ili9341", UP_ILI9341 FIRST_TWO "cmd:B60AA2", 239, 0, RED},
        {"ili9341", UP_ILI9341 "cmd:2B00A000A0 " FIRST_TWO "cmd:B60A92", 0, 1, RED},
        {"ili9341", UP_ILI9341 "cmd:B60A821D", 0, 239, BLACK},
        {"ili9341", UP_ILI9341 "cmd:B60A821D", 0, 240, WHITE},
        {"ili9341", AWAKE "cmd:F649 " FIRST_TWO, 0, 0, RED},
        {"ili9341", AWAKE "cmd:F6A9 " FIRST_TWO, 239, 318, GREEN},
        {"ili9341", UP_ILI9341 FIRST_TWO "cmd:28", 0, 0, WHITE},
        {"ili9341", UP_ILI9341 FIRST_TWO "cmd:10", 0, 0, WHITE},
        {"ili9341", UP_ILI9341 FIRST_TWO "cmd:10 cmd:11", 0, 0, RED},
        {"st7789", AWAKE FIRST_TWO, 0, 0, 0x00FFFF},
        {"st7789", "cmd:3A55 " FIRST_TWO UP_ST7789, 0, 0, RED},
        {"st7789", UP_ST7789 FIRST_TWO "cmd:28", 0, 0, BLACK},
        {"st7789", UP_ST7789 "cmd:C00C " FIRST_TWO, 0, 0, BLUE},
        {"st7789", UP_ST7789 "cmd:C00C cmd:3608 " FIRST_TWO, 0, 0, RED},
        {"st7789", UP_ST7789 "cmd:C064 " FIRST_TWO, 239, 319, RED},
        {"st7789", AWAKE "cmd:C03F " FIRST_TWO, 0, 318, GREEN},
        {"st7789", UP_ST7789 "cmd:C02D cmd:E4270011 " FIRST_TWO, 0, 0, RED},
        {"st7789", UP_ST7789 "cmd:E41D0A10 " FIRST_TWO, 0, 80, RED},
        /* Formats. Each widens from its own bits. */
        {"st7735", AWAKE "cmd:2C8410", 0, 0, 0x848284},
        {"st7735", AWAKE "cmd:3A06 cmd:2C8007FF", 0, 0, 0x8204FF},
        {"st7735", AWAKE "cmd:3A03 cmd:2C18FA5C", 0, 0, 0x1188FF},
        {"st7735", AWAKE "cmd:3A03 cmd:2C18FA5C", 1, 0, 0xAA55CC},
        {"st7735", AWAKE "cmd:2C7C10 cmd:39", 0, 0, 0x00FFFF},
        {"st7789", UP_ST7789 "cmd:B000F8 cmd:2C00F8", 0, 0, RED},
        {"ili9341 bus=80-8", UP_ILI9341 "cmd:F6010020 cmd:2C00F8", 0, 0, RED},
        {"ili9341", UP_ILI9341 "cmd:F6010020 cmd:2CF800", 0, 0, RED},
        {"st7789", UP_ST7789 "cmd:3A67 cmd:2C8007FF", 0, 0, 0x8204FF},
        /* Two strobes for a pixel, by MDT: red is 100001, green 000011 and blue 110001. */
        {"ili9341 bus=80-16", UP_ILI9341 "cmd:3A66 cmd:F60101 cmd:2C fill:0*2 bus1:840C bus1:C400",
         1, 0, 0x860CC7},
        {"st7789 bus=80-16", UP_ST7789 "cmd:3A66 cmd:B000F2 cmd:2C bus1:843C bus1:4000", 0, 0,
         0x860CC7},
        {"st7789 bus=80-16", UP_ST7789 "cmd:3A66 cmd:B000F3 cmd:2C bus1:0002 bus1:10F1", 0, 0,
         0x860CC7},
        {"st7789", UP_ST7789 "cmd:3A66 cmd:B000F3 cmd:2C840CC4", 0, 0, 0x860CC7},
        /* The colour table acts on later writes of 12 and 16 bits, until the pin resets it. */
        {"ili9341", UP_ILI9341 "cmd:2D3F cmd:2C fill:001F*9", 8, 0, 0xFF00FF},
        {"ili9341", UP_ILI9341 "cmd:2C001F cmd:2D3F", 0, 0, BLUE},
        {"ili9341", UP_ILI9341 "cmd:2D3F cmd:3A66 cmd:2C0000FC", 0, 0, BLUE},
        {"ili9341", "cmd:2D3F cmd:01 " UP_ILI9341 "cmd:2C001F", 0, 0, 0xFF00FF},
        {"ili9341", "cmd:2D3F reset " UP_ILI9341 "cmd:2C001F", 0, 0, BLUE},
        {"st7735", AWAKE "cmd:2D fill:0*16 fill:2020*32 fill:1010*16 cmd:2CFFFF", 0, 0, 0x008241},
        {"st7735", AWAKE "cmd:3A03 cmd:2D003F cmd:2C1000", 0, 0, RED},
        {"st7735", AWAKE "cmd:2D fill:3E3E*16 cmd:2CF800", 0, 0, RED},
        /* Windows. */
        {"st7735", AWAKE "cmd:2A00050005 cmd:2B00070008 " FIRST_TWO, 5, 8, GREEN},
        {"st7735", AWAKE "cmd:2A00050005 cmd:2B00070007 " FIRST_TWO, 5, 7, GREEN},
        {"ili9341", UP_ILI9341 "cmd:F600 cmd:2A00050005 cmd:2B00070007 " FIRST_TWO, 5, 7, RED},
        {"st7735", AWAKE "cmd:2A007F0080 " FIRST_TWO "bytes:001F", 127, 1, BLUE},
        {"st7789", UP_ST7789 FIRST_TWO "cmd:00 cmd:3C001F", 2, 0, BLUE},
        {"st7789", UP_ST7789 FIRST_TWO "cmd:2C001F", 0, 0, BLUE},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("%s ram=zero", cases[i].board);
        play("%s", cases[i].traffic);
        if (pixel(VIEW_PANEL, cases[i].x, cases[i].y) != cases[i].colour)
            fail_msg("%s: %06X", cases[i].traffic, pixel(VIEW_PANEL, cases[i].x, cases[i].y));
    }
}

/* The offsets and settings that Adafruit's and TFT_eSPI's drivers have for each module. */
static void each_module_shows_a_full_screen_from_its_corner(void **state)
{
    (void)state;
    static const struct {
        const char *board, *set_up;
        unsigned left, top, width, height;
    } cases[] = {
        {"ili9341", "cmd:3648", 0, 0, 240, 320},
        {"ili9341 rotate=270", "cmd:3628", 0, 0, 320, 240},
        {"st7789", "cmd:21", 0, 0, 240, 320},
        {"st7789-240x240", "cmd:21", 0, 0, 240, 240},
        {"st7789-240x240 rotate=180", "cmd:21 cmd:36C0", 0, 80, 240, 240},
        {"st7789-135x240", "cmd:21", 52, 40, 135, 240},
        {"st7789-135x240 rotate=270", "cmd:21 cmd:3660", 40, 53, 240, 135},
        {"st7789-135x240 rotate=180", "cmd:21 cmd:36C0", 53, 40, 135, 240},
        {"st7789-135x240 rotate=90", "cmd:21 cmd:36A0", 40, 52, 240, 135},
        {"st7789-170x320", "cmd:21", 35, 0, 170, 320},
        {"st7789-240x280", "cmd:21", 0, 20, 240, 280},
        {"st7735", "", 0, 0, 128, 160},
        {"st7735-red", "cmd:3608", 0, 0, 128, 160},
        {"st7735-green", "cmd:3608", 2, 1, 128, 160},
        {"st7735-128x128 rotate=180", "cmd:36C8", 2, 3, 128, 128},
        {"st7735-80x160", "", 24, 0, 80, 160},
        {"st7735-80x160-ips", "cmd:21 cmd:3608", 26, 1, 80, 160},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        unsigned width = cases[i].width, height = cases[i].height;
        start("%s", cases[i].board);
        play(AWAKE "%s cmd:2A%04X%04X cmd:2B%04X%04X " FIRST_TWO "fill:001F*%u screenshot",
             cases[i].set_up, cases[i].left, cases[i].left + width - 1, cases[i].top,
             cases[i].top + height - 1, width * height - 2);
        struct picture panel = look(VIEW_PANEL);
        assert_int_equal(panel.width, width);
        assert_int_equal(panel.height, height);
        for (size_t at = 0; at < width * height; at++)
            assert_int_equal(panel.pixels[at], at == 0 ? RED : at == 1 ? GREEN : BLUE);
        assert_no_findings();
    }
}

static void scrolling_and_partial_areas_choose_the_rows(void **state)
{
    (void)state;
    static const struct {
        const char *traffic;
        int rows[5]; /* at 0, 2, 3, 317 and 319; -1 for none */
    } cases[] = {
        {"", {0, 2, 3, 317, 319}},
        /* The examples of the ILI9341's sections 8.2.30 and 9.2.2. */
        {"cmd:370003", {3, 5, 6, 0, 2}},
        {"cmd:3658 cmd:370003", {317, 319, 0, 314, 316}},
        {"cmd:330002013E0000 cmd:370003", {0, 3, 4, 318, 2}},
        {"cmd:330002013C0002 cmd:370003", {0, 3, 4, 2, 319}},
        {"cmd:370003 cmd:13", {0, 2, 3, 317, 319}},
        {"cmd:3000020003", {0, 2, 3, 317, 319}},
        {"cmd:3000020003 cmd:12 cmd:370003", {-1, 2, 3, -1, -1}},
        {"cmd:30013E0002 cmd:12", {0, 2, -1, -1, 319}},
        {"cmd:3658 cmd:3000000001 cmd:12", {-1, -1, -1, -1, 319}},
    };
    static const unsigned lines[] = {0, 2, 3, 317, 319};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct display *display = start("ili9341");
        play(UP_ILI9341 "cmd:2C");
        for (uint16_t row = 0; row < 320; row++)
            display_fill(display, row, 240);
        play("%s", cases[i].traffic);
        for (size_t n = 0; n < COUNT_OF(lines); n++)
            assert_int_equal(row_shown(look(VIEW_PANEL), lines[n]), cases[i].rows[n]);
    }
}

static void frame_rates_are_the_datasheets(void **state)
{
    (void)state;
    static const struct {
        const char *board, *traffic;
        double hz;
    } cases[] = {
        {"ili9341", "", 70},
        {"ili9341", "cmd:B10010", 119},
        {"ili9341", "cmd:B10118", 79 / 2.0},
        {"ili9341", "cmd:B2001F cmd:39", 61},
        {"ili9341", "cmd:B30013 cmd:12", 100},
        {"st7789", "", 10e6 / (344 * 490)},
        {"st7789", "cmd:C61F", 39},
        {"st7789", "cmd:B3001F0F cmd:39", 10e6 / (344 * 490)},
        {"st7789", "cmd:B3101F0F cmd:39", 39},
        {"st7735", "cmd:B1012C2D", 850e3 / (42 * (160 + 44 + 45 + 2))},
        {"st7735", "", 850e3 / (50 * (160 + 60 + 60 + 2))},
        {"st7735-green", "cmd:39", 850e3 / (50 * (162 + 58 + 58 + 2))},
        {"st7735-128x128", "cmd:01 cmd:12", 850e3 / (56 * (132 + 59 + 59 + 2))},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("%s", cases[i].board);
        play("%s", cases[i].traffic);
        assert_near(status_now()->frame_rate_hz, cases[i].hz, 0.5);
    }
}

static void the_scan_line_follows_the_time(void **state)
{
    (void)state;
    /* A line is 27 clocks of 615 kHz: 43.9 us. */
    start("ili9341 bus=80-8");
    play("1ms query:45*2 cmd:11 12190us query:45*2 1frames query:45*2");
    assert_string_equal(reads_now(), "00 00 01 2C 01 2C");
}

static void rails_follow_their_fields(void **state)
{
    (void)state;
    static const struct {
        const char *board, *traffic, *rail;
        double volts;
    } cases[] = {
        {"ili9341", "", "GVDD", 4.5},
        {"ili9341", "cmd:C03F", "GVDD", 6.0},
        {"ili9341", "cmd:C52C28", "VCOMH", 3.8},
        {"ili9341", "cmd:C52C28", "VCOML", -1.5},
        {"ili9341", "cmd:C52C28 cmd:C7B8", "VCOML", -1.7},
        {"ili9341", "cmd:C52C28 cmd:C738", "VCOML", -1.5},
        {"ili9341 vci=3", "", "DDVDH", 6},
        {"ili9341 vci=3", "cmd:C111", "VGH", 21},
        {"ili9341 vci=3", "cmd:C111", "VGL", -9},
        {"ili9341", "cmd:C112 supply:VCI=2.5", "VGH", 15},
        {"st7789", "", "VGH", 13.26},
        {"st7789", "cmd:B707", "VGL", -12.5},
        {"st7789", "cmd:BB3F", "VCOMS", 1.675},
        {"st7789", "cmd:C315 cmd:C424 cmd:C51F", "VAP", 4.6 + 0.9 - 0.025 + 0.1},
        {"st7789", "cmd:C315 cmd:C424 cmd:C51F", "VAN", -4.6 + 0.9 - 0.025 - 0.1},
        {"st7789", "cmd:C200 cmd:C315", "VAP", 4.1 + 0.9},
        {"st7789", "cmd:D0A461", "AVDD", 6.6},
        {"st7789", "cmd:D0A461", "AVCL", -4.8},
        {"st7735", "", "AVDD", 5},
        {"st7735", "cmd:C0A20284", "GVDD", 4.6},
        {"st7735", "cmd:C0A20286", "GVCL", -4.9},
        {"st7735", "", "VGH", 2 * 5 + 2.4 - 0.5},
        {"st7735", "cmd:C1C5", "VGH", 3 * 5 - 0.5},
        {"st7735", "cmd:C1C5", "VGL", -10},
        {"st7735", "cmd:C50E cmd:C700", "VCOM", -0.775},
        {"st7735", "cmd:C50E cmd:D940 cmd:C70E", "VCOM", -0.825},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("%s", cases[i].board);
        play("%s", cases[i].traffic);
        assert_volts(cases[i].rail, 0);
        play("cmd:11");
        assert_volts(cases[i].rail, cases[i].volts);
        assert_no_findings();
    }
}

static void count_sample(void *context, const struct telemetry *telemetry)
{
    if (++*(unsigned *)context == 1)
        assert_string_equal(telemetry->cause, "11h SLPOUT");
}

static void rails_rise_after_slpout_and_fall_after_slpin(void **state)
{
    (void)state;
    unsigned samples = 0;
    struct display *display = start("st7789");
    display_observe(display, &(struct display_observer){&samples, .on_telemetry = count_sample});
    play("cmd:11 16ms");
    assert_near(rail("VGH")->volts, 13.26 * 0.632, 0.01);
    assert_false(display_is_settled(display));
    play("100000ms");
    assert_true(rail("VGH")->running && display_is_settled(display));
    assert_in_range(samples, 100, 300);
    play("cmd:10 120ms");
    assert_near(rail("VGH")->volts, 0, 0.01);
}

static void gamma_levels_follow_the_datasheets_formulas(void **state)
{
    (void)state;
    start("ili9341");
    play("cmd:C023 cmd:E00F312B0C0E083EF1370710030E0900 cmd:E1000E1403110731C138080F0C31360F "
         "cmd:11");
    const struct telemetry *telemetry = &status_now()->telemetry;
    double vp2 = 4.6 * 116 / 130, vp20 = 4.6 * 75 / 130, vn43 = 4.6 * 81 / 130,
           vn20 = 4.6 * 74 / 130;
    assert_near(telemetry->gamma_positive[0], 4.6, 1e-9);
    assert_near(telemetry->gamma_positive[4], (vp2 - vp20) * (47 - 3 - 7) / 47 + vp20, 1e-9);
    assert_near(telemetry->gamma_positive[63], 4.6 * 8 / 130, 1e-9);
    assert_near(telemetry->gamma_negative[62], 4.6 * 116 / 130, 1e-9);
    assert_near(telemetry->gamma_negative[36], (vn43 - vn20) * (39 - 12 - 7) / 39 + vn20, 1e-9);

    start("st7789");
    play("cmd:11");
    telemetry = &status_now()->telemetry;
    assert_near(telemetry->gamma_positive[20], 4.1 * (128 - 0x31) / 129 + 0.9, 1e-9);
    assert_near(telemetry->gamma_negative[63], 0.9 - 4.1 * (23 - 13) / 129, 1e-9);
    /* At reset, J0P is 1 and J1P is 2. */
    const double *vp = telemetry->gamma_positive;
    assert_near(vp[9], (vp[6] - vp[13]) * 0.40 + vp[13], 1e-9);
    assert_near(vp[52], (vp[50] - vp[57]) * 0.77 + vp[57], 1e-9);
}

static unsigned analog_green(unsigned x)
{
    return pixel(VIEW_ANALOG, x, 0) >> 8 & 0xFF;
}

static void the_analog_view_goes_through_the_voltages(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"ili9341", UP_ILI9341, "cmd:C51060"},
        {"st7789", UP_ST7789, "cmd:E0D00002070B1A6054"},
        {"st7735", AWAKE, "cmd:C0BF1F84"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("%s", cases[i][0]);
        play("%s cmd:2C00008410FFFF 300ms", cases[i][1]);
        unsigned grey = analog_green(1);
        assert_in_range(analog_green(0), 0, 30);
        assert_in_range(grey, 80, 180);
        assert_in_range(analog_green(2), 225, 255);
        play("%s 300ms", cases[i][2]);
        assert_not_in_range(analog_green(1), grey - 30, grey + 30);
        assert_int_equal(pixel(VIEW_PANEL, 1, 0), 0x848284);
    }
}

static void gamset_chooses_a_curve(void **state)
{
    (void)state;
    /* From the darkest to the lightest: 2.5, 2.2, 1.8 and 1.0. */
    static const unsigned curves[] = {4, 1, 2, 8};
    static const char *const boards[][2] = {{"st7735", AWAKE}, {"st7789", UP_ST7789}};
    for (size_t i = 0; i < COUNT_OF(boards); i++) {
        start("%s", boards[i][0]);
        play("%s cmd:2C8410 300ms", boards[i][1]);
        unsigned grey = 0;
        for (size_t n = 0; n < COUNT_OF(curves); n++) {
            play("cmd:26%02X", curves[n]);
            assert_in_range(analog_green(0), grey + 1, 254);
            grey = analog_green(0);
        }
        play("cmd:2603 cmd:2600 query:0D");
        assert_int_equal(analog_green(0), grey);
        assert_int_equal(status_now()->reads[0] & 7, 3);
        assert_int_equal(pixel(VIEW_PANEL, 0, 0), 0x848284);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(madctl_steers_writes),
        cmocka_unit_test(settings_reach_the_glass),
        cmocka_unit_test(each_module_shows_a_full_screen_from_its_corner),
        cmocka_unit_test(scrolling_and_partial_areas_choose_the_rows),
        cmocka_unit_test(frame_rates_are_the_datasheets),
        cmocka_unit_test(the_scan_line_follows_the_time),
        cmocka_unit_test(rails_follow_their_fields),
        cmocka_unit_test(rails_rise_after_slpout_and_fall_after_slpin),
        cmocka_unit_test(gamma_levels_follow_the_datasheets_formulas),
        cmocka_unit_test(the_analog_view_goes_through_the_voltages),
        cmocka_unit_test(gamset_chooses_a_curve),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
