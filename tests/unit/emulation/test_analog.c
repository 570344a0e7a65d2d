/* The grayscale ladder, and what the voltages do to the picture. */
#include "rig.h"

/* The tables of "Formulas for calculating voltage", row by row, for resistances in units of R. */
static void printed_formulas(const unsigned pk[6], double vrh, double vrl, double vr0, double vr1,
                             double v[32])
{
    static const double taps[6][8] = {
        {5, 9, 13, 17, 21, 25, 29, 33},   {33, 34, 35, 36, 37, 38, 39, 40},
        {45, 46, 47, 48, 49, 50, 51, 52}, {68, 69, 70, 71, 72, 73, 74, 75},
        {80, 81, 82, 83, 84, 85, 86, 87}, {87, 91, 95, 99, 103, 107, 111, 115},
    };
    static const double upper[] = {20, 16, 12, 8, 4},
                        middle[] = {21, 19, 17, 15, 13, 11, 9, 7, 5, 3};
    double top = 4.508, sum = 128 + vrh + vrl + vr0 + vr1, vin[6];
    for (int n = 0; n < 6; n++)
        vin[n] = top - top * (vr0 + taps[n][pk[n]] + (n > 0 ? vrh : 0) + (n == 5 ? vrl : 0)) / sum;

    v[0] = top - top * vr0 / sum;
    v[4] = vin[1];
    v[10] = vin[2];
    v[21] = vin[3];
    v[27] = vin[4];
    v[31] = top - top * (vr0 + 120 + vrh + vrl) / sum;
    double v3d = v[4] + (vin[0] - v[4]) * 540 / 960;
    v[1] = v3d + (vin[0] - v3d) * 8 / 24;
    v[2] = v[4] + (v3d - v[4]) * 16 / 24;
    v[3] = v[4] + (v3d - v[4]) * 8 / 24;
    for (int i = 0; i < 5; i++) {
        v[5 + i] = v[10] + (v[4] - v[10]) * upper[i] / 24;
        v[22 + i] = v[27] + (v[21] - v[27]) * upper[i] / 24;
    }
    for (int i = 0; i < 10; i++)
        v[11 + i] = v[21] + (v[10] - v[21]) * middle[i] / 24;
    v[28] = vin[5] + (v[27] - vin[5]) * 780 / 960;
    v[29] = vin[5] + (v[27] - vin[5]) * 600 / 960;
    v[30] = vin[5] + (v[27] - vin[5]) * 280 / 960;
}

/* Each field runs through all its codes, out of step with the others. */
static void both_ladders_follow_the_printed_formulas(void **state)
{
    (void)state;
    for (unsigned step = 0; step < 64; step++) {
        unsigned n = step / 2, negative = step % 2, base = 0x30 + 4 * negative;
        unsigned pk[6] = {n % 8, (n + 1) % 8, (n + 2) % 8, (n + 3) % 8, (n + 4) % 8, (n + 5) % 8};
        unsigned pr0 = (n + 6) % 8, pr1 = n / 4, vr0 = 15 - n % 16, vr1 = n;
        start("hd66773r");
        play(POWER_ON);
        for (unsigned i = 0; i < 3; i++)
            play("%02X=%02X%02X", base + i, pk[2 * i + 1], pk[2 * i]);
        play("%02X=%02X%02X %02X=%02X%02X", base + 3, pr1, pr0, 0x3A + negative, vr1, vr0);

        double set[32], untouched[32];
        printed_formulas(pk, 4.0 * pr0, 4.0 * pr1, 2.0 * vr0, vr1, set);
        printed_formulas((unsigned[6]){0}, 0, 0, 0, 0, untouched);
        const struct telemetry *telemetry = &status_now()->telemetry;
        assert_int_equal(telemetry->gamma_count, 32);
        for (int level = 0; level < 32; level++) {
            assert_near(telemetry->gamma_positive[level], (negative ? untouched : set)[level],
                        1e-9);
            assert_near(telemetry->gamma_negative[level], (negative ? set : untouched)[level],
                        1e-9);
        }
    }
}

static void the_dc_bias_is_the_mean_across_a_mid_grey_dot(void **state)
{
    (void)state;
    /* With gamma at 0, V10 and V21 are 83/128 and 60/128 of VREG1OUT; mid-grey is half way. */
    double source = 4.508 * 71.5 / 128, vcomh = 4.508 * 0.78, vcoml = vcomh - 4.508 * 1.02;
    start("hd66773r feedthrough=0");
    play(UP "1000ms");
    assert_near(measure("dc_bias_volts"), source - (vcomh + vcoml) / 2, 1e-9);
    start("hd66773r");
    play(UP "1000ms");
    assert_near(measure("dc_bias_volts"), source - 1 - (vcomh + vcoml) / 2, 1e-9);
}

