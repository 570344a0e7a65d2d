/* Advice that cures when it is followed, and hints that the set-up is at fault. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rig.h"
#include "rules/flow_mistakes.h"

#define CLEARED "index:22 fill:0*23232 "
#define SHOWN "07=0005 2frames 07=0025 07=0027 2frames "

/* The wait belongs between `before` and `after`. */
static const struct {
    const char *before, *after;
} waits[] = {
    [WAIT_RESET_PULSE] = {"pin:RESET=0", "pin:RESET=1"},
    [WAIT_AFTER_SUPPLIES] = {"off on reset", "06=0001 06=0002"},
    [WAIT_AFTER_RESET] = {"03=0001 reset", "06=0001"},
    [WAIT_AFTER_OSCILLATOR] = {"03=0001 00=0001", "03=0000 06=0001"},
    [WAIT_FOR_PON] = {"03=000C", "0D=0010"},
    [WAIT_FOR_DISPLAY] = {"0C=0001 0D=0504 0E=0E14 03=000C 40ms 0D=0514 " SHOWN, "07=0037"},
    [WAIT_FOR_GON] = {POWER_ON "07=0005", "07=0025"},
    [WAIT_FOR_DTE] = {POWER_ON "07=0005 2frames 07=0027", "07=0037"},
    [WAIT_TO_CLEAR_DTE] = {UP "07=0036", "07=0026"},
    [WAIT_TO_CLEAR_GON] = {UP "07=0036 2frames 07=0026", "07=0004"},
    [WAIT_TO_CLEAR_AP] = {POWER_ON "03=060C 0D=0504 0E=0E14", "03=0000"},
    [WAIT_AFTER_CL] = {CLEARED POWER_ON "07=0008", "07=0009"},
    [WAIT_FOR_PT] = {UP "14=2010", "07=0837"},
};

static void follow_advice(const char *board, const char *before, unsigned waited_ns,
                          const char *after)
{
    start("%s", board);
    play("%s %uns %s", before, waited_ns, after);
    const struct finding *found = finding("wait-too-short");
    if (!found) {
        fail_msg("%s: %s, %u ns, %s raised nothing", board, before, waited_ns, after);
        return;
    }
    assert_int_equal(found->count, 1);
    char figure[16], unit[4];
    assert_int_equal(sscanf(strstr(found->message, "so wait "), "so wait %15s %3s", figure, unit),
                     2);

    start("%s", board);
    play("%s %uns %s%s %s", before, waited_ns, figure, unit, after);
    if ((found = finding("wait-too-short")))
        fail_msg("after %s %s more: %s", figure, unit, found->message);
}

static void waiting_as_long_as_advised_cures_every_wait(void **state)
{
    (void)state;
    _Static_assert(COUNT_OF(waits) == WAIT_COUNT, "every wait has a row");
    static const char *const boards[] = {"hd66773r", "hd66773r bus=spi fosc=191k"};
    static const unsigned waited_ns[] = {0, 1234, 66000, 570000, 999999};
    for (size_t board = 0; board < COUNT_OF(boards); board++)
        for (size_t wait = 0; wait < COUNT_OF(waits); wait++)
            for (size_t i = 0; i < COUNT_OF(waited_ns); i++)
                follow_advice(boards[board], waits[wait].before, waited_ns[i], waits[wait].after);
    follow_advice("hd66774", "gate:2520 gate:41D4 gate:0406", 6570000, "gate:25A0");
}

static void waiting_as_long_as_advised_cures_the_waits_of_commands(void **state)
{
    (void)state;
    static const char *const boards[] = {"ili9341", "st7789 bus=80-8", "st7735 bus=spi-9"};
    static const char *const upsets[] = {
        "reset",  "cmd:11 120ms reset",  "cmd:01", "cmd:11 120ms cmd:01",
        "cmd:11", "cmd:11 120ms cmd:10",
    };
    for (size_t board = 0; board < COUNT_OF(boards); board++) {
        for (size_t i = 0; i < COUNT_OF(upsets); i++) {
            bool is_waking = strcmp(upsets[i], "cmd:11") == 0;
            follow_advice(boards[board], upsets[i], 1234567, "cmd:3A55");
            follow_advice(boards[board], upsets[i], 654321, is_waking ? "cmd:10" : "cmd:11");
        }
    }
}

