/* The gate serial interface, the source drivers in front of it, and the HD66774's scan. */
#include "rig.h"

static void the_chips_start_at_their_reset_values(void **state)
{
    (void)state;
    static const char *const boards[] = {"hd66774", "hd667p00"};
    for (size_t i = 0; i < COUNT_OF(boards); i++) {
        start("%s", boards[i]);
        play("gate:0FFF gate:3FFF gate:43FF gate:C7FF gate:E003 1ms gate:0002 reset 10ms read");
        assert_int_equal(register_value(1, 0) | register_value(1, 1) | register_value(1, 2), 0);
        assert_int_equal(register_value(1, 6), 0x1D << 5);
        assert_int_equal(register_value(1, 7), 1);
        assert_int_equal(status_now()->reads[0], i == 0 ? 0x0772 : 0x0770);
    }
}

static void a_word_takes_effect_one_line_later(void **state)
{
    (void)state;
    start("hd66774 fosc=160000");
    play("10=000C 0A=0100 99999ns");
    assert_int_equal(register_value(1, 0), 0);
    play("1ns");
    assert_int_equal(register_value(1, 0), 0x0006);

    /* The ramp starts then too, even in the middle of a wait: 8 ms is one time constant. */
    start("hd66774 fosc=160000");
    play("gate:0006 8100us");
    assert_near(rail("VCI1")->volts, 2.576 * 0.63212, 1e-4);
}

static void a_transfer_builds_its_word_from_the_fields_of_the_same_names(void **state)
{
    (void)state;
    static const uint32_t words[] = {0x0EE9, 0x3B9A, 0x42A9, 0xC66B, 0xE003};
    start("hd667p00");
    play("07=0020 0E=3509 03=05D2 04=8000 0D=0B13 0C=0002 01=0213 0F=000B 02=0C00");
    assert_int_equal(status_now()->gate_word_count, 0);
    play("0A=0100 data:0101 data:0102 data:0003 data:0106 data:0107 1ms");
    assert_int_equal(status_now()->gate_word_count, COUNT_OF(words));
    assert_memory_equal(status_now()->gate_words, words, sizeof words);
    assert_int_equal(register_value(1, 6), 0x066B);
}

static void a_forgotten_transfer_is_the_reason_for_the_white_screen(void **state)
{
    (void)state;
    start("hd66774 ram=zero");
    play(UP_HD66774 "gate:0406 1ms");
    assert_contains(status_now()->blank_reasons[0], "R07h GON=0 in the HD66774 grounds");
    assert_volts("VGH", 15.456);

    start("hd66774 ram=zero");
    play("13=0514 10=000C 0A=0100 07=0037 0A=0100 1ms");
    assert_int_equal(pixel(VIEW_PANEL, 0, 0), WHITE);
    assert_contains(status_now()->blank_reasons[0], "R13h PON=0");
    assert_contains(status_now()->blank_reasons[0],
                    "never transferred to the HD66774: write R0Ah=0101h");
    play("0A=0101 1ms");
    assert_int_equal(pixel(VIEW_PANEL, 0, 0), BLACK);
}

static void sleep_halts_the_rails_only_once_it_is_transferred(void **state)
{
    (void)state;
    start("hd667p00");
    play(UP_HD667P00 "03=000E 1ms");
    assert_volts("VGH", 15.456);
    play("0A=0100 1ms");
    assert_volts("VGH", 0);
    assert_int_equal(register_value(1, 0), 0x0C07);
}

static void opoff_leaves_the_rails_to_external_supplies(void **state)
{
    (void)state;
    start("hd66774 ram=zero");
    play("pin:OPOFF=1 " UP_HD66774);
    assert_volts("DDVDH", 0);
    assert_contains(status_now()->blank_reasons[0], "nothing external feeds VGH, VGL, VREG1OUT");

    start("hd66774 ram=zero");
    play("pin:OPOFF=1 supply:VCOMH=3.5 " EXTERNAL_RAILS UP_HD66774);
    assert_volts("VGOFFL", -12);
    assert_int_equal(pixel(VIEW_PANEL, 0, 0), BLACK);
    assert_no_findings();
}

