/* The HD66773R's system interfaces, reset, and the time that cycles take. */
#include "rig.h"

static void assert_reads(const uint32_t *expected, size_t count)
{
    const struct status *status = status_now();
    assert_int_equal(status->read_count, count);
    assert_memory_equal(status->reads, expected, count * sizeof *expected);
}
#define ASSERT_READS(...)                                                                          \
    assert_reads((const uint32_t[]){__VA_ARGS__}, COUNT_OF(((const uint32_t[]){__VA_ARGS__})))

static void reset_restores_the_registers_and_keeps_ram(void **state)
{
    (void)state;
    static const uint16_t initial[0x3C] = {
        [0x01] = 0x0015, [0x02] = 0x0400, [0x05] = 0x0030, [0x14] = 0xFF00,
        [0x15] = 0xFF00, [0x16] = 0x8300, [0x17] = 0xAF00};
    start("hd66773r");
    play("22=1234");
    for (unsigned index = 0x3B; index > 0; index--)
        if (index != 0x22)
            play("%02X=FFFC", index);
    play("reset");

    const struct chip_reading *chip = &status_now()->chips[0];
    assert_int_equal(chip->register_count, 31);
    for (size_t i = 0; i < chip->register_count; i++)
        assert_int_equal(chip->registers[i].value, initial[chip->registers[i].index]);
    assert_int_equal(ram_word(0, 0), 0x1234);
}

static void registers_keep_only_their_own_bits(void **state)
{
    (void)state;
    static const uint16_t cases[][2] = {
        {0x01, 0x071F}, {0x02, 0x0F3F}, {0x03, 0x07FF}, {0x04, 0x8000}, {0x05, 0x923F},
        {0x06, 0xFFFF}, {0x07, 0x1F3F}, {0x0B, 0xFF0F}, {0x0C, 0x0007}, {0x0D, 0x0F1F},
        {0x0E, 0x3F1F}, {0x0F, 0x001F}, {0x11, 0x00FF}, {0x14, 0xFFFF}, {0x15, 0xFFFF},
        {0x16, 0xFFFF}, {0x17, 0xFFFF}, {0x20, 0xFFFF}, {0x21, 0xFFFF}, {0x30, 0x0707},
        {0x33, 0x0707}, {0x37, 0x0707}, {0x3A, 0x1F0F}, {0x3B, 0x1F0F},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("hd66773r");
        play("index:%04X data:FFFF", 0xFF80 | cases[i][0]);
        assert_int_equal(register_value(0, cases[i][0]), cases[i][1]);
    }
}

static void switching_off_loses_registers_and_ram(void **state)
{
    (void)state;
    start("hd66773r");
    uint16_t noise = ram_word(0, 0);
    assert_int_not_equal(noise, ram_word(1, 0));
    play("06=1111 22=%04X off on", noise ^ 1);
    assert_int_equal(register_value(0, 0x06), 0);
    assert_int_equal(ram_word(0, 0), noise);
}

static void each_bus_carries_a_register_word_on_its_own_lines(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"80-16", "bus0:0006 bus1:A55A"},
        {"68-16", "bus0:0006 bus1:A55A"},
        {"80-8", "bus0:00 bus0:06 bus1:A5 bus1:5A"},
        {"68-8", "bus0:00 deselect select bus0:06 bus1:A5 bus1:5A"},
        {"80-9", "bus0:000 bus0:00C bus1:14A bus1:0B4"},
        {"68-9", "bus0:001 bus0:00D bus1:14B bus1:0B5"},
        {"80-18", "bus0:0000C bus1:294B4"},
        {"68-18", "bus0:0020D bus1:296B5"},
        {"spi", "spi:700006 spi: spi:721111A55A"},
        {"spi id=1", "spi:740006 spi:76A55A"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("hd66773r bus=%s", cases[i][0]);
        play("%s", cases[i][1]);
        assert_int_equal(register_value(0, 0x06), 0xA55A);
        assert_no_findings();
    }
}

