/* The DCS chips' rules, each with a near miss that raises nothing at all; and their blank screens.
 */
#include <string.h>

#include "rig.h"

#define DOTS "cmd:2CF80007E0 "
#define SCREEN_128x160 "cmd:2A0000007F cmd:2B0000009F cmd:2C fill:1234*20480 "
#define SCREEN_240x320 "cmd:2A000000EF cmd:2B0000013F " DOTS "fill:1234*76798 "
#define ILI9341_SET_UP "cmd:CF00C130 cmd:ED64031281 cmd:C023 cmd:C53E28 cmd:B10018 cmd:B6088227 "
#define ST7789_SET_UP "cmd:B20C0C003333 cmd:B735 cmd:BB28 cmd:C201FF cmd:C310 cmd:C60F cmd:D0A4A1 "
#define ST7735_SET_UP "cmd:B1012C2D cmd:B3012C2D012C2D cmd:B407 cmd:C0A20284 cmd:C38A2A cmd:C50E "

static const struct {
    const char *id, *board, *before, *mistake, *near_miss;
    const char *says;
} cases[] = {
    /* The mistakes that fill the forums. */
    {"wiring", "ili9341", "", "spi:11 spi:29", "pin:DC=0 spi:11", "D/C was high for every byte"},
    {"wiring", "st7735", "pin:DC=0 spi:2A", "spi:0000002B", "pin:DC=1 spi:00 pin:DC=0 spi:2B",
     "D/C was low for every byte"},
    {"wiring", "st7789", "select pin:DC=0 bits:1*4", "pin:DC=1 bits:1*4", "bits:1*4 pin:DC=1",
     "D/C changed after 4 of a byte's 8 clocks"},
    {"unknown-register", "st7789", "", ILI9341_SET_UP, ST7789_SET_UP, "or the board ili9341"},
    {"unknown-register", "ili9341", "", ST7789_SET_UP, ILI9341_SET_UP, "is for an ST7789V"},
    {"unknown-register", "ili9341", "", ST7735_SET_UP, "cmd:EF038002", "or the board st7735 "},
    {"unknown-register", "st7789", "", ST7735_SET_UP, "cmd:B60A82 cmd:D6A1", "the board st7735 "},
    {"unknown-register", "st7735", "", "cmd:C53E28 cmd:B6088227", ST7735_SET_UP, "an ILI9341"},
    {"unknown-register", "ili9341 bus=80-16", "", UP, "", "a board such as hd66773r"},
    {"unknown-register", "hd66773r", "", "index:2A data:0", "", "ili9341, st7789 or st7735"},
    /* MCUFRIEND_kbv reads other chips' IDs. */
    {"unknown-register", "ili9341 bus=80-8", "bus0:D4", "", "read1 read1 bus0:FE read1", "D4h"},
    {"unknown-register", "ili9341 bus=80-8", "", "cmd:D401 cmd:00", "query:D4*3 cmd:00", "D4h"},
    {"unknown-register", "st7735", "", "cmd:3C", "cmd:2C", "the ST7735S has no command 3Ch"},
    {"unknown-register", "st7789", AWAKE ST7735_SET_UP,
     "cmd:36C8 cmd:2A00020081 cmd:2B00030082 " DOTS, NULL, "or the board st7735-128x128"},
    {"inversion-mismatch", "st7789", AWAKE DOTS, "", "cmd:21", "send 21h INVON: this glass is IPS"},
    {"inversion-mismatch", "ili9341", UP_ILI9341 DOTS, "cmd:21", "cmd:21 1frames cmd:20",
     "send 20h INVOFF"},
    {"inversion-mismatch", "ili9341", UP_ILI9341 DOTS, "cmd:B60A02", "cmd:B60A02 cmd:21",
     "as B6h DISCTRL has REV=0; change that bit back, or send 21h INVON"},
    {"inversion-mismatch", "ili9341", UP_ST7789 SCREEN_240x320, "", NULL, "fit the board st7789 "},
    {"color-order", "ili9341", UP_ILI9341 DOTS, "cmd:3620", "cmd:3628", "send 28h, not 20h"},
    {"color-order", "st7735", AWAKE SCREEN_128x160, "cmd:3608", "", "fit the board st7735-red"},
    {"color-order", "st7789", UP_ST7789 DOTS "cmd:C00C", "", "cmd:3608",
     "as C0h LCMCTRL has XBGR=0; set BGR"},
    {"offset-mismatch", "st7789-135x240", UP_ST7789 "cmd:3660",
     "cmd:2A00340123 cmd:2B002800AE cmd:2C fill:0*32400",
     "cmd:2A00280117 cmd:2B003500BB cmd:2C fill:0*32400",
     "add 40 to columns and 53 to rows at this rotation"},
    {"offset-mismatch", "st7789-240x240", UP_ST7789 "cmd:36C0 cmd:2B000000EF cmd:2C fill:0*57600",
     "", "cmd:2B00F0013F cmd:2C fill:0*19200", "add 0 to columns and 80 to rows"},
    {"offset-mismatch", "st7735-green", AWAKE "cmd:3608", SCREEN_128x160, NULL,
     "fit the board st7735-red"},
    {"offset-mismatch", "st7735-red", AWAKE "cmd:3608",
     "cmd:2A00020081 cmd:2B000100A0 cmd:2C fill:0*20480", SCREEN_128x160,
     "fit the board st7735-green"},
    {"offset-mismatch", "st7735-80x160", AWAKE, "cmd:2A00170067 cmd:2C fill:0*81",
     "cmd:2A00180068 cmd:2C fill:0*81", "add 24 to columns and 0 to rows"},
    {"mirrored", "ili9341", AWAKE "cmd:3608", DOTS, "cmd:B60AC2 " DOTS,
     "48h (MX changed) or 88h (MY changed), not 08h"},
    {"mirrored", "st7789", UP_ST7789, "cmd:3620 " DOTS, "cmd:3660 " DOTS, "not 20h"},
    {"mirrored", "ili9341", AWAKE "cmd:2C fill:0*76800", DOTS "cmd:3648", "cmd:3648 " DOTS,
     "drawn before 36h MADCTL became 48h"},
    {"mirrored", "ili9341", AWAKE, DOTS, NULL, "48h (MX and BGR changed) or 88h (MY and BGR"},
    {"color-order", "ili9341", AWAKE, DOTS, NULL, "at every rotation (Memory"},
    {"mirrored", "st7789-240x240", UP_ST7789, "cmd:3640 " DOTS, DOTS,
     "00h (MX changed) or C0h (MY changed; then add 0 to columns and 80 to rows), not 40h"},
    /* Ucglib draws a line leftwards or upwards by mirroring it. */
    {"mirrored", "st7735", AWAKE SCREEN_128x160 "cmd:3640 " DOTS, DOTS, "cmd:3680 " DOTS,
     "not 40h"},
    {"mirrored", "st7735", AWAKE SCREEN_128x160 "cmd:3640 " DOTS, "fill:0*127", "fill:0*126",
     "not 40h"},
    {"pixel-count", "st7735", AWAKE, "cmd:2A000A001E cmd:2B0005000F cmd:2C fill:0*200",
     "cmd:2A000A001D cmd:2B0005000E cmd:2C fill:0*200", "not sizes: send 29 and 14"},
    {"pixel-count", "st7735", AWAKE "cmd:2A000A0014 cmd:2B0005000A cmd:2C", "fill:0*200 cmd:2C",
     "fill:0*132", "20x10 pixels"},
    {"pixel-count", "st7735", "cmd:2B009E009F", "cmd:2C fill:0*192", "cmd:3600 cmd:2C fill:0*192",
     "at 12 bits"},
    {"pixel-count", "st7789-240x240", UP_ST7789 "cmd:2C", "fill:0*115200", "fill:0*57600", "66h"},
    {"pixel-count", "st7789", "", SCREEN_240x320, "cmd:3A55 " SCREEN_240x320, "3Ah COLMOD 55h"},
    {"pixel-count", "st7789", "cmd:3A55 cmd:2A00000001 cmd:2B00000000 cmd:2C00000000", "bytes:0000",
     "", "3Ah COLMOD 66h"},
    {"pixel-count", "st7789", "cmd:3A55 cmd:2A00000002 cmd:2B00000002 cmd:2C fill:0*4", "",
     "cmd:3C fill:0*5", "2x2 pixels"},
    {"pixel-count", "st7735", "cmd:3A03", "cmd:2C00 cmd:29", "cmd:2C0000 cmd:29",
     "8 of a pixel's 12"},

    /* The rules that the other family has too. */
    {"wait-too-short", "ili9341", "reset", "4ms cmd:3648", "5ms cmd:11", "wait 1 ms longer"},
    {"wait-too-short", "ili9341", AWAKE "reset 5ms", "cmd:11", "cmd:3648 115ms cmd:11",
     "found the chip awake"},
    {"wait-too-short", "ili9341", "cmd:01", "cmd:11", "cmd:00 5ms cmd:11", "after 01h SWRESET"},
    {"wait-too-short", "st7789", "cmd:01 5ms", "cmd:11", "115ms cmd:11", "needs 120 ms"},
    {"wait-too-short", "st7789", "cmd:11 5ms", "cmd:10", "cmd:29", "10h SLPIN came 5 ms after"},
    {"wait-too-short", "st7735", "cmd:11 119ms", "cmd:29", "1ms cmd:29", "(section 10.1.12)"},
    {"wait-too-short", "ili9341", AWAKE "cmd:10 5ms", "cmd:11", "115ms cmd:11", "after 10h SLPIN"},
    {"wait-too-short", "st7789", "off on", "cmd:11", "5ms cmd:11", "after a reset"},
    {"wait-too-short", "st7789", "pin:RESET=0 4us pin:RESET=1", "5ms cmd:11", "reset 5ms cmd:11",
     "low for only 4 us"},
    {"wait-too-short", "st7789", "pin:RESET=0 1ms", "cmd:11", "spi:", "while RESET was low"},
    {"bus-too-fast", "ili9341 bus-clock=10.1M", "", "cmd:11", "", "rated for 10 MHz"},
    {"bus-too-fast", "st7789 bus-clock=15M", "cmd:21", "query:0A", "", "15 MHz when reading"},
    {"bus-too-fast", "st7789 bus=80-8 bus-clock=6M", "", "query:2E*3", "query:0A", "2.22 MHz"},
    {"access-unpowered", "st7735", "off", "cmd:11", "on 5ms cmd:11", "supplies off"},
    {"rail-absolute-max", "ili9341", "", "supply:VCI=5", "supply:VCI=4.6", "past 4.6 V"},
    {"rail-out-of-range", "st7789", "supply:VCI=4", "cmd:11", "", "VCI is 4.00 V"},
    {"half-word", "st7735", "pin:DC=0 select bits:0*5", "deselect", "bits:0*3 deselect",
     "5 of its 8"},
    {"half-word", "st7735", "select", "bits:0*5", "bits:0*1 deselect", "5 of its 8"},
    {"half-word", "st7735 bus=spi-9", "", "spi:11", "spi:0880", "a D/C bit before it"},
    {"read-incomplete", "st7789", "pin:DC=0", "spi:04000000", "spi:0400000000", "1 dummy clock,"},
    {"read-incomplete", "ili9341 bus=80-8", "bus0:0A read1", "bus0:00", "read1", "dummy strobe"},
    {"read-incomplete", "ili9341", "", "query:2E*5", "query:2E*6", "middle of a pixel"},
    {"read-incomplete", "st7735", "pin:DC=0", "spi:2E000000", "spi:2E00000000", "9 dummy clocks"},
    {"read-incomplete", "st7789", "pin:DC=0", "spi:0A pin:DC=1 spi:00", "cmd:0A spi:21 spi:0A00",
     "chip select rose between 0Ah RDDPM and its answer"},
    {"setting-prohibited", "ili9341", "", "cmd:3A53", "cmd:3A46",
     "DBI=3, which is no pixel format"},
    {"setting-prohibited", "st7735", "", "cmd:3A07", "cmd:3A06", "DBI=7"},
    {"setting-prohibited", "st7789", "", "cmd:3A64", "cmd:3A67", "DBI=4"},
    {"setting-prohibited", "ili9341", "", "cmd:B1000F", "cmd:B10010", "RTNA=15"},
    {"setting-prohibited", "st7789", "", "cmd:C328", "cmd:C327 cmd:3A53", "use 0 to 39"},
    {"setting-prohibited", "st7789-240x240", UP_ST7789 "cmd:370010", "cmd:33000000F00000",
     "cmd:33000000F00050", "add up to 240 rows"},
    {"setting-prohibited", "st7735", AWAKE "cmd:370010", "cmd:33000000800000", "cmd:33000000A20000",
     "the RAM's 160"},
    {"setting-prohibited", "ili9341", UP_ILI9341 "cmd:33001001300000", "cmd:37000F", "cmd:370010",
     "VSP=15, outside the scrolling area of 304 rows from row 16"},
    {"window-invalid", "st7789", UP_ST7789 "cmd:2A00050006", "cmd:3CF800", "cmd:2C cmd:3CF800",
     "start each window with 2Ch"},
    {"offset-mismatch", "st7789-240x240", UP_ST7789 "cmd:2B00F000F0 " DOTS "cmd:370010", "",
     "cmd:2B000000EF cmd:2C fill:0*57600", "add 0 to columns and 0 to rows"},
    {"write-outside-window", "st7735", AWAKE, "cmd:2A00800080 " DOTS, "cmd:2A00800080",
     "column 128, row 0 was dropped"},
    {"window-invalid", "st7735", AWAKE "cmd:2A0000009F cmd:2B0000007F", "cmd:2C fill:0*129",
     "cmd:3660 cmd:2C fill:0*129", "set MV (20h) and change MX"},
    {"window-invalid", "st7735", AWAKE "cmd:2A00050004", DOTS, "cmd:2A00040005 " DOTS,
     "may not be less than its start"},
    {"uninitialized-ram", "st7735", AWAKE DOTS, "screenshot", SCREEN_128x160 "screenshot",
     "20478 pixels"},
    {"uninitialized-ram", "st7789", UP_ST7789 "cmd:2A002300CC cmd:2C fill:0*54400", "screenshot",
     "", "fit the board st7789-170x320"},
};