/* Table 10: the first gate for each SCN, by SCM1, SCM2 and GS. */
static void the_scan_starts_where_the_scn_table_says(void **state)
{
    (void)state;
    static const unsigned straps[6][3] = {{0, 0, 0}, {0, 0, 1}, {1, 0, 0},
                                          {1, 0, 1}, {1, 1, 0}, {1, 1, 1}};
    static const uint8_t table[29][6] = {
        {1, 2, 1, 240, 1, 240},       {17, 18, 17, 224, 9, 232},     {33, 34, 33, 208, 17, 224},
        {49, 50, 49, 192, 25, 216},   {65, 66, 65, 176, 33, 208},    {81, 82, 81, 160, 41, 200},
        {97, 98, 97, 144, 49, 192},   {113, 114, 113, 128, 57, 184}, {129, 130, 129, 112, 65, 176},
        {145, 146, 145, 96, 73, 168}, {161, 162, 161, 80, 81, 160},  {177, 178, 177, 64, 89, 152},
        {193, 194, 193, 48, 97, 144}, {209, 210, 209, 32, 105, 136}, {225, 226, 225, 16, 113, 128},
        {240, 239, 2, 239, 121, 120}, {224, 223, 18, 223, 129, 112}, {208, 207, 34, 207, 137, 104},
        {192, 191, 50, 191, 145, 96}, {176, 175, 66, 175, 153, 88},  {160, 159, 82, 159, 161, 80},
        {144, 143, 98, 143, 169, 72}, {128, 127, 114, 127, 177, 64}, {112, 111, 130, 111, 185, 56},
        {96, 95, 146, 95, 193, 48},   {80, 79, 162, 79, 201, 40},    {64, 63, 178, 63, 209, 32},
        {48, 47, 194, 47, 217, 24},   {32, 31, 210, 31, 225, 16},
    };
    for (size_t column = 0; column < COUNT_OF(straps); column++) {
        start("hd66774");
        number_the_rows();
        play(UP_HD66774 "pin:SCM1=%u pin:SCM2=%u", straps[column][0], straps[column][1]);
        for (unsigned scn = 0; scn < COUNT_OF(table); scn++) {
            play("gate:%X 1ms", 0xC020 | straps[column][2] << 10 | scn);
            assert_int_equal(row_shown(look(VIEW_PANEL), table[scn][column] - 1U), 0);
        }
    }
}

static void each_order_is_whole_on_the_glass_that_is_wired_for_it(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"sequential", ""}, {"split", "pin:SCM2=0"}, {"folded", "pin:SCM1=0 pin:SCM2=0"}};
    for (unsigned i = 0; i < 2 * COUNT_OF(cases); i++) {
        unsigned gs = i % 2;
        start("hd66774 gates=%s", cases[i / 2][0]);
        number_the_rows();
        play("%s 01=%04X 0A=0106 " UP_HD66774, cases[i / 2][1], gs << 9 | 0x1D);
        struct picture panel = look(VIEW_PANEL);
        for (unsigned y = 0; y < 240; y++)
            assert_int_equal(row_shown(panel, y), gs ? 239 - y : y);
        assert_no_findings();
    }
}

static void nl_gives_the_number_of_lines(void **state)
{
    (void)state;
    start("hd66774");
    number_the_rows();
    play(UP_HD66774);
    for (unsigned nl = 1; nl < 29; nl++) {
        play("gate:%X 1ms", 0xC000 | nl << 5);
        struct picture panel = look(VIEW_PANEL);
        assert_int_equal(row_shown(panel, 8 * nl + 7), 8 * nl + 7);
        assert_int_equal(row_shown(panel, 8 * nl + 8), -1);
    }
}

static void interlace_scrambles_the_rows_unless_both_chips_have_it(void **state)
{
    (void)state;
    start("hd66774");
    number_the_rows();
    play(UP_HD66774 "02=0C00");
    assert_int_equal(row_shown(look(VIEW_PANEL), 1), 3);
    assert_int_equal(row_shown(look(VIEW_PANEL), 80), 1);
    play("0A=0107 1ms");
    assert_int_equal(row_shown(look(VIEW_PANEL), 1), 1);
    assert_int_equal(row_shown(look(VIEW_PANEL), 80), 80);
}

static void a_gate_word_too_needs_the_reset_and_the_oscillator(void **state)
{
    (void)state;
    start("hd667p00");
    play("off on 10ms gate:0006");
    assert_finding("power-order", "no reset");
    start("hd66774");
    play("off on reset 8ms gate:0006");
    assert_finding("wait-too-short", "the oscillator needs 10 ms");
}

static void a_transfer_does_not_repeat_the_mistake_of_its_write(void **state)
{
    (void)state;
    start("hd667p00");
    play(UP_HD667P00 "07=0036 2frames 07=0026 07=0000 0A=0100");
    assert_int_equal(finding("wait-too-short")->count, 1);
    start("hd66774");
    play(UP_HD66774 "07=0000 0A=0100");
    assert_finding("power-order", "cleared before DTE");
    assert_null(finding("wait-too-short"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_chips_start_at_their_reset_values),
        cmocka_unit_test(a_word_takes_effect_one_line_later),
        cmocka_unit_test(a_transfer_builds_its_word_from_the_fields_of_the_same_names),
        cmocka_unit_test(a_forgotten_transfer_is_the_reason_for_the_white_screen),
        cmocka_unit_test(sleep_halts_the_rails_only_once_it_is_transferred),
        cmocka_unit_test(opoff_leaves_the_rails_to_external_supplies),
        cmocka_unit_test(the_scan_starts_where_the_scn_table_says),
        cmocka_unit_test(each_order_is_whole_on_the_glass_that_is_wired_for_it),
        cmocka_unit_test(nl_gives_the_number_of_lines),
        cmocka_unit_test(interlace_scrambles_the_rows_unless_both_chips_have_it),
        cmocka_unit_test(a_gate_word_too_needs_the_reset_and_the_oscillator),
        cmocka_unit_test(a_transfer_does_not_repeat_the_mistake_of_its_write),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
