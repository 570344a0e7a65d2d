/* The power tree: every code of every table of the three chips that have one. */
#include "rig.h"

struct codes {
    unsigned vc, bt, dc, vrh, vrl, vcm, vdv, cad;
};

static void set_hd66773r(struct codes c)
{
    play("0C=%04X 0D=%04X 0E=%04X 04=%04X 03=%04X", c.vc, c.vrl << 8 | 0x10 | c.vrh,
         0x2000 | c.vdv << 8 | c.vcm, c.cad << 15, c.bt << 8 | c.dc << 5 | 0x0C);
}

static void set_gate_chip(struct codes c)
{
    play("gate:%X gate:%X gate:%X 1ms", 0x2080 | c.cad << 12 | c.vrl << 8 | c.vrh << 3 | c.vc,
         0x4000 | c.vdv << 5 | c.vcm, 0x0406 | c.bt << 7 | c.dc << 4);
}

/* 0 stands for a halted circuit. `bt` is the multiples of Vci1 that DDVDH and VGH come to. */
static const struct chip {
    const char *board;
    void (*set)(struct codes);
    double vc[8], bt[8][2], vrh[16], vrl[16], dc[8][2];
} chips[] = {
    {"hd66773r fosc=176000",
     set_hd66773r,
     {1, .92, .87, .83, .76, .73, .68, 0},
     {{2, 6}, {2, 8}, {3, 9}, {3, 6}, {2, 5}, {2, 7}, {0, 0}, {0, 0}},
     {1.33, 1.45, 1.55, 1.65, 1.75, 1.8, 1.85, 0, 1.9, 2.175, 2.325, 2.475, 2.625, 2.7, 2.775, 0},
     {1.5, 2, 2.5, 3, 3.5, 4, 4.5, 0, 5, 5.5, 6, 6.5, 0, 0, 0, 0},
     {{16, 64}, {32, 64}, {64, 64}, {32, 256}, {16, 128}, {32, 128}, {64, 128}, {64, 256}}},
    {"hd66774 fosc=2816000",
     set_gate_chip,
     {.92, .83, .73, .68, 1, 0, 0, 0},
     {{2, 6}, {2, 8}, {3, 9}, {3, 6}, {2, 5}, {2, 7}, {0, 0}, {0, 0}},
     {1.45, 1.55, 1.65, 1.75, 1.8, 1.85, 1.9, 0, 2.175, 2.325, 2.475, 2.625, 2.7, 2.775, 2.85, 0},
     {3, 3.5, 4, 4.5, 5, 5.5, 6, 0, 6.5, 7, 7.5, 8, 8.5, 9, 9.5, 0},
     {{4, 16}, {2, 16}, {1, 16}, {2, 4}, {4, 8}, {2, 8}, {1, 8}, {1, 4}}},
    {"hd667p00 fosc=2816000",
     set_gate_chip,
     {.92, .83, .73, .68, 0, 0, 0, 0},
     {{2, 6}, {2, 8}, {3, 9}, {3, 6}, {2, 5}, {2, 7}, {0, 0}, {0, 0}},
     {1.45, 1.55, 1.65, 1.75, 1.8, 1.85, 1.9, 0, 2.175, 2.325, 2.475, 2.625, 2.7, 2.775, 2.85, 0},
     {3, 3.5, 4, 4.5, 5, 5.5, 6, 0, 6.5, 7, 7.5, 8, 8.5, 9, 9.5, 0},
     {{1, 4}, {2, 4}, {4, 4}, {2, 16}, {1, 8}, {2, 8}, {4, 8}, {4, 16}}},
};

static void set(const struct chip *chip, struct codes codes)
{
    start("%s vci=3", chip->board);
    chip->set(codes);
}

/* Each board's fosc makes DCCLK 176 kHz. */
static void vc_bt_and_dc_set_the_step_up_circuits(void **state)
{
    (void)state;
    for (const struct chip *chip = chips; chip < chips + COUNT_OF(chips); chip++) {
        for (unsigned code = 0; code < 8; code++) {
            set(chip, (struct codes){.vc = code, .dc = code});
            assert_volts("VCI1", 3 * chip->vc[code]);
            assert_volts("VCL", -3);
            assert_near(measure("step_up_1_hz"), 176000 / chip->dc[code][0], 1e-6);
            assert_near(measure("step_up_2_hz"), 176000 / chip->dc[code][1], 1e-6);

            set(chip, (struct codes){.bt = code});
            assert_volts("DDVDH", 3 * chip->vc[0] * chip->bt[code][0]);
            assert_volts("VGH", 3 * chip->vc[0] * chip->bt[code][1]);
            assert_volts("VGL", -3 * chip->vc[0] * chip->bt[code][1]);
        }
    }
}