static unsigned shade(unsigned x)
{
    return pixel(VIEW_ANALOG, x, 0) & 0xFF;
}

#define GREYS "22=0000 data:8410 data:FFFF "

static void good_settings_give_full_contrast_and_rising_greys(void **state)
{
    (void)state;
    start("hd66773r");
    play(UP "index:22");
    for (unsigned green = 0; green < 64; green++)
        play("data:%X", green << 5);
    play("1000ms");
    struct picture analog = look(VIEW_ANALOG);
    for (unsigned x = 1; x < 64; x++)
        assert_true(pixel_of(analog, x, 0) >= pixel_of(analog, x - 1, 0));
    assert_in_range(pixel_of(analog, 0, 0) >> 8 & 0xFF, 0, 15);
    assert_in_range(pixel_of(analog, 32, 0) >> 8 & 0xFF, 100, 160);
    assert_in_range(pixel_of(analog, 63, 0) >> 8 & 0xFF, 245, 255);
}

static void wrong_voltages_look_washed_out_or_dark(void **state)
{
    (void)state;
    static const struct {
        const char *traffic;
        unsigned black_min, grey_min, grey_max;
    } cases[] = {
        {"0E=2E00 1000ms", 30, 170, 255}, /* VCM */
        {"0E=2014 1000ms", 20, 170, 255}, /* VDV */
        {"0D=0510 1000ms", 20, 165, 255}, /* VRH */
        {"3A=1F00 33=0700 3B=000F 37=0007 1000ms", 0, 0, 95},
        {"3A=000F 33=0007 3B=1F00 37=0700 1000ms", 0, 190, 255},
        {"0D=0714 1000ms", 150, 220, 255},                                /* no Vgoff */
        {"supply:VCI2=5 supply:VREG1=4.5 03=060C 1000ms", 170, 170, 190}, /* no DDVDH */
        {"03=0000 1000ms 03=000C 15ms", 100, 200, 255},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("hd66773r");
        play(UP GREYS "%s", cases[i].traffic);
        assert_in_range(shade(0), cases[i].black_min, 255);
        assert_in_range(shade(1), cases[i].grey_min, cases[i].grey_max);
        assert_int_equal(pixel(VIEW_PANEL, 1, 0), 0x848284);
    }
}

static void lines_that_never_invert_show_as_stripes(void **state)
{
    (void)state;
    start("hd66773r");
    play(UP "0E=2E08 index:22 fill:8410*23232 02=0700 1000ms");
    assert_int_equal(pixel(VIEW_ANALOG, 0, 0), pixel(VIEW_ANALOG, 0, 1));
    play("02=0600");
    assert_int_not_equal(pixel(VIEW_ANALOG, 0, 0), pixel(VIEW_ANALOG, 0, 1));
    assert_int_equal(pixel(VIEW_ANALOG, 0, 0), pixel(VIEW_ANALOG, 0, 2));
    play("02=0601");
    assert_int_equal(pixel(VIEW_ANALOG, 0, 0), pixel(VIEW_ANALOG, 0, 1));
    assert_int_not_equal(pixel(VIEW_ANALOG, 0, 0), pixel(VIEW_ANALOG, 0, 2));
}

static void pt_chooses_what_drives_the_rest_of_a_partial_screen(void **state)
{
    (void)state;
    start("hd66773r");
    play(UP "0E=3614 22=FFFF 14=0600 1000ms");
    assert_int_equal(pixel(VIEW_ANALOG, 0, 7), pixel(VIEW_ANALOG, 0, 0));
    assert_int_not_equal(pixel(VIEW_ANALOG, 0, 7), WHITE);
    play("07=1837");
    assert_int_equal(pixel(VIEW_ANALOG, 0, 7), WHITE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_ladders_follow_the_printed_formulas),
        cmocka_unit_test(the_dc_bias_is_the_mean_across_a_mid_grey_dot),
        cmocka_unit_test(good_settings_give_full_contrast_and_rising_greys),
        cmocka_unit_test(wrong_voltages_look_washed_out_or_dark),
        cmocka_unit_test(lines_that_never_invert_show_as_stripes),
        cmocka_unit_test(pt_chooses_what_drives_the_rest_of_a_partial_screen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