static void a_deselected_chip_ignores_the_bus(void **state)
{
    (void)state;
    start("hd66773r");
    play("index:06 deselect bus1:FFFF");
    assert_int_equal(register_value(0, 0x06), 0);
    assert_no_findings();
}

static void four_zeros_realign_the_halves(void **state)
{
    (void)state;
    static const char *const buses[] = {"80-8", "80-9"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        start("hd66773r bus=%s", buses[i]);
        play("bus1:12 06=A55A");
        assert_int_not_equal(register_value(0, 0x06), 0xA55A);
        play("bus0:0 bus0:0 bus0:0 bus0:0 06=A55A");
        assert_int_equal(register_value(0, 0x06), 0xA55A);
        play("bus0:0 bus0:0 bus0:0 bus0:0 06=1234");
        assert_int_equal(register_value(0, 0x06), 0x1234);
    }
}

static void the_wide_buses_take_rgb565_without_dit(void **state)
{
    (void)state;
    start("hd66773r bus=80-9");
    play("index:22 bus1:008 bus1:000");
    assert_int_equal(ram_word(0, 0), 0x0400);
    assert_no_findings();
}

static void dit_dithers_red_and_blue_in_a_chequerboard(void **state)
{
    (void)state;
    /* Red 21, green 42, blue 63, twice on each bus. */
    static const char *const cases[][2] = {
        {"80-18", "bus1:15ABF bus1:15ABF"},
        {"80-9", "bus1:0AD bus1:0BF bus1:0AD bus1:0BF"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("hd66773r bus=%s", cases[i][0]);
        play("05=8030 index:22 %s", cases[i][1]);
        assert_int_equal(ram_word(0, 0), 10 << 11 | 42 << 5 | 31);
        assert_int_equal(ram_word(1, 0), 11 << 11 | 42 << 5 | 31);
    }
}

static void every_bus_reads_the_device_code(void **state)
{
    (void)state;
    static const char *const buses[] = {"80-16", "68-8", "80-9", "68-18", "spi"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        start("hd66773r bus=%s", buses[i]);
        play("index:00 read");
        ASSERT_READS(0x0773);
    }
    start("hd66773r bus=80-8");
    play("read1 read1");
    ASSERT_READS(0x07, 0x73);
}

static void a_ram_read_gives_the_latch_and_leaves_the_counter(void **state)
{
    (void)state;
    static const char *const buses[] = {"80-16", "80-8", "spi"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        start("hd66773r bus=%s", buses[i]);
        play("22=1111 data:2222 21=0000 index:22 read read read 21=0001 index:22 read read");
        ASSERT_READS(0x0000, 0x1111, 0x1111, 0x1111, 0x2222);
    }
}

static void spi_reads_follow_their_dummy_bytes(void **state)
{
    (void)state;
    start("hd66773r bus=spi");
    play("spi:73000000");
    ASSERT_READS(0, 0x07, 0x73);

    start("hd66773r bus=spi");
    play("22=ABCD 21=0000 index:22 spi:7300000000000000");
    ASSERT_READS(0, 0, 0, 0, 0, 0xAB, 0xCD);
}

static void the_status_word_is_the_line_being_driven(void **state)
{
    (void)state;
    /* A line takes 16 clocks, which is 100 us, and a frame 184 lines. */
    start("hd66773r fosc=160000");
    play("2050us status 07=0001 3000us status 18400us status 100us status 07=0000 status 1ms "
         "status");
    ASSERT_READS(0, 50 << 8, 50 << 8, 51 << 8, 0, 0);

    /* Three fields: lines 0, 3 ... 174 fill 59 turns. */
    start("hd66773r fosc=160000");
    play("07=0001 02=0C00 250us status 5700us status");
    ASSERT_READS(6 << 8, 1 << 8);
}

static void cycles_take_their_rated_time(void **state)
{
    (void)state;
    static const struct {
        const char *options, *before, *cycle;
        uint64_t ns;
    } cases[] = {
        {"", "", "data:0", 200},
        {"", "05=0230", "data:0", 100},
        {"", "", "read", 300},
        {"bus=80-8", "", "data:0", 400},
        {"vcc=2.3", "", "data:0", 600},
        {"vcc=2.3", "05=0230", "data:0", 200},
        {"", "supply:VCC=2.3", "read", 800},
        {"bus=spi", "", "spi:720000", 24 * 76},
        {"bus=spi", "", "spi:71000000", 8 * 76 + 24 * 150},
        {"bus=spi vcc=2.3", "", "spi:71000000", 8 * 100 + 24 * 250},
        {"bus-clock=3MHz", "index:22", "fill:0*3000", 1000000},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct display *display = start("hd66773r %s", cases[i].options);
        play("%s", cases[i].before);
        uint64_t start_ns = display_time_ns(display);
        play("%s", cases[i].cycle);
        assert_near((double)(display_time_ns(display) - start_ns), (double)cases[i].ns,
                    (double)cases[i].ns / 1e6);
    }
}

static void status_says_what_a_redraw_costs(void **state)
{
    (void)state;
    start("lph88 bus-clock=8M");
    assert_near(measure("redraw_ns"), 132 * 176 * 16 * 125, 0);
    assert_near(measure("redraw_rate_hz"), 21.52, 0.01);
    play("1ms spi:740022");
    assert_near(measure("bus_time_ns"), 24 * 125, 0);
}

static void time_stops_at_its_end(void **state)
{
    (void)state;
    struct display *display = start("hd66773r");
    play(POWER_ON);
    display_wait(display, UINT64_MAX);
    play(DISPLAY_ON "1ms");
    assert_int_equal(display_time_ns(display), DISPLAY_TIME_MAX_NS);
}

static void what_is_left_unfinished_points_at_the_last_traffic(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"hd66773r bus=80-8", "index:22 bus1:FF fill:0*8", "half-word"},
        {"hd667p00 bus=spi", "index:22 read", "read-incomplete"},
        {"hd66774", "03=0230 21=0000 index:22 fill:0*6", "hwm-words-lost"},
        {"hd66330t", "pin:CL4=1 line:0*640", "strap-mismatch"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct display *display = start("%s", cases[i][0]);
        display_set_file(display, "lcd.c");
        display_set_line(display, 7);
        play("%s", cases[i][1]);
        display_set_line(display, 8);
        play("1ms");
        display_set_file(display, "main.c");
        assert_true(finding(cases[i][2])->provisional);
        assert_string_equal(finding(cases[i][2])->origin.file, "lcd.c");
        assert_int_equal(finding(cases[i][2])->origin.line, 7);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reset_restores_the_registers_and_keeps_ram),
        cmocka_unit_test(registers_keep_only_their_own_bits),
        cmocka_unit_test(switching_off_loses_registers_and_ram),
        cmocka_unit_test(each_bus_carries_a_register_word_on_its_own_lines),
        cmocka_unit_test(a_deselected_chip_ignores_the_bus),
        cmocka_unit_test(four_zeros_realign_the_halves),
        cmocka_unit_test(the_wide_buses_take_rgb565_without_dit),
        cmocka_unit_test(dit_dithers_red_and_blue_in_a_chequerboard),
        cmocka_unit_test(every_bus_reads_the_device_code),
        cmocka_unit_test(a_ram_read_gives_the_latch_and_leaves_the_counter),
        cmocka_unit_test(spi_reads_follow_their_dummy_bytes),
        cmocka_unit_test(the_status_word_is_the_line_being_driven),
        cmocka_unit_test(cycles_take_their_rated_time),
        cmocka_unit_test(status_says_what_a_redraw_costs),
        cmocka_unit_test(time_stops_at_its_end),
        cmocka_unit_test(what_is_left_unfinished_points_at_the_last_traffic),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
