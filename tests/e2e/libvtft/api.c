/* Every call of vtft.h, against the daemon that the environment names. */
#include <poll.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "vtft.h"

#include <cmocka.h>

#define OK(call) assert_int_equal(call, VTFT_OK)

enum { WIDTH = 132, HEIGHT = 176, PIXELS = WIDTH * HEIGHT, PATIENCE_MS = 60000 };
enum { DEVICE_CODE = 0x0773, R_POWER = 0x03, R_ADDRESS = 0x21, R_RAM = 0x22 };

static vtft *open_board(const char *board)
{
    vtft *d;
    if (vtft_open(board, &d) != VTFT_OK)
        fail_msg("%s", vtft_error(d));
    return d;
}

static const vtft_status *status_of(vtft *d)
{
    const vtft_status *status;
    OK(vtft_get_status(d, &status));
    return status;
}

static const vtft_attachment *attachment_of(vtft *d)
{
    const vtft_attachment *attachment;
    OK(vtft_get_attachment(d, &attachment));
    return attachment;
}

static const vtft_rail *rail(const vtft_telemetry *telemetry, const char *name)
{
    for (size_t i = 0; i < telemetry->rail_count; i++)
        if (strcmp(telemetry->rails[i]->name, name) == 0)
            return telemetry->rails[i];
    abort();
}

static uint16_t pixel(vtft *d, uint16_t x, uint16_t y)
{
    uint16_t words[2];
    OK(vtft_reg(d, R_ADDRESS, (uint16_t)(y << 8 | x)));
    OK(vtft_index(d, R_RAM));
    OK(vtft_read(d, words, 2));
    return words[1];
}

static void assert_same_picture(vtft *a, vtft *b, vtft_view view, bool same)
{
    const uint8_t *png_a, *png_b;
    size_t size_a, size_b;
    OK(vtft_screenshot(a, view, &png_a, &size_a));
    OK(vtft_screenshot(b, view, &png_b, &size_b));
    assert_memory_equal(png_a, "\x89PNG", 4);
    assert_int_equal(size_a == size_b && memcmp(png_a, png_b, size_a) == 0, same);
}

static void words_land_in_ram(void **state)
{
    (void)state;
    static uint16_t words[7 * PIXELS];
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        words[i] = (uint16_t)i;
    vtft *d = open_board(NULL);
    OK(vtft_index(d, R_RAM));
    OK(vtft_data(d, words, 7 * PIXELS));
    OK(vtft_fill(d, 0xABCD, 3));
    OK(vtft_data(d, NULL, 0));
    OK(vtft_data(d, &words[9], 1));
    assert_int_equal(pixel(d, 2, 0), 0xABCD);
    assert_int_equal(pixel(d, 3, 0), 9);
    assert_int_equal(pixel(d, WIDTH - 1, HEIGHT - 1), (uint16_t)(7 * PIXELS - 1));

    OK(vtft_index(d, 0x00));
    OK(vtft_read(d, words, 10000));
    assert_int_equal(words[9999], DEVICE_CODE);
    assert_int_equal(words[10000], 10000);
    OK(vtft_read_status(d, words));
    assert_int_equal(words[0] & 0xFF, 0);
    OK(vtft_close(d));
}

static void strobes_carry_half_words(void **state)
{
    (void)state;
    vtft *d = open_board("hd66773r bus=80-8");
    const uint8_t transfers[] = {0x00, R_RAM, 0x12, 0x34};
    for (size_t i = 0; i < sizeof transfers; i++)
        OK(vtft_strobe(d, i >= 2, transfers[i]));
    assert_int_equal(pixel(d, 0, 0), 0x1234);

    uint32_t upper, lower;
    OK(vtft_index(d, 0x00));
    OK(vtft_read_strobe(d, true, &upper));
    OK(vtft_read_strobe(d, true, &lower));
    assert_int_equal(upper << 8 | lower, DEVICE_CODE);
    OK(vtft_close(d));
}