/* BT=010 gives both regulators the room for every code. */
static void vrh_and_vrl_set_the_regulators(void **state)
{
    (void)state;
    for (const struct chip *chip = chips; chip < chips + COUNT_OF(chips); chip++) {
        double regp = 3 * chip->vc[0], regn = 3 - regp;
        for (unsigned code = 0; code < 16; code++) {
            set(chip, (struct codes){.bt = 2, .vrh = code, .vrl = code});
            double vreg2out =
                chip == chips ? -3 * chip->vrl[code] : 3 - (3 - regn) * chip->vrl[code];
            assert_volts("VREG1OUT", regp * chip->vrh[code]);
            assert_volts("VREG2OUT", chip->vrl[code] != 0 ? vreg2out : 0);
            assert_volts("VGOFFL", chip->vrl[code] != 0 ? vreg2out : 0);
        }
    }
}

static void vcm_and_vdv_set_vcom(void **state)
{
    (void)state;
    /* Codes x1111 hand over to the trimmer, at its default of 0.8. */
    static const double vcm[32] = {.40, .42, .44, .46, .48, .50, .52, .54, .56, .58, .60,
                                   .62, .64, .66, .68, .8,  .70, .72, .74, .76, .78, .80,
                                   .82, .84, .86, .88, .90, .92, .94, .96, .98, .8};
    static const double vdv[23] = {.60,  .63,  .66,  .69,  .72,  .75,  .78,  .81,
                                   .84,  .87,  .90,  .93,  .96,  .99,  1.02, 0,
                                   1.05, 1.08, 1.11, 1.14, 1.17, 1.20, 1.23};
    for (const struct chip *chip = chips; chip < chips + COUNT_OF(chips); chip++) {
        double vreg1out = 3 * chip->vc[0] * chip->vrh[0];
        for (unsigned code = 0; code < COUNT_OF(vcm); code++) {
            set(chip, (struct codes){.vcm = code});
            assert_volts("VCOMH", vreg1out * vcm[code]);
            if (code >= COUNT_OF(vdv) || vdv[code] == 0)
                continue;
            set(chip, (struct codes){.vcm = 30, .vdv = code});
            assert_volts("VCOML", vreg1out * (.98 - vdv[code]));
        }
    }
}

/* The datasheet rounds each figure before it works out the next. */
static void the_dc_characteristics_example_comes_out(void **state)
{
    (void)state;
    set(chips, (struct codes){.vc = 1, .vrh = 3, .vrl = 9, .vcm = 19, .vdv = 22, .cad = 1});
    assert_near(rail("VREG1OUT")->target, 4.55, 0.005);
    assert_near(rail("VCOMH")->target, 3.46, 0.005);
    assert_near(rail("VCOML")->target, -2.13, 0.015);
    assert_near(rail("VGOFFL")->target, -16.5, 0.005);
    assert_near(rail("VGOFFH")->target, -10.9, 0.005);
    play(DISPLAY_ON);
    assert_null(finding("rail-out-of-range"));
}

static void a_rail_follows_what_feeds_and_enables_it(void **state)
{
    (void)state;
    static const struct {
        const char *traffic, *rail;
        double volts;
    } cases[] = {
        {"0D=051E", "VREG1OUT", 5.152},   /* held at DDVDH */
        {"0D=0B14", "VREG2OUT", -15.456}, /* held at VGL */
        {"0E=3600", "VCOML", -2.8},       /* held at VCL */
        {"0E=0E14", "VCOML", 0},
        {"0E=0E14", "VCL", 0},
        {"0D=0504", "VGL", 0},
        {"0D=0504", "VREG2OUT", 0},
        {"", "VGOFFH", 0},
        {"04=8000 0E=0E14", "VGOFFH", -11.2 + 4.508 * 0.78},
        {"03=000E", "VGH", 0},
        {"03=000D", "VGH", 0},
        {"reset", "VGH", 0},
        {"off", "VGH", 0},
        {"supply:VCI=3", "VGH", 16.56},
        {"0C=0007 supply:VCI1=2.5", "VGH", 15},
        {"0C=0007 supply:VCI1=2.5", "VREG1OUT", 0},
        {"03=060C supply:VCI2=5", "VGH", 15},
        {"03=060C supply:VCI2=5", "DDVDH", 0},
        {"03=060C supply:DDVDH=5", "VREG1OUT", 4.508},
        {"supply:VGH=12", "VGL", -12},
        {"supply:VCI3=10", "VGL", -10},
        {"supply:VCI4=3", "VCL", -3},
        {"supply:VREG1=4", "VCOMH", 4 * 0.78},
        {"supply:VREG2=-9", "VGOFFL", -9},
        {"supply:VCI2=4 supply:VCI2=0", "VGH", 15.456},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("hd66773r");
        play(POWER_ON "%s", cases[i].traffic);
        assert_volts(cases[i].rail, cases[i].volts);
    }
}

