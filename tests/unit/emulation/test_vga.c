/* Ten HD66330Ts. */
#include "rig.h"

static const char *const wirings[] = {"single", "interleaved"};

static void all_64_levels_follow_the_output_table(void **state)
{
    (void)state;
    static const double eighths[8][8] = {
        {.125, .25, .375, .5, .625, .75, .875, 1},
        {1.0625, 1.125, 1.1875, 1.25, 1.3125, 1.375, 1.4375, 1.5},
        {1.5625, 1.625, 1.6875, 1.75, 1.8125, 1.875, 1.9375, 2},
        {2.0625, 2.125, 2.1875, 2.25, 2.3125, 2.375, 2.4375, 2.5},
        {2.5625, 2.625, 2.6875, 2.75, 2.8125, 2.875, 2.9375, 3},
        {3.0625, 3.125, 3.1875, 3.25, 3.3125, 3.375, 3.4375, 3.5},
        {3.5625, 3.625, 3.6875, 3.75, 3.8125, 3.875, 3.9375, 4},
        {4.125, 4.25, 4.375, 4.5, 4.625, 4.75, 4.875, 5},
    };
    start("hd66330t");
    const struct telemetry *telemetry = &status_now()->telemetry;
    assert_int_equal(telemetry->gamma_count, 64);
    for (unsigned code = 0; code < 64; code++) {
        assert_near(telemetry->gamma_positive[code], eighths[code / 8][code % 8], 1e-12);
        assert_near(telemetry->gamma_negative[code], 5 - eighths[code / 8][code % 8], 1e-12);
    }
}

static void m_selects_the_other_row_of_the_example_s_references(void **state)
{
    (void)state;
    start("hd66330t");
    assert_volts("V1", 1);
    assert_volts("VCOM", 0);
    play("pin:M=1");
    assert_volts("V1", 4);
    assert_volts("V8", 0);
    assert_volts("VCOM", 5);
}

static void a_frame_comes_back_with_six_bits_a_colour(void **state)
{
    (void)state;
    static uint8_t rgb[640 * 480 * 3];
    for (size_t i = 0; i < sizeof rgb; i++)
        rgb[i] = (uint8_t)(i * 2654435761U >> 13);
    for (size_t w = 0; w < COUNT_OF(wirings); w++) {
        struct display *display = start("hd66330t wiring=%s", wirings[w]);
        assert_false(status_now()->visible);
        struct refusal why;
        play("frame:FFFFFF");
        assert_true(display_frame(display, rgb, 640, 480, &why));

        struct picture panel = look(VIEW_PANEL);
        for (size_t i = 0; i < sizeof rgb; i++)
            assert_int_equal(panel.pixels[i / 3] >> (16 - 8 * (i % 3)) & 0xFF,
                             (rgb[i] & 0xFC) | rgb[i] >> 6);
        assert_near((double)display_time_ns(display), 2e9 / 59.94, 1e3);
        assert_no_findings();
    }
}

static void bad_video_is_refused(void **state)
{
    (void)state;
    struct display *display = start("hd66330t");
    struct refusal why;
    assert_false(display_frame(display, (const uint8_t[6]){0}, 2, 1, &why));
    assert_string_equal(why.text, "the picture is 2x1, but the board hd66330t takes 640x480");
    assert_false(display_scan_line(
        display, &(struct scan_line){.samples = (const uint8_t[]){0, 64, 0}, .length = 3}, &why));
    assert_contains(why.text, "up to 63, not 64");
    assert_false(display_scan_line(
        display, &(struct scan_line){.samples = (const uint8_t[]){0, 0}, .length = 2}, &why));
    assert_int_equal(display_time_ns(display), 0);
    assert_false(display_frame(start("hd66773r"), (const uint8_t[3]){0}, 1, 1, &why));
}

/* 100 pixels fill the first chip of a single chain, and part of the second. */
static void old_dots_show_where_a_short_line_ends(void **state)
{
    (void)state;
    for (size_t w = 0; w < COUNT_OF(wirings); w++) {
        start("hd66330t wiring=%s", wirings[w]);
        play("line:3F0000*700 line:003F00*100");
        assert_int_equal(pixel(VIEW_PANEL, 639, 0), RED);
        assert_int_equal(pixel(VIEW_PANEL, 99, 1), GREEN);
        assert_int_equal(pixel(VIEW_PANEL, 100, 1), RED);
        assert_int_equal(pixel(VIEW_PANEL, 100, 2), BLACK);
    }
}

