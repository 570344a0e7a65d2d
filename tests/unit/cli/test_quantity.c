#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "quantity.h"

struct reading {
    const char *text;
    uint64_t value;
};

static void numbers_are_read_in_each_base(void **state)
{
    (void)state;
    static const struct reading numbers[] = {
        {"0", 0},          {"010", 10},
        {"0x1f", 31},      {"0X1F", 31},
        {"0b101", 5},      {"22h", 0x22},
        {"0Bh", 0x0B},     {"0b10H", 0x0B10},
        {"FFFFh", 0xFFFF}, {"18446744073709551615", UINT64_MAX},
    };
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        uint64_t number;
        assert_null(parse_number(numbers[i].text, &number));
        assert_int_equal(number, numbers[i].value);
    }
}

static void what_is_no_number_is_refused(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "",
        "h",
        "0x",
        "0b",
        "0x1h",
        "-1",
        "+1",
        " 1",
        "1 ",
        "1.0",
        "1e3",
        "0b2",
        "FF",
        "18446744073709551616",
        "0x10000000000000000",
    };
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        assert_non_null(parse_number(texts[i], &(uint64_t){0}));
}

static void a_bare_hex_byte_is_never_binary(void **state)
{
    (void)state;
    uint64_t number;
    assert_null(parse_hex("0b", &number));
    assert_int_equal(number, 11);
}

static void reals_are_finite_and_decimal(void **state)
{
    (void)state;
    static const char *const refused[] = {"", ".", "nan", "inf", "1e999", "0x1p3", "1,5", "1.5.1"};
    double real;
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
        assert_non_null(parse_real(refused[i], &real));
    assert_null(parse_real("-11.25", &real));
    assert_true(real == -11.25);
}

static void durations_are_exact(void **state)
{
    (void)state;
    static const struct reading durations[] = {
        {"0s", 0},
        {"40 MS", 40000000},
        {"0.29s", 290000000},
        {".5us", 500},
        {"1.5\u00B5s", 1500},
        {"0x10ns", 16},
        {"1e3us", 1000000},
        {"0.6ns", 1},
        {"9223372036854775807ns", INT64_MAX},
        {"9007199.254740993s", 9007199254740993}, /* 2^53 + 1 */
        {"9223372036.854775807s", INT64_MAX},
    };
    for (size_t i = 0; i < sizeof durations / sizeof *durations; i++) {
        struct duration duration;
        assert_null(parse_duration(durations[i].text, &duration));
        assert_false(duration.in_frames);
        assert_int_equal(duration.ns, durations[i].value);
    }
}

static void only_flags_take_hours_and_bare_seconds(void **state)
{
    (void)state;
    static const struct reading times[] = {
        {"5", 5000000000}, {"0.5min", 30000000000}, {"2h", 7200000000000}};
    for (size_t i = 0; i < sizeof times / sizeof *times; i++) {
        uint64_t ns;
        assert_null(parse_time(times[i].text, &ns));
        assert_int_equal(ns, times[i].value);
        assert_non_null(parse_duration(times[i].text, &(struct duration){0}));
    }
    assert_non_null(parse_time("2frames", &(uint64_t){0}));
    assert_non_null(parse_time("9223372036854775808ns", &(uint64_t){0}));
    assert_non_null(parse_time("", &(uint64_t){0}));
}

static void durations_are_written_for_people_and_for_scripts(void **state)
{
    (void)state;
    char text[DURATION_TEXT_SIZE];
    assert_string_equal(format_duration(999, text), "999 ns");
    assert_string_equal(format_duration(1234567, text), "1.235 ms");
    assert_string_equal(format_duration(86400 * NS_PER_S, text), "86400 s");
    assert_string_equal(format_exact_duration(1500000, text), "1500us");
    assert_string_equal(format_exact_duration(UINT64_MAX, text), "18446744073709551615ns");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_read_in_each_base),
        cmocka_unit_test(what_is_no_number_is_refused),
        cmocka_unit_test(a_bare_hex_byte_is_never_binary),
        cmocka_unit_test(reals_are_finite_and_decimal),
        cmocka_unit_test(durations_are_exact),
        cmocka_unit_test(only_flags_take_hours_and_bare_seconds),
        cmocka_unit_test(durations_are_written_for_people_and_for_scripts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
