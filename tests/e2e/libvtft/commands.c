/* The calls for chips that take commands, against the daemon that the environment names. */
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include "vtft.h"

#include <cmocka.h>

#define OK(call) assert_int_equal(call, VTFT_OK)

enum { RDDPM = 0x0A, RAMWR = 0x2C, RAMRD = 0x2E, MADCTL = 0x36, RDDMADCTL = 0x0B, RDID2 = 0xDB };
enum { ST7789V_ID2 = 0x85, POWER_MODE_AT_RESET = 0x08 };

/* Two handles on one display. */
struct pair {
    vtft *d, *other;
};

static int open_pair(void **state)
{
    static struct pair pair;
    const vtft_attachment *attachment;
    OK(vtft_open("st7789 bus-clock=1MHz", &pair.d));
    OK(vtft_get_attachment(pair.d, &attachment));
    OK(vtft_new(&pair.other));
    OK(vtft_connect(pair.other));
    OK(vtft_attach(pair.other, attachment->display, NULL));
    *state = &pair;
    return 0;
}

static int close_pair(void **state)
{
    struct pair *pair = *state;
    return vtft_close(pair->other) | vtft_close(pair->d);
}

static uint8_t send(vtft *d, bool dc, uint8_t byte)
{
    uint8_t answer = 0xEE;
    OK(vtft_dc(d, dc));
    OK(vtft_spi_byte(d, byte, &answer));
    return answer;
}

static uint8_t query(vtft *d, uint8_t code)
{
    uint8_t answer;
    OK(vtft_query(d, code, &answer, 1));
    return answer;
}

static void bursts_of_every_length_read_back(void **state)
{
    vtft *d = ((struct pair *)*state)->d;
    static uint8_t sent[3 * 240 * 320], read[sizeof sent];
    for (size_t i = 0; i < sizeof sent; i++)
        sent[i] = (uint8_t)(i * 7 % 251 & 0xFC);

    OK(vtft_command(d, RAMWR, sent, 5));
    size_t done = 5;
    for (size_t count = 0; count < 40; done += count++)
        OK(vtft_bytes(d, sent + done, count));
    OK(vtft_bytes(d, sent + done, sizeof sent - done));
    OK(vtft_query(d, RAMRD, read, sizeof read));
    assert_memory_equal(read, sent, sizeof sent);
}

static void only_an_answer_waits_for_the_daemon(void **state)
{
    const struct pair *pair = *state;
    const vtft_status *status;
    OK(vtft_select(pair->d, true));
    OK(vtft_dc(pair->d, true));
    assert_int_equal(send(pair->d, false, RAMWR), 0);
    for (int i = 0; i < 999; i++)
        assert_int_equal(send(pair->d, true, RDID2), 0);
    OK(vtft_get_status(pair->other, &status));
    assert_int_equal(status->telemetry->time_ns, 0);

    send(pair->d, false, RDID2);
    assert_int_equal(send(pair->d, true, 0), ST7789V_ID2);
    send(pair->d, false, RDDPM);
    assert_int_equal(send(pair->d, false, 0), POWER_MODE_AT_RESET);
}

static void a_stream_has_its_answer_after_its_command(void **state)
{
    vtft *d = ((struct pair *)*state)->d;
    uint8_t bytes[] = {0x00, RDID2, 0x00};
    OK(vtft_pin(d, "dc", true));
    OK(vtft_pin(d, "dc", false));
    OK(vtft_select(d, true));
    OK(vtft_spi_stream(d, bytes, bytes, sizeof bytes));
    assert_memory_equal(bytes, ((uint8_t[]){0, 0, ST7789V_ID2}), sizeof bytes);

    uint8_t high, low;
    OK(vtft_spi_bits(d, RDID2 >> 5, 3, NULL));
    OK(vtft_spi_bits(d, RDID2, 5, NULL));
    OK(vtft_spi_bits(d, 0, 4, &high));
    OK(vtft_spi_bits(d, 0, 4, &low));
    assert_int_equal(high << 4 | low, ST7789V_ID2);
}

static void dc_is_set_again_after_another_client_moved_it(void **state)
{
    const struct pair *pair = *state;
    OK(vtft_select(pair->d, true));
    send(pair->d, false, 0x00);
    OK(vtft_sync(pair->d));
    OK(vtft_dc(pair->other, true));
    OK(vtft_sync(pair->other));

    send(pair->d, false, MADCTL);
    send(pair->d, true, 0x60);
    assert_int_equal(query(pair->d, RDDMADCTL), 0x60);
}

static void misuse_is_an_error(void **state)
{
    vtft *d = ((struct pair *)*state)->d;
    uint8_t byte;
    assert_int_equal(vtft_command(NULL, 0, NULL, 0), VTFT_ERROR_NO_MEMORY);
    assert_int_equal(vtft_dc(NULL, true), VTFT_ERROR_NO_MEMORY);
    assert_int_equal(vtft_query(d, RAMRD, NULL, 1), VTFT_ERROR_INVALID);
    assert_int_equal(vtft_query(d, RAMRD, &byte, 262145), VTFT_ERROR_LIMIT);
    assert_int_equal(vtft_command(d, RAMWR, NULL, 2), VTFT_ERROR_INVALID);
    assert_int_equal(vtft_spi_bits(d, 0, 9, NULL), VTFT_ERROR_INVALID);
    assert_int_equal(vtft_sync(d), VTFT_ERROR_INVALID);

    OK(vtft_attach(d, NULL, "hd66773r bus=spi"));
    assert_int_equal(vtft_dc(d, true), VTFT_ERROR_INVALID);
    assert_non_null(strstr(vtft_error(d), "hd66773r takes no commands"));
    assert_int_equal(vtft_sync(d), VTFT_ERROR_INVALID);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, open_pair, close_pair)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(bursts_of_every_length_read_back),
        TEST(only_an_answer_waits_for_the_daemon),
        TEST(a_stream_has_its_answer_after_its_command),
        TEST(dc_is_set_again_after_another_client_moved_it),
        TEST(misuse_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
