/* HD66300Ts on each television glass. */
#include <stdlib.h>

#include "chips/hd66300t.h"
#include "rig.h"

/* A colour whose three parts tell which of them a dot was given. */
#define TELLTALE "frame:C08040"

static const struct pattern {
    const char *name;
    const char *filters[6]; /* over the first three dots of the first six rows */
    /* Table 2: single rate, double rate interlaced, double rate progressive; per line, per field.
     */
    unsigned modes[2][6]; /* one row of drivers; interleaved */
} patterns[] = {
    {"stripe",
     {"RGB", "RGB", "RGB", "RGB", "RGB", "RGB"},
     {{17, 20, 3, 7, 10, 14}, {17, 20, 3, 7, 10, 14}}},
    {"mosaic-right",
     {"RGB", "BRG", "GBR", "RGB", "BRG", "GBR"},
     {{16, 19, 1, 5, 8, 12}, {15, 18, 2, 6, 9, 13}}},
    {"mosaic-left",
     {"RGB", "GBR", "BRG", "RGB", "GBR", "BRG"},
     {{15, 18, 2, 6, 9, 13}, {16, 19, 1, 5, 8, 12}}},
    {"triangle-1",
     {"RGB", "RGB", "RGB", "RGB", "RGB", "RGB"},
     {{17, 20, 4, 4, 11, 11}, {17, 20, 4, 4, 11, 11}}},
    {"triangle-2",
     {"RGB", "BRG", "RGB", "BRG", "RGB", "BRG"},
     {{17, 17, 4, 4, 11, 11}, {17, 17, 4, 4, 11, 11}}},
};

static size_t count_wrong_dots(const struct pattern *pattern)
{
    struct picture panel = look(VIEW_PANEL);
    size_t wrong = 0;
    for (unsigned y = 0; y < panel.height; y++) {
        for (unsigned x = 0; x < panel.width; x++) {
            char filter = pattern->filters[y % 6][x % 3];
            wrong += panel.pixels[y * panel.width + x] != (filter == 'R'   ? 0xC00000U
                                                           : filter == 'G' ? 0x8000U
                                                                           : 0x40U);
        }
    }
    return wrong;
}

static void every_mode_has_its_number_and_its_colours(void **state)
{
    (void)state;
    static const char *const drives[] = {"240x240", "240x480", "240x480 scan=progressive"};
    for (const struct pattern *pattern = patterns; pattern < patterns + COUNT_OF(patterns);
         pattern++) {
        for (unsigned i = 0; i < 12; i++) {
            unsigned interleaved = i / 6, column = i % 6;
            start("hd66300t pattern=%s wiring=%s size=%s", pattern->name,
                  interleaved ? "interleaved" : "single", drives[column / 2]);
            play("pin:LF=%u " TELLTALE " " TELLTALE, !(column % 2));
            assert_near(measure("mode"), pattern->modes[interleaved][column], 0);
            assert_int_equal(count_wrong_dots(pattern), 0);
            assert_no_findings();
        }
    }
}

static void the_straps_default_to_table_1(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"pattern=stripe", "011"},
        {"pattern=stripe size=480x480", "111"},
        {"pattern=triangle-1", "011"},
        {"pattern=triangle-1 size=480x480", "110"},
        {"pattern=triangle-2", "010"},
        {"pattern=triangle-2 size=480x480", "110"},
        {"pattern=mosaic-left", "000"},
        {"pattern=mosaic-right size=480x480 scan=progressive", "101"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("hd66300t %s", cases[i][0]);
        const struct pin_reading *pins = status_now()->pins;
        char ds_msf1_msf2[] = {'0' + pins[0].level, '0' + pins[2].level, '0' + pins[3].level, '\0'};
        assert_string_equal(ds_msf1_msf2, cases[i][1]);
    }
}

/* The signal sequences of output D1 that survive. They cannot be seen from outside the board, whose
 * front end undoes them. */
