/* The DCS chips' four buses: writes, reads with their dummy clocks, resets and time. */
#include <string.h>

#include "rig.h"

#define COMMAND(hex) "pin:DC=0 shift:" hex " pin:DC=1 "

static const char *const buses[] = {"spi", "spi-9", "80-8", "80-16"};

static void every_bus_carries_a_pixel_on_its_own_wires(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"spi", "select " COMMAND("3A") "shift:55 " COMMAND("2C") "shift:F800"},
        /* Chip select only pauses. */
        {"spi", "pin:DC=0 spi:3A pin:DC=1 spi:55 pin:DC=0 spi:2C pin:DC=1 spi:F8 spi:00"},
        /* 0 3A, 1 55, 0 2C, 1 F8, 1 00, and three NOPs */
        {"spi-9", "spi:1D55459F8800000000"},
        /* Each word padded to two bytes. */
        {"spi-9", "spi:1D00 spi:AA80 spi:1600 spi:FC00 spi:8000"},
        {"80-8", "bus0:3A bus1:55 bus0:2C bus1:F8 bus1:00"},
        {"80-16", "bus0:FF3A bus1:FF55 bus0:2C bus1:F800"},
        {"80-16", "bus0:3A bus1:53 bus0:2C bus1:AF00"},
        {"80-16", "bus0:2C bus1:FC00 bus1:0000"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("st7735 ram=zero bus=%s", cases[i][0]);
        play("%s", cases[i][1]);
        assert_int_equal(pixel(VIEW_RAM, 0, 0), RED);
        assert_int_equal(pixel(VIEW_RAM, 1, 0), BLACK);
        assert_no_findings();
    }
}

static void dc_is_taken_with_the_last_bit(void **state)
{
    (void)state;
    start("st7735");
    play("select pin:DC=1 bits:08*7 pin:DC=0 bits:1*1 120ms query:0A");
    play("pin:DC=0 bits:14*7 pin:DC=1 bits:1*1 query:0A");
    assert_string_equal(reads_now(), "98 98");
}

static void a_byte_that_chip_select_cuts_can_be_sent_again(void **state)
{
    (void)state;
    start("st7735 ram=zero");
    play("cmd:3A55 cmd:2C07 select bits:0*5 deselect spi:E0");
    assert_int_equal(pixel(VIEW_RAM, 0, 0), GREEN);
}

static void framed_calls_leave_the_pins_alone(void **state)
{
    (void)state;
    start("st7735 ram=zero");
    play("cmd:3A55 cmd:2C shift:F800 select cmd:2C shift:001F");
    assert_int_equal(pixel(VIEW_RAM, 0, 0), BLUE);
    assert_int_equal(pixel(VIEW_RAM, 1, 0), BLACK);
}

static void queries_give_the_same_answers_on_every_bus(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"ili9341", "query:D3*3 query:04*3 query:09*4", "00 93 41 00 00 00 00 61 00 00"},
        {"ili9341", "query:0A query:0B query:0C query:0D query:0E query:0F", "08 00 06 00 00 00"},
        {"ili9341", "query:B6*4", "0A 82 27 04"},
        {"ili9341", UP_ILI9341 "query:0A query:0B query:0C query:0F query:09*4",
         "9C 48 05 C0 A4 53 04 00"},
        {"ili9341", "cmd:5180 cmd:532C cmd:5502 cmd:5E10 query:52 query:54 query:56 query:5F",
         "80 2C 02 10"},
        {"st7789", "query:04*3 query:DA query:DB query:DC", "85 85 52 85 85 52"},
        {"st7789", "cmd:C1010203 query:04*3", "01 02 03"},
        {"st7789", UP_ST7789 "cmd:2604 cmd:3501 query:0C query:0D query:0E query:09*4",
         "55 22 C0 80 53 26 A0"},
        {"st7789", "cmd:12 cmd:39 query:0A cmd:370001 cmd:13 cmd:38 query:0A query:0D", "60 08 00"},
        {"st7735", "query:04*3 query:DA query:DB query:DC", "7C 89 F0 7C 89 F0"},
        {"st7735", "cmd:370001 query:0D", "80"},
        {"st7735", "cmd:2C84C0FF0C0804 query:2E*6", "84 C0 FC 0C 08 04"},
        /* EPF gives RGB565 its sixth bits: from the top, 0 unless all are 1, or green's. */
        {"ili9341", "cmd:3A55 cmd:2CF810 query:2E*3 cmd:F6011000 query:2E*3", "FC 00 84 FC 00 80"},
        {"ili9341", "cmd:3A55 cmd:F60120 cmd:2C0001 query:2E*3", "00 00 0C"},
        {"st7789", "cmd:3A55 cmd:2C0020F800 query:2E*3 query:3E*3", "04 04 04 F8 00 00"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (size_t bus = 0; bus < COUNT_OF(buses); bus++) {
            start("%s bus=%s", cases[i][0], buses[bus]);
            play("%s", cases[i][1]);
            assert_string_equal(reads_now(), cases[i][2]);
            assert_no_findings();
        }
    }
}