static void spi_writes_and_reads(void **state)
{
    (void)state;
    vtft *d = open_board("hd66773r bus=spi");
    static uint8_t burst[1 + 2 * 7 * PIXELS] = {0x72};
    memcpy(burst + sizeof burst - 2, (uint8_t[]){0x12, 0x34}, 2);
    OK(vtft_spi(d, (uint8_t[]){0x70, 0x00, R_RAM}, NULL, 3));
    OK(vtft_spi(d, burst, burst, sizeof burst));
    assert_int_equal(burst[sizeof burst - 1], 0);
    assert_int_equal(pixel(d, WIDTH - 1, HEIGHT - 1), 0x1234);

    const uint8_t tx[4] = {0x73}, expected[4] = {0, 0, 0x07, 0x73};
    uint8_t whole[4], bytewise[4];
    OK(vtft_index(d, 0x00));
    OK(vtft_spi(d, tx, whole, sizeof tx));
    OK(vtft_select(d, true));
    for (size_t i = 0; i < sizeof tx; i++)
        OK(vtft_spi_byte(d, tx[i], &bytewise[i]));
    OK(vtft_select(d, false));
    assert_memory_equal(whole, expected, sizeof expected);
    assert_memory_equal(bytewise, expected, sizeof expected);

    burst[0] = 0x73;
    OK(vtft_spi(d, burst, burst, sizeof burst - 1));
    assert_memory_equal(burst + sizeof burst - 3, expected + 2, 2);
    OK(vtft_close(d));
}

static void waits_move_time(void **state)
{
    (void)state;
    vtft *d = open_board(NULL);
    OK(vtft_wait_ns(d, 5));
    OK(vtft_wait_ns(d, 3600000000000));
    OK(vtft_reset(d));
    OK(vtft_reset_ns(d, 20));
    OK(vtft_wait_until_ns(d, 1));
    assert_int_equal(status_of(d)->telemetry->time_ns, 3600001000025);

    OK(vtft_wait_until_ns(d, 4000000000000));
    OK(vtft_wait_frames(d, 11));
    /* 11 frames of 184 lines of 16 clocks, at 176 kHz. */
    assert_in_range(status_of(d)->telemetry->time_ns - 4000000000000, 183999990, 184000010);
    OK(vtft_close(d));
}

static void supplies_and_the_reset_line_reach_the_rails(void **state)
{
    (void)state;
    vtft *d = open_board(NULL);
    OK(vtft_supply(d, "VCI", 3.0));
    OK(vtft_reg(d, 0x0C, 1));
    OK(vtft_reg(d, R_POWER, 0x000C));
    const vtft_telemetry *telemetry = status_of(d)->telemetry;
    assert_in_range(1000 * rail(telemetry, "VCI1")->target, 2759, 2761); /* 0.92 x 3 V */
    assert_int_equal(telemetry->gamma_count, 32);

    OK(vtft_reset_line(d, true));
    OK(vtft_wait_ns(d, 1000000));
    OK(vtft_reset_line(d, false));
    assert_false(rail(status_of(d)->telemetry, "VCI1")->running);
    OK(vtft_close(d));
}

static void findings_point_at_their_line(void **state)
{
    (void)state;
    vtft *d = open_board(NULL);
    OK(vtft_power(d, false));
    OK(vtft_locate(d, "lcd.c", 41));
    OK(vtft_wait_ns(d, 1));
    OK(vtft_locate(d, "lcd.c", 42));
    OK(vtft_index(d, 0x07));
    const vtft_status *status = status_of(d);
    assert_int_equal(status->finding_count, 1);
    const vtft_finding *finding = status->findings[0];
    assert_string_equal(finding->id, "access-unpowered");
    assert_string_equal(finding->file, "lcd.c");
    assert_int_equal(finding->line, 42);
    assert_true(finding->is_error);
    assert_true(!status->visible && status->blank_reason_count > 0);

    OK(vtft_clear_findings(d));
    assert_int_equal(status_of(d)->finding_count, 0);
    OK(vtft_close(d));
}

static void gate_words_reach_the_gate_chip(void **state)
{
    (void)state;
    vtft *d = open_board("hd66774");
    OK(vtft_gate(d, 0x2004));
    const vtft_status *status = status_of(d);
    assert_int_equal(status->gate_word_count, 1);
    assert_int_equal(status->gate_words[0], 0x2004);
    assert_int_equal(status->chip_count, 2);
    assert_true(status->chips[0]->register_count > 0);
    OK(vtft_close(d));
}