static void the_sequencer_follows_the_surviving_tables(void **state)
{
    (void)state;
    static const struct {
        struct hd66300t_straps straps;
        bool second_field, interlaced;
        const char *d1;
    } cases[] = {
        {{.ds = true, .msf2 = true}, false, true, "x1x3x2x1"},  /* mode 5 */
        {{.lf = true, .msf1 = true}, false, false, "x1y1x1y1"}, /* mode 17 */
        {{.msf1 = true}, true, false, "y1x1y1x1"},
        {{.ds = true, .msf1 = true}, false, true, "x1y1x1y1"}, /* mode 4 */
        {{.ds = true, .msf1 = true}, true, true, "y1x1y1x1"},
        {{.ds = true, .lf = true, .msf1 = true}, true, false, "x1y1x1y1"}, /* mode 11 */
        {{.ds = true, .lf = true, .msf1 = true, .msf2 = true},
         false,
         false,
         "x1y1x1y1"}, /* mode 10 */
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (unsigned row = 0; row < 4; row++) {
            struct video_selection selection =
                hd66300t_select(cases[i].straps, cases[i].second_field, cases[i].interlaced, row);
            assert_int_equal(selection.vy ? 'y' : 'x', cases[i].d1[2 * row]);
            assert_int_equal('1' + selection.rotation, cases[i].d1[2 * row + 1]);
        }
    }
}