static void raw_reads_have_their_dummy_clocks(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"st7789", "pin:DC=0 spi:0A00", "08"},
        {"st7789", "select " COMMAND("DC") "shift:00", "52"},
        /* 85 85 52, a bit late */
        {"st7789", "pin:DC=0 spi:0400000000", "42 C2 A9 00"},
        {"st7789", "select pin:DC=0 shift:04 bits:0*1 shift:000000 deselect", "00 85 85 52"},
        {"ili9341", "pin:DC=0 spi:090000000000", "00 30 80 00 00"},
        {"ili9341", "cmd:2C84C0FC pin:DC=0 spi:2E00000000", "00 84 C0 FC"},
        {"st7735", "cmd:2C84C0FC000000 pin:DC=0 spi:2E0000000000", "00 42 60 7E 00"},
        {"ili9341", "cmd:D912 pin:DC=0 spi:D300 cmd:D913 spi:D300 cmd:D910 spi:0A00", "93 41 08"},
        {"st7789 bus=spi-9", "select bits:0*1 shift:04 bits:0*1 shift:000000", "00 85 85 52"},
        {"ili9341 bus=80-8", "bus0:D3 read1 read1 read1 read1", "00 00 93 41"},
        {"ili9341 bus=80-16", "bus0:0A read1 read1", "00 08"},
        {"ili9341 bus=80-16", "cmd:2C84C0FC040810 bus0:2E read1 read1 read1 read1",
         "00 84C0 FC04 810"},
        {"st7789", "index:04 read", "8585"},
        /* With chip select tied low, the next command still arrives. */
        {"st7789", "select pin:DC=0 shift:0400000000 shift:11 5ms shift:0A00", "42 C2 A9 00 98"},
        {"st7789 ram=zero", "select " COMMAND("2E") "shift:00000000 " COMMAND("0A") "shift:00",
         "00 00 00 00 08"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("%s", cases[i][0]);
        play("%s", cases[i][1]);
        assert_string_equal(reads_now(), cases[i][2]);
        assert_no_findings();
    }
}

static void only_the_pin_resets_madctl_and_colmod(void **state)
{
    (void)state;
    start("ili9341");
    play(AWAKE "cmd:3628 cmd:C023 cmd:2CF800 cmd:01 120ms");
    play("query:0A query:0B query:0C query:C0 query:2A*4 query:2B*4");
    play("reset 5ms query:0B query:0C query:2A*4");
    assert_string_equal(reads_now(), "08 28 05 21 00 00 01 3F 00 00 00 EF 00 06 00 00 00 EF");
    assert_int_equal(pixel(VIEW_RAM, 0, 0), RED);
}

static void short_lists_count_and_surplus_bytes_do_not(void **state)
{
    (void)state;
    start("ili9341");
    play("cmd:B608A2 cmd:3648FF cmd:1100 5ms cmd:00 cmd:2900 query:B6*4 query:0B query:0A");
    assert_string_equal(reads_now(), "08 A2 27 04 48 9C");
    assert_no_findings();
}

