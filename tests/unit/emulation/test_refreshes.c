/* What an observer sees at each refresh. */
#include <stdlib.h>
#include <string.h>

#include "random_traffic.h"
#include "rig.h"

/* 176 lines and 8 blank ones, of 16 clocks at 176 kHz. */
#define FRAME_NS UINT64_C(16727273)

enum { MAX_PICTURES = 256, MAX_PIXELS = 720 * 480 };

/* The different pictures, in order. */
static struct film {
    struct display *display;
    size_t refreshes, count;
    struct {
        uint64_t time_ns, digest;
        uint32_t first_pixel, like_first;
    } pictures[MAX_PICTURES];
} film;

static void on_refresh(void *context)
{
    static uint32_t pixels[MAX_PIXELS];
    const enum view *view = context;
    uint32_t width, height, like_first = 0;
    uint64_t digest = 0;
    display_view_size(film.display, *view, &width, &height);
    display_render(film.display, *view, pixels);
    for (size_t i = 0; i < width * height; i++) {
        digest = digest * 1099511628211U + pixels[i] + 1;
        like_first += pixels[i] == pixels[0];
    }
    film.refreshes++;
    if (film.count < MAX_PICTURES &&
        (!film.count || film.pictures[film.count - 1].digest != digest))
        film.pictures[film.count++] = (__typeof__(*film.pictures)){display_time_ns(film.display),
                                                                   digest, pixels[0], like_first};
}

static void start_filming(struct display *display, enum view view)
{
    static enum view filmed;
    filmed = view;
    film = (struct film){.display = display};
    display_observe(display, &(struct display_observer){&filmed, .on_refresh = on_refresh});
}

static void a_burst_is_seen_as_far_as_it_has_come(void **state)
{
    (void)state;
    struct display *display = start("hd66773r ram=zero bus-clock=1M");
    play(UP "21=0000 index:22");
    uint64_t begin_ns = 20 * FRAME_NS - 1000500;
    display_wait(display, begin_ns - display_time_ns(display));
    start_filming(display, VIEW_PANEL);
    play("fill:F800*23232 100ms");

    assert_int_equal(film.count, 3);
    static const uint32_t red_pixels[] = {1000, 1000 + 16727, 132 * 176};
    for (size_t i = 0; i < 3; i++) {
        assert_int_equal(film.pictures[i].time_ns, (20 + i) * FRAME_NS);
        assert_int_equal(film.pictures[i].first_pixel, RED);
        assert_int_equal(film.pictures[i].like_first, red_pixels[i]);
    }
}

static void an_hour_costs_no_more_than_the_rails_take_to_settle(void **state)
{
    (void)state;
    struct display *display = start("hd66773r");
    play(UP "0D=0510");
    start_filming(display, VIEW_ANALOG);
    display_wait(display, UINT64_C(3600000000000));
    assert_in_range(film.count, 2, film.refreshes);
    assert_in_range(film.refreshes, 2, 30);
}

static void video_is_seen_in_whole_frames(void **state)
{
    (void)state;
    static const char *const boards[] = {"hd66330t", "hd66300t size=480x480"};
    for (size_t i = 0; i < COUNT_OF(boards); i++) {
        start_filming(start("%s", boards[i]), VIEW_PANEL);
        play("5ms frame:FFFFFF frame:000000 frame:FFFFFF 100ms off 100ms");
        assert_int_equal(film.count, 4);
        assert_int_equal(film.pictures[0].digest, film.pictures[2].digest);
        assert_int_equal(film.pictures[1].like_first, i ? 480 * 480 : 640 * 480);
    }

    start_filming(start("hd66330t"), VIEW_PANEL);
    play("10ms vsync");
    for (int line = 0; line < 480; line++)
        play("line:3F0000*640 10us");
    assert_int_equal(film.count, 1);
    play("3frames");
    assert_int_equal(film.count, 2);
    assert_int_equal(film.pictures[1].like_first, 640 * 480);
}

static void film_random_traffic(const char *board, unsigned seed, size_t piece)
{
    uint8_t bytes[400];
    unsigned short random_state[3] = {(unsigned short)seed, 7, 11};
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)(nrand48(random_state) >> 8);
    struct choices choices = {bytes, sizeof bytes};
    start_filming(start("%s", board), seed % 2 ? VIEW_RAM : VIEW_ANALOG);
    while (play_random_step(film.display, &choices, piece))
        continue;
}

static void splitting_traffic_changes_no_picture_or_time(void **state)
{
    (void)state;
    static const char *const boards[] = {
        "hd66773r bus-clock=300k", "lph88 bus-clock=3.3M", "hd66774 bus=80-8 bus-clock=700k",
        "st7735-80x160 bus-clock=1.1M", "st7735-128x128 bus=80-16 bus-clock=90k"};
    static struct film whole;
    size_t pictures = 0;
    for (unsigned seed = 0; seed < 40; seed++) {
        film_random_traffic(boards[seed % COUNT_OF(boards)], seed, SIZE_MAX);
        whole = film;
        film_random_traffic(boards[seed % COUNT_OF(boards)], seed, seed % 4 < 2 ? 1 : 131);
        assert_int_equal(film.count, whole.count);
        assert_memory_equal(film.pictures, whole.pictures, sizeof film.pictures);
        pictures += film.count;
    }
    assert_true(pictures > 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_burst_is_seen_as_far_as_it_has_come),
        cmocka_unit_test(an_hour_costs_no_more_than_the_rails_take_to_settle),
        cmocka_unit_test(video_is_seen_in_whole_frames),
        cmocka_unit_test(splitting_traffic_changes_no_picture_or_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