static void the_hd66773r_takes_the_supplies_of_its_pin_table(void **state)
{
    (void)state;
    struct display *display = start("hd66773r ram=zero");
    play(UP "0C=0007");
    assert_contains(status_now()->blank_reasons[0], "or supply VCI1 and VREG1");

    struct refusal why;
    assert_false(display_set_supply(display, "VCOMH", 3, &why));

    start("hd66773r ram=zero");
    play("supply:VCI1=2.6 supply:VREG1=4.5 0C=0007 0D=0504 0E=0E14 03=000C 0E=2E14 40ms 0D=0514 "
         "100ms " DISPLAY_ON);
    assert_int_equal(pixel(VIEW_PANEL, 0, 0), BLACK);
    assert_no_findings();
    play("07=0017");
    assert_contains(status_now()->blank_reasons[0], "GON=0 holds every gate at VGH");
}

static void the_gate_chips_differ_in_their_last_codes(void **state)
{
    (void)state;
    set(&chips[2], (struct codes){.bt = 7});
    play("supply:VCI2=4");
    assert_volts("VGH", 16);
    assert_null(finding("setting-prohibited"));

    set(&chips[1], (struct codes){.bt = 7});
    play("supply:VCI2=4");
    assert_volts("VGH", 0);
    assert_non_null(finding("setting-prohibited"));

    set(&chips[1], (struct codes){.vc = 4});
    play("supply:VCI1=2.5");
    assert_volts("DDVDH", 5);
    assert_volts("VREG1OUT", 3 * 1.45);
}

/* One time constant covers 63.212% of a step. */
static void rails_ramp_up_and_down(void **state)
{
    (void)state;
    struct display *display = start("hd66773r");
    play("0C=0001 0D=0010 03=000C");
    assert_near(rail("VGH")->volts, 0, 0);
    play("8ms");
    assert_near(rail("VGH")->volts, 15.456 * 0.63212, 1e-4);
    play("12ms");
    assert_near(rail("VGL")->volts, -15.456 * 0.63212, 1e-4);
    assert_false(display_is_settled(display));
    play("1000ms");
    assert_true(display_is_settled(display));
    assert_near(rail("VGL")->volts, -15.456, 1e-9);
    play("off 8ms");
    assert_near(rail("VGH")->volts, 15.456 * 0.36788, 1e-4);
}

struct trace {
    size_t count;
    struct telemetry first, last;
};

static void record(void *context, const struct telemetry *telemetry)
{
    struct trace *trace = context;
    if (trace->count++ == 0)
        trace->first = *telemetry;
    else
        assert_in_range(telemetry->time_ns - trace->last.time_ns, 1, 1000000);
    trace->last = *telemetry;
}

static void a_ramp_inside_one_long_wait_is_sampled(void **state)
{
    (void)state;
    struct display *display = start("hd66773r");
    struct trace trace = {0};
    display_observe(display, &(struct display_observer){.context = &trace, .on_telemetry = record});
    display_set_line(display, 7);
    play("03=000C 31536000000ms");

    assert_string_equal(trace.first.cause, "R03h=000Ch (AP=3)");
    assert_int_equal(trace.first.origin.line, 7);
    assert_in_range(trace.count, 100, 300);
    assert_string_equal(trace.last.cause, "");
    for (size_t i = 0; i < trace.last.rail_count; i++)
        assert_near(trace.last.rails[i].volts, trace.last.rails[i].target, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vc_bt_and_dc_set_the_step_up_circuits),
        cmocka_unit_test(vrh_and_vrl_set_the_regulators),
        cmocka_unit_test(vcm_and_vdv_set_vcom),
        cmocka_unit_test(the_dc_characteristics_example_comes_out),
        cmocka_unit_test(a_rail_follows_what_feeds_and_enables_it),
        cmocka_unit_test(the_hd66773r_takes_the_supplies_of_its_pin_table),
        cmocka_unit_test(the_gate_chips_differ_in_their_last_codes),
        cmocka_unit_test(rails_ramp_up_and_down),
        cmocka_unit_test(a_ramp_inside_one_long_wait_is_sampled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