static void a_wrong_strap_gives_wrong_colours(void **state)
{
    (void)state;
    static const struct {
        size_t pattern;
        const char *size, *strap;
    } cases[] = {
        {0, "480x240", "MSF1=0"},
        {1, "480x240", "MSF1=1"},
        {1, "480x240", "MSF2=0"},
        {1, "480x240", "DS=1"},
        {2, "480x480", "DS=0"},
        {4, "480x480", "MSF1=0"},
        {4, "480x240", "MSF2=1 pin:LF=0"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("hd66300t pattern=%s size=%s", patterns[cases[i].pattern].name, cases[i].size);
        play("pin:%s " TELLTALE, cases[i].strap);
        assert_true(count_wrong_dots(&patterns[cases[i].pattern]) >= 480 * 240 / 2);
        assert_non_null(finding("strap-mismatch"));
    }
}

static void a_line_is_shown_one_line_later(void **state)
{
    (void)state;
    start("hd66300t");
    play("vsync line:110000*480");
    assert_false(status_now()->visible);
    play("line:220000*480");
    assert_int_equal(pixel(VIEW_PANEL, 0, 0), 0x110000);
    assert_int_equal(pixel(VIEW_PANEL, 0, 1), BLACK);

    /* The third line is short, and shares hold circuit A with the first. */
    play("line:330000*150 line:0*0");
    assert_int_equal(pixel(VIEW_PANEL, 147, 2), 0x330000);
    assert_int_equal(pixel(VIEW_PANEL, 150, 2), 0x110000);
}

static void double_rate_pairs_the_rows_by_field(void **state)
{
    (void)state;
    static const struct {
        const char *scan, *between;
        uint32_t rows[5];
    } cases[] = {{"interlaced", "pin:FD=0 line:0*0 pin:FD=1", {0x11, 0x33, 0x33, 0x44, 0x44}},
                 {"interlaced", "pin:FD=0", {0x11, 0x33, 0x33, 0x44, 0x44}},
                 {"progressive", "pin:FD=0", {0x33, 0x33, 0x44, 0x44, 0}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("hd66300t size=480x480 scan=%s", cases[i].scan);
        play("line:11*480 line:22*480 line:0*0 %s vsync line:33*480 line:44*480 line:0*0",
             cases[i].between);
        for (unsigned y = 0; y < 5; y++)
            assert_int_equal(pixel(VIEW_PANEL, 2, y), cases[i].rows[y]);
    }
}

/* The picture's left half is white, so the edge is at dot 240. */
static void dots_sample_the_picture_where_they_lie(void **state)
{
    (void)state;
    static const struct {
        const char *options, *traffic;
        unsigned x, y, level;
    } cases[] = {
        {"", "", 239, 1, 255},
        {"", "", 240, 1, 0},
        {"", "pin:SHL=1", 239, 1, 0},
        {"", "pin:SHL=1", 240, 1, 255},
        {"flip=h pattern=triangle-1", "pin:SHL=1", 241, 1, 128},
        {"pattern=triangle-1", "", 239, 0, 255},
        {"pattern=triangle-1", "", 238, 1, 128},
        {"pattern=triangle-2", "", 238, 1, 255},
        {"pattern=triangle-2", "", 239, 1, 128},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct display *display = start("hd66300t %s", cases[i].options);
        struct refusal why;
        play("%s", cases[i].traffic);
        assert_true(display_frame(display, (const uint8_t[]){255, 255, 255, 0, 0, 0}, 2, 1, &why));
        uint32_t dot = pixel(VIEW_PANEL, cases[i].x, cases[i].y);
        assert_int_equal((dot | dot >> 8 | dot >> 16) & 0xFF, cases[i].level);
    }
}

/* Only the second dot of the picture is lit. */
static void a_mirrored_glass_with_shl_keeps_the_dots_in_order(void **state)
{
    (void)state;
    static const uint8_t rgb[3 * 480] = {[3] = 255, 255, 255};
    struct display *display = start("hd66300t flip=h wiring=interleaved");
    struct refusal why;
    play("pin:SHL=1");
    assert_true(display_frame(display, rgb, 480, 1, &why));
    assert_int_equal(pixel(VIEW_PANEL, 0, 0), BLACK);
    assert_int_equal(pixel(VIEW_PANEL, 1, 0), GREEN);
    assert_no_findings();
}

static void the_analog_view_blends_the_dots_and_clips_at_the_dynamic_range(void **state)
{
    (void)state;
    start("hd66300t pattern=mosaic-right");
    play("frame:FFFF00");
    uint32_t yellow = pixel(VIEW_ANALOG, 100, 100);
    assert_int_equal(pixel(VIEW_ANALOG, 101, 100), yellow);
    assert_in_range(yellow >> 16, 245, 255);
    assert_int_equal(yellow & 0xFFFF, yellow >> 16 << 8);

    /* The top of the range is Vcc - 3.5 V, so the positive half is lost. */
    play("supply:VCOM=1.5");
    assert_in_range(pixel(VIEW_ANALOG, 100, 100) >> 16, 150, 200);
    assert_near(measure("dc_bias_volts"), -1, 1e-9);
}

static void the_clock_and_oe_have_limits(void **state)
{
    (void)state;
    static const uint8_t samples[3 * 720];
    static const struct {
        const char *size;
        struct scan_line line;
        const char *id;
    } cases[] = {
        {"720x240", {.clock_ns = 0}, NULL},
        {"240x240", {.clock_ns = 210, .period_ns = 30000, .pulse_ns = 3000}, NULL},
        {"240x240", {.clock_ns = 1000, .period_ns = 80000, .pulse_ns = 15000}, NULL},
        {"720x240", {.clock_ns = 250, .period_ns = 60000}, NULL},
        {"720x240", {.clock_ns = 251, .period_ns = 60000}, "line-overrun"},
        {"720x240 wiring=interleaved", {.clock_ns = 500, .period_ns = 60000}, NULL},
        {"720x240", {.clock_ns = 209}, "bus-too-fast"},
        {"120x240", {.clock_ns = 1001}, "bus-too-slow"},
        {"720x240", {.period_ns = 80001}, "bus-too-slow"},
        {"720x480", {.period_ns = 59000}, "bus-too-fast"},
        {"720x240", {.pulse_ns = 2999}, "bus-too-fast"},
        {"720x240", {.pulse_ns = 15001}, "bus-too-slow"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct scan_line line = cases[i].line;
        line.samples = samples;
        line.length = 3 * strtoul(cases[i].size, NULL, 10);
        struct refusal why;
        assert_true(display_scan_line(start("hd66300t size=%s", cases[i].size), &line, &why));
        assert_int_equal(status_now()->finding_count, cases[i].id != NULL);
        assert_true(!cases[i].id || finding(cases[i].id));
    }
    start("hd66300t size=120x240");
    play(TELLTALE);
    assert_no_findings();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_mode_has_its_number_and_its_colours),
        cmocka_unit_test(the_straps_default_to_table_1),
        cmocka_unit_test(the_sequencer_follows_the_surviving_tables),
        cmocka_unit_test(a_wrong_strap_gives_wrong_colours),
        cmocka_unit_test(a_line_is_shown_one_line_later),
        cmocka_unit_test(double_rate_pairs_the_rows_by_field),
        cmocka_unit_test(dots_sample_the_picture_where_they_lie),
        cmocka_unit_test(a_mirrored_glass_with_shl_keeps_the_dots_in_order),
        cmocka_unit_test(the_analog_view_blends_the_dots_and_clips_at_the_dynamic_range),
        cmocka_unit_test(the_clock_and_oe_have_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