static void each_mistake_is_named_with_its_cure(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("%s", cases[i].board);
        play("%s %s", cases[i].before, cases[i].mistake);
        assert_finding(cases[i].id, cases[i].says);
    }
}

static void each_near_miss_raises_nothing(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (!cases[i].near_miss)
            continue;
        start("%s", cases[i].board);
        play("%s %s", cases[i].before, cases[i].near_miss);
        assert_no_findings();
    }
}

static void the_picture_is_judged_only_when_asked_for(void **state)
{
    (void)state;
    struct display *display = start("st7735");
    play(AWAKE SCREEN_128x160);
    display_set_line(display, 7);
    play("cmd:21 10frames");
    display_set_line(display, 8);
    display_note_screenshot(display, VIEW_RAM);
    assert_true(finding("inversion-mismatch")->provisional);
    assert_int_equal(display_finding_count(display), 0);

    play("screenshot cmd:20");
    assert_false(finding("inversion-mismatch")->provisional);
    assert_int_equal(finding("inversion-mismatch")->origin.line, 7);
}

static void a_blank_screen_has_its_reason(void **state)
{
    (void)state;
    static const char *const reasons[][3] = {
        {"ili9341", "cmd:29", "11h SLPOUT was never sent"},
        {"st7735", "cmd:11", "29h DISPON was never sent"},
        {"ili9341", AWAKE "cmd:10", "10h SLPIN came after 11h SLPOUT"},
        {"ili9341", AWAKE "cmd:01 cmd:11", "01h SWRESET came after 29h DISPON"},
        {"ili9341", AWAKE "reset", "A reset came after 11h SLPOUT"},
        {"ili9341", AWAKE "cmd:28", "28h DISPOFF came after 29h DISPON"},
        {"ili9341", "pin:RESET=0 " AWAKE, "RESET is held low"},
        {"ili9341", "spi:11 spi:29", "D/C was high for every byte"},
        {"ili9341", "pin:DC=0 shift:1129", "Chip select was high"},
        {"ili9341", "pin:DC=0 spi:01 pin:DC=1 spi:11", "A byte 11h did come as data"},
        {"ili9341", AWAKE ST7789_SET_UP, "B7h ETMOD has GON_DTE=2"},
        {"st7789", AWAKE "cmd:B011", "B0h RAMCTRL has DM=1"},
        {"st7789-240x240", AWAKE "cmd:3000F0013F cmd:12", "only rows 240 to 319"},
        {"st7789-135x240", AWAKE "cmd:E404", "the number of lines"},
        {"st7735", AWAKE "off", "The supplies are off"},
    };
    for (size_t i = 0; i < COUNT_OF(reasons); i++) {
        start("%s", reasons[i][0]);
        play("%s", reasons[i][1]);
        assert_false(status_now()->visible);
        assert_contains(status_now()->blank_reasons[0], reasons[i][2]);
        uint32_t undriven = strncmp(reasons[i][0], "st7789", 6) == 0 ? BLACK : WHITE;
        assert_int_equal(pixel(VIEW_PANEL, 9, 9), undriven);
        assert_int_equal(pixel(VIEW_ANALOG, 9, 9), undriven);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mistake_is_named_with_its_cure),
        cmocka_unit_test(each_near_miss_raises_nothing),
        cmocka_unit_test(the_picture_is_judged_only_when_asked_for),
        cmocka_unit_test(a_blank_screen_has_its_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