static void scan_lines_make_the_same_picture_as_a_frame(void **state)
{
    (void)state;
    static uint8_t white[480][3 * 640];
    vtft *by_frame = open_board("hd66330t"), *by_line = open_board("hd66330t");
    memset(white, 0xFF, sizeof white);
    OK(vtft_frame(by_frame, &white[0][0], 640, 480));
    assert_same_picture(by_frame, by_line, VTFT_VIEW_PANEL, false);

    memset(white, (int)attachment_of(by_line)->board->sample_max, sizeof white);
    OK(vtft_scan_timing(by_line, 0, 0, 0));
    OK(vtft_vsync(by_line));
    for (size_t y = 0; y < 480; y++)
        OK(vtft_scan_line(by_line, white[y], sizeof white[y]));
    OK(vtft_scan_line(by_line, NULL, 0));
    assert_same_picture(by_frame, by_line, VTFT_VIEW_PANEL, true);

    assert_int_equal(vtft_frame(by_frame, &white[0][0], 320, 240), VTFT_ERROR_INVALID);
    assert_non_null(strstr(vtft_error(by_frame), "320x240, but hd66330t takes 640x480"));
    assert_int_equal(vtft_close(by_frame), VTFT_ERROR_INVALID);
    OK(vtft_close(by_line));
}

static void a_saved_state_loads(void **state)
{
    (void)state;
    vtft *d = open_board(NULL), *other = open_board(NULL);
    OK(vtft_reg(d, R_RAM, 0x1234));
    assert_same_picture(d, other, VTFT_VIEW_RAM, false);

    const uint8_t *bytes;
    size_t size;
    OK(vtft_save(d, &bytes, &size));
    assert_int_equal(vtft_load(other, bytes, size - 1), VTFT_ERROR_INVALID);
    OK(vtft_load(other, bytes, size));
    OK(vtft_load(d, bytes, size)); /* the handle's own result as an argument */
    assert_same_picture(d, other, VTFT_VIEW_RAM, true);
    OK(vtft_close(d));
    OK(vtft_close(other));
}

static void named_displays(void **state)
{
    (void)state;
    vtft *d;
    OK(vtft_new(&d));
    OK(vtft_connect(d));
    OK(vtft_create(d, "bench", "lts180", 600));
    assert_int_equal(vtft_create(d, "bench", "lph88", 0), VTFT_ERROR_CONFLICT);
    assert_int_equal(vtft_attach(d, "bench", "lph88"), VTFT_ERROR_CONFLICT);
    assert_int_equal(vtft_attach(d, "absent", NULL), VTFT_ERROR_NOT_FOUND);
    OK(vtft_attach(d, "bench", NULL));
    assert_int_equal(attachment_of(d)->board->width, 128);

    const vtft_display *const *displays;
    size_t count;
    OK(vtft_list(d, &displays, &count));
    assert_int_equal(count, 1);
    assert_int_equal(displays[0]->idle_seconds, 600);
    OK(vtft_destroy(d, displays[0]->name));
    const vtft_event *event;
    OK(vtft_next_event(d, PATIENCE_MS, &event));
    assert_int_equal(event->type, VTFT_EVENT_GONE);
    OK(vtft_close(d));
}

static void the_daemon_describes_itself(void **state)
{
    (void)state;
    vtft *d = open_board(NULL);
    const vtft_board *const *boards;
    const vtft_counter *const *counters;
    size_t count;
    OK(vtft_boards(d, &boards, &count));
    assert_true(count >= 7 && boards[0]->option_count > 0);
    assert_string_equal(boards[0]->name, attachment_of(d)->board->name);
    OK(vtft_stats(d, &counters, &count));
    size_t i = 0;
    while (i < count && strcmp(counters[i]->name, "connections") != 0)
        i++;
    assert_true(i < count && counters[i]->gauge && counters[i]->value >= 1);
    assert_string_equal(vtft_version(), VTFT_RELEASE);
    OK(vtft_close(d));
}

static const vtft_event *poll_for_event(vtft *d)
{
    struct pollfd watched = {.events = POLLIN};
    OK(vtft_descriptor(d, &watched.fd));
    for (;;) {
        const vtft_event *event;
        OK(vtft_next_event(d, 0, &event));
        if (event)
            return event;
        assert_int_equal(poll(&watched, 1, PATIENCE_MS), 1);
    }
}