static void transfers_take_their_rated_time(void **state)
{
    (void)state;
    static const struct {
        const char *board, *traffic;
        uint64_t ns;
    } cases[] = {
        {"ili9341", "cmd:2C fill:0*100", 201 * 8 * 100},
        {"st7789", "cmd:2C fill:0*100", 201 * 8 * 66},
        {"st7735 bus=spi-9", "cmd:2C fill:0*100", 201 * 9 * 66},
        {"ili9341 bus=80-8", "cmd:2C fill:0*100", 201 * 66},
        {"ili9341 bus=80-16", "cmd:2A0000 cmd:2C fill:0*100", 104 * 66},
        {"ili9341 bus-clock=40M", "cmd:2C fill:0*100", 201 * 8 * 25},
        {"ili9341", "query:04*3", 8 * 100 + 25 * 150},
        {"ili9341 bus=80-8", "query:0A query:2E*3", 2 * 66 + 2 * 160 + 4 * 450},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct display *display = start("%s", cases[i].board);
        play("%s", cases[i].traffic);
        assert_int_equal(display_time_ns(display), cases[i].ns);
    }
}

static const struct register_reading *command_in_status(const char *name)
{
    const struct chip_reading *chip = &status_now()->chips[0];
    for (size_t i = 0; i < chip->register_count; i++)
        if (strcmp(chip->registers[i].name, name) == 0)
            return &chip->registers[i];
    return NULL;
}

static void the_status_has_commands_and_fields_by_name(void **state)
{
    (void)state;
    start("st7789");
    assert_null(command_in_status("SLPOUT"));
    play("cmd:11 cmd:2B0028013F");
    assert_non_null(command_in_status("SLPOUT"));
    const struct register_reading *rows = command_in_status("RASET");
    assert_int_equal(rows->index, 0x2B);
    assert_int_equal(rows->parameter_count, 4);
    assert_memory_equal(rows->parameters, "\x00\x28\x01\x3F", 4);
    assert_string_equal(rows->fields[0].name, "YS");
    assert_int_equal(rows->fields[0].value, 40);
    assert_int_equal(rows->fields[0].lsb, 16);
    assert_int_equal(rows->fields[1].value, 319);
}

/* Also holds the tables to the sizes of the status. */
static void every_command_is_taken_and_shown(void **state)
{
    (void)state;
    static const char *const boards[] = {"ili9341", "st7789", "st7735"};
    for (size_t i = 0; i < COUNT_OF(boards); i++) {
        struct board_info info;
        display_describe(start("%s", boards[i]), &info);
        assert_in_range(info.command_count, 50, MAX_COMMANDS);
        for (size_t n = 1; n < info.command_count; n++) {
            play("cmd:%02X", info.commands[n].code);
            const struct register_reading *reading = command_in_status(info.commands[n].name);
            assert_in_range(reading->field_count, 0, MAX_REGISTER_FIELDS);
            for (size_t field = 0; field < reading->field_count; field++)
                assert_in_range(reading->fields[field].lsb + reading->fields[field].width, 1,
                                8 * reading->parameter_count);
        }
        assert_null(finding("unknown-register"));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_bus_carries_a_pixel_on_its_own_wires),
        cmocka_unit_test(dc_is_taken_with_the_last_bit),
        cmocka_unit_test(a_byte_that_chip_select_cuts_can_be_sent_again),
        cmocka_unit_test(framed_calls_leave_the_pins_alone),
        cmocka_unit_test(queries_give_the_same_answers_on_every_bus),
        cmocka_unit_test(raw_reads_have_their_dummy_clocks),
        cmocka_unit_test(only_the_pin_resets_madctl_and_colmod),
        cmocka_unit_test(short_lists_count_and_surplus_bytes_do_not),
        cmocka_unit_test(transfers_take_their_rated_time),
        cmocka_unit_test(the_status_has_commands_and_fields_by_name),
        cmocka_unit_test(every_command_is_taken_and_shown),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