static void shl_runs_the_chain_backwards(void **state)
{
    (void)state;
    for (size_t w = 0; w < COUNT_OF(wirings); w++) {
        start("hd66330t wiring=%s", wirings[w]);
        play("pin:SHL=1 line:3F0000*100");
        assert_int_equal(pixel(VIEW_PANEL, 539, 0), BLACK);
        assert_int_equal(pixel(VIEW_PANEL, 540, 0), BLUE);
    }
}

static void the_first_phase_drives_the_reference_above_until_cl4_falls(void **state)
{
    (void)state;
    start("hd66330t");
    play("pin:CL4=1 line:000A3F*640 line:070F3F*640 line:000A3F*640 5us pin:CL4=0");
    assert_int_equal(pixel(VIEW_PANEL, 0, 0), 0x1C3CFF);
    assert_int_equal(pixel(VIEW_ANALOG, 0, 0), pixel(VIEW_ANALOG, 0, 1));
    assert_int_equal(pixel(VIEW_PANEL, 0, 2), 0x0028FF);
}

/* The second row of the datasheet's example. */
static void the_descending_ladder_works_against_a_counter_electrode_at_vcc(void **state)
{
    (void)state;
    static const double volts[] = {5, 4, 3.5, 3, 2.5, 2, 1.5, 1, 0};
    start("hd66330t");
    play("frame:FF8000");
    uint32_t ascending = pixel(VIEW_ANALOG, 0, 0);
    for (int n = 0; n <= 8; n++)
        play("supply:V%d=%g", n, volts[n]);
    play("supply:VCOM=5 1ms");
    assert_int_equal(pixel(VIEW_ANALOG, 0, 0), ascending);
    assert_volts("VCOM", 5);
    play("pin:M=1");
    assert_volts("VCOM", 0);
    assert_no_findings();
}

static void the_analog_view_follows_the_references(void **state)
{
    (void)state;
    start("hd66330t");
    play("frame:FF0000");
    assert_in_range(pixel(VIEW_ANALOG, 0, 0) >> 16, 250, 255);
    assert_in_range(pixel(VIEW_ANALOG, 0, 0) & 0xFF, 0, 5);
    for (int n = 0; n <= 8; n++)
        play("supply:V%d=%g", n, 5 - n * 0.625);
    assert_in_range(pixel(VIEW_ANALOG, 0, 0) >> 16, 0, 5);
    assert_in_range(pixel(VIEW_ANALOG, 0, 0) & 0xFF, 250, 255);
    assert_int_equal(pixel(VIEW_PANEL, 0, 0), RED);
    assert_no_findings();

    play("off");
    assert_int_equal(pixel(VIEW_PANEL, 0, 0), BLACK);
    assert_volts("V0", 0);
}

static void cl2_is_rated_to_35_mhz(void **state)
{
    (void)state;
    static const uint8_t codes[1920];
    struct display *display = start("hd66330t");
    struct refusal why;
    display_scan_line(
        display, &(struct scan_line){codes, sizeof codes, .clock_ns = 28.6, .pulse_ns = 56}, &why);
    assert_no_findings();
    display_scan_line(display, &(struct scan_line){codes, sizeof codes, .clock_ns = 28.5}, &why);
    assert_contains(finding("bus-too-fast")->message, "CL2");
}

static void a_cut_in_the_first_phase_raises_nothing(void **state)
{
    (void)state;
    struct display *display = start("hd66330t");
    play("pin:CL4=1 line:0*640 2us");
    display_cut(display);
    assert_no_findings();

    display = start("hd66330t");
    play("pin:CL4=1 line:0*640 line:0*640 2us");
    display_cut(display);
    assert_contains(finding("strap-mismatch")->message, "row 0's line");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_64_levels_follow_the_output_table),
        cmocka_unit_test(m_selects_the_other_row_of_the_example_s_references),
        cmocka_unit_test(a_frame_comes_back_with_six_bits_a_colour),
        cmocka_unit_test(bad_video_is_refused),
        cmocka_unit_test(old_dots_show_where_a_short_line_ends),
        cmocka_unit_test(shl_runs_the_chain_backwards),
        cmocka_unit_test(the_first_phase_drives_the_reference_above_until_cl4_falls),
        cmocka_unit_test(the_descending_ladder_works_against_a_counter_electrode_at_vcc),
        cmocka_unit_test(the_analog_view_follows_the_references),
        cmocka_unit_test(cl2_is_rated_to_35_mhz),
        cmocka_unit_test(a_cut_in_the_first_phase_raises_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