static void a_subscriber_polls_for_every_kind_of_event(void **state)
{
    (void)state;
    const unsigned all =
        VTFT_EVENT_FRAME | VTFT_EVENT_RAILS | VTFT_EVENT_FINDING | VTFT_EVENT_TRAFFIC;
    vtft *writer = open_board(NULL), *watcher = open_board(NULL);
    OK(vtft_attach(watcher, attachment_of(writer)->display, NULL));
    OK(vtft_subscribe(watcher, all, VTFT_VIEW_RAM, 0));
    OK(vtft_reg(writer, R_POWER, 0x000C));
    OK(vtft_reg(writer, 0x7F, 0)); /* no such register */
    OK(vtft_wait_ns(writer, 100000000));
    OK(vtft_flush(writer));

    unsigned seen = 0;
    for (double volts = 0; seen != all || volts < 2;) {
        const vtft_event *event = poll_for_event(watcher);
        seen |= event->type;
        if (event->type == VTFT_EVENT_RAILS)
            volts = rail(event->telemetry, "VCI1")->volts;
        if (event->type == VTFT_EVENT_FRAME)
            assert_true(event->width == WIDTH && event->view == VTFT_VIEW_RAM && event->size > 0);
    }
    OK(vtft_close(writer));
    OK(vtft_close(watcher));
}

static void a_writer_hears_all_of_its_own_traffic(void **state)
{
    (void)state;
    static const uint16_t words[PIXELS];
    vtft *d = open_board(NULL);
    OK(vtft_subscribe(d, VTFT_EVENT_TRAFFIC, VTFT_VIEW_PANEL, 0));
    OK(vtft_index(d, R_RAM));
    for (int i = 0; i < 100; i++)
        OK(vtft_data(d, words, PIXELS));
    for (size_t heard = 0; heard < 100 * sizeof words;)
        heard += poll_for_event(d)->size;
    OK(vtft_close(d));
}

static void misuse_is_an_error(void **state)
{
    (void)state;
    const vtft_event *event;
    assert_int_equal(vtft_reg(NULL, 0, 0), VTFT_ERROR_NO_MEMORY);
    assert_int_equal(vtft_next_event(NULL, 0, &event), VTFT_ERROR_NO_MEMORY);
    assert_string_equal(vtft_error(NULL), "out of memory");

    vtft *d;
    OK(vtft_new(&d));
    assert_int_equal(vtft_sync(d), VTFT_ERROR_INVALID);
    assert_int_equal(vtft_set(d, (vtft_setting)3, ""), VTFT_ERROR_INVALID);
    assert_int_equal(vtft_set_timeout(d, 0), VTFT_ERROR_INVALID);
    OK(vtft_connect(d));
    assert_int_equal(vtft_connect(d), VTFT_ERROR_INVALID);
    assert_int_equal(vtft_reg(d, 0, 0), VTFT_ERROR_INVALID);
    assert_int_equal(vtft_close(d), VTFT_ERROR_INVALID);

    d = open_board(NULL);
    const uint8_t *png;
    size_t size;
    assert_int_equal(vtft_data(d, NULL, 5), VTFT_ERROR_INVALID);
    assert_string_equal(vtft_error(d), "vtft_data: 'words' must not be NULL");
    assert_int_equal(vtft_screenshot(d, VTFT_VIEW_PANEL, &png, NULL), VTFT_ERROR_INVALID);
    assert_int_equal(vtft_screenshot(d, (vtft_view)3, &png, &size), VTFT_ERROR_INVALID);
    assert_int_equal(vtft_subscribe(d, 64, VTFT_VIEW_PANEL, 0), VTFT_ERROR_INVALID);
    OK(vtft_pin(d, "NO-SUCH-PIN", true));
    assert_int_equal(vtft_sync(d), VTFT_ERROR_INVALID);
    OK(vtft_close(d));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_land_in_ram),
        cmocka_unit_test(strobes_carry_half_words),
        cmocka_unit_test(spi_writes_and_reads),
        cmocka_unit_test(waits_move_time),
        cmocka_unit_test(supplies_and_the_reset_line_reach_the_rails),
        cmocka_unit_test(findings_point_at_their_line),
        cmocka_unit_test(gate_words_reach_the_gate_chip),
        cmocka_unit_test(scan_lines_make_the_same_picture_as_a_frame),
        cmocka_unit_test(a_saved_state_loads),
        cmocka_unit_test(named_displays),
        cmocka_unit_test(the_daemon_describes_itself),
        cmocka_unit_test(a_subscriber_polls_for_every_kind_of_event),
        cmocka_unit_test(a_writer_hears_all_of_its_own_traffic),
        cmocka_unit_test(misuse_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