static void a_wait_that_is_nearly_enough_is_not_shown_as_enough(void **state)
{
    (void)state;
    start("hd66773r");
    play("03=000C 39.99ms 0D=0010");
    assert_contains(finding("wait-too-short")->message, "was set 39.9 ms after");
}

static void slowing_the_bus_as_advised_cures_it(void **state)
{
    (void)state;
    static const char *const cases[][4] = {{"hd66773r bus=spi", "06=0000", "which is ", "20M"},
                                           {"st7735", "cmd:3A55", "rated for ", "20M"},
                                           {"ili9341", "query:0A*1", "rated for ", "8M"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("%s bus-clock=%s", cases[i][0], cases[i][3]);
        play("%s", cases[i][1]);
        const char *advice = strstr(finding("bus-too-fast")->message, cases[i][2]);
        assert_non_null(advice);
        start("%s bus-clock=%gM", cases[i][0], strtod(advice + strlen(cases[i][2]), NULL));
        play("%s", cases[i][1]);
        assert_no_findings();
    }
}

static void one_early_pon_counts_once(void **state)
{
    (void)state;
    start("hd66773r");
    play("0D=0514 03=000C");
    assert_int_equal(finding("power-order")->count, 1);
    play("03=060C 0D=0504 100ms 03=0000 0D=0514 03=000C");
    assert_int_equal(finding("power-order")->count, 2);
}

static void another_id_s_start_byte_points_at_the_board(void **state)
{
    (void)state;
    static const struct {
        const char *board, *traffic, *begins;
    } cases[] = {
        {"hd66773r bus=spi", "spi:740007",
         "the driver is for the ID pin at 1: is the board `id=1`, or `--board lph88`?"},
        {"hd66774 bus=spi", "spi:760007",
         "the driver is for the ID pin at 1: is the board `id=1`?"},
        {"lph88", "spi:700007", "the driver is for the ID pin at 0: is the board `id=0`?"},
        {"hd66773r bus=spi", "spi:2A0007", "a transaction was ignored"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("%s", cases[i].board);
        play("%s", cases[i].traffic);
        const char *message = finding("spi-start-byte")->message;
        assert_memory_equal(message, cases[i].begins, strlen(cases[i].begins));
        assert_contains(message, "(Serial Peripheral Interface)");
        assert_contains(status_now()->blank_reasons[0], "see `spi-start-byte` first");
        assert_contains(status_now()->blank_reasons[1], "AP=000");
    }
}

#define IN_BYTES(index, high, low) "bus0:00 bus0:" index " bus1:" high " bus1:" low " "

static void an_8_bit_driver_on_the_16_bit_bus_gets_one_hint_first(void **state)
{
    (void)state;
    static const char *const driver =
        IN_BYTES("7E", "00", "00") IN_BYTES("0C", "00", "F1") IN_BYTES("0D", "05", "E4");
    start("hd66773r bus=68-16");
    play("%s", driver);
    assert_contains(status_now()->findings[0].message, "`bus=68-8`?");
    assert_null(finding("reserved-bits"));
    assert_non_null(finding("unknown-register"));

    play("02=0700");
    assert_null(finding("wiring"));
    assert_non_null(finding("reserved-bits"));

    static const char *const innocent[][2] = {
        {"hd66773r bus=80-8", IN_BYTES("06", "00", "01")},
        {"hd66773r", "00=0001 06=0001 06=0002"},
        {"hd66773r", "index:00 06=0001"},
        {"hd66773r", "index:00 index:22 data:0 data:F800"},
        {"hd66773r", "index:00 index:22 fill:0*8 fill:F800*8"},
    };
    for (size_t i = 0; i < COUNT_OF(innocent); i++) {
        start("%s", innocent[i][0]);
        play("%s", innocent[i][1]);
        assert_no_findings();
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(waiting_as_long_as_advised_cures_every_wait),
        cmocka_unit_test(waiting_as_long_as_advised_cures_the_waits_of_commands),
        cmocka_unit_test(a_wait_that_is_nearly_enough_is_not_shown_as_enough),
        cmocka_unit_test(slowing_the_bus_as_advised_cures_it),
        cmocka_unit_test(one_early_pon_counts_once),
        cmocka_unit_test(another_id_s_start_byte_points_at_the_board),
        cmocka_unit_test(an_8_bit_driver_on_the_16_bit_bus_gets_one_hint_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
