/* What must hold for any traffic, tried on seeded random traffic. */
#include <string.h>

#include "random_traffic.h"
#include "rig.h"
#include "snapshot.h"

static const char *const ram_boards[] = {
    "hd66773r",
    "hd66773r bus=80-8",
    "hd66773r bus=68-9",
    "hd66773r bus=80-18 bus-clock=3.3M",
    "lph88",
    "hd667p00 bus=spi",
    "hd66774 bus=68-8",
    "hd66774",
    "ili9341",
    "ili9341 bus=80-16",
    "st7789-135x240 bus-clock=62.5M",
    "st7735-green bus=spi-9",
    "st7735-128x128 bus=80-8",
};

static struct display *create(const char *spec)
{
    struct refusal why;
    struct display *display = display_create(spec, &why);
    assert_non_null(display);
    return display;
}

enum { SEED_BYTES = 600 };

static struct choices seeded(uint64_t seed, uint8_t bytes[SEED_BYTES])
{
    for (size_t i = 0; i < SEED_BYTES; i++) {
        seed = seed * 6364136223846793005U + 1442695040888963407U;
        bytes[i] = (uint8_t)(seed >> 56);
    }
    return (struct choices){bytes, SEED_BYTES};
}

static void assert_same_state(struct display *a, struct display *b, uint64_t seed)
{
    const char *differing = snapshots_differ(a, b);
    if (differing)
        fail_msg("%s differs with seed %d", differing, (int)seed);
    display_destroy(a);
    display_destroy(b);
}

static void assert_bursts_can_be_cut(size_t piece, uint64_t seeds)
{
    for (uint64_t seed = 0; seed < seeds; seed++) {
        const char *board = ram_boards[seed % COUNT_OF(ram_boards)];
        uint8_t bytes[SEED_BYTES];
        struct choices first = seeded(seed, bytes), second = first;
        struct display *whole = create(board), *cut = create(board);
        while (play_random_step(whole, &first, SIZE_MAX))
            play_random_step(cut, &second, piece);
        assert_same_state(whole, cut, seed);
    }
}

static void the_bulk_path_equals_the_word_by_word_path(void **state)
{
    (void)state;
    assert_bursts_can_be_cut(1, 400);
}

static void splitting_traffic_anywhere_changes_nothing(void **state)
{
    (void)state;
    static const size_t pieces[] = {5, 9, 131, 1001};
    for (size_t i = 0; i < COUNT_OF(pieces); i++)
        assert_bursts_can_be_cut(pieces[i], 80);
}

static void assert_buses_agree(const char *board, const char *const *buses, size_t bus_count)
{
    static uint32_t expected[132 * 176];
    for (uint64_t seed = 0; seed < 20; seed++) {
        for (size_t bus = 0; bus < bus_count; bus++) {
            uint8_t bytes[SEED_BYTES];
            struct choices choices = seeded(seed, bytes);
            struct display *display = start("%s bus=%s", board, buses[bus]);
            while (choices.left > 0)
                draw_at_random(display, &choices, SIZE_MAX);
            struct picture ram = look(VIEW_RAM);
            if (bus == 0)
                memcpy(expected, ram.pixels, ram.width * ram.height * sizeof *expected);
            else
                assert_memory_equal(ram.pixels, expected,
                                    ram.width * ram.height * sizeof *expected);
        }
    }
}

static void every_bus_gives_the_same_ram(void **state)
{
    (void)state;
    static const char *const buses[] = {"80-16", "68-16", "80-8",  "68-8", "80-9",
                                        "68-9",  "80-18", "68-18", "spi"};
    static const char *const dcs_buses[] = {"spi", "spi-9", "80-8", "80-16"};
    assert_buses_agree("hd66773r", buses, COUNT_OF(buses));
    assert_buses_agree("st7735-green", dcs_buses, COUNT_OF(dcs_buses));
}

static void saving_and_loading_equals_never_having_stopped(void **state)
{
    (void)state;
    static const char *const video_boards[] = {"hd66330t wiring=interleaved",
                                               "hd66300t size=240x480 pattern=triangle-2"};
    for (uint64_t seed = 0; seed < 50; seed++) {
        size_t pick = (size_t)seed % (COUNT_OF(ram_boards) + COUNT_OF(video_boards));
        const char *board = pick < COUNT_OF(ram_boards) ? ram_boards[pick]
                                                        : video_boards[pick - COUNT_OF(ram_boards)];
        uint8_t bytes[SEED_BYTES];
        struct choices first = seeded(seed, bytes), second = first;
        struct display *steady = create(board), *interrupted = create(board);
        for (unsigned step = 0; play_random_step(steady, &first, SIZE_MAX); step++) {
            play_random_step(interrupted, &second, SIZE_MAX);
            if (step % 8 == 0)
                interrupted = reloaded(interrupted);
            assert_non_null(interrupted);
        }
        assert_same_state(steady, interrupted, seed);
    }
}

static void ignore_sample(void *context, const struct telemetry *telemetry)
{
    (void)context;
    (void)telemetry;
}

static void watching_changes_nothing(void **state)
{
    (void)state;
    static struct status status;
    for (uint64_t seed = 0; seed < 16; seed++) {
        const char *board = ram_boards[seed % COUNT_OF(ram_boards)];
        uint8_t bytes[SEED_BYTES];
        struct choices first = seeded(seed, bytes), second = first;
        struct display *alone = create(board), *watched = create(board);
        display_observe(watched, &(struct display_observer){.on_telemetry = ignore_sample});
        while (play_random_step(alone, &first, SIZE_MAX)) {
            play_random_step(watched, &second, SIZE_MAX);
            display_status(watched, &status);
        }
        assert_same_state(alone, watched, seed);
    }
}

static void a_saved_display_with_an_impossible_value_is_refused(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        uint64_t value;
    } cases[] = {
        {"display.time_ns", UINT64_MAX},
        {"display.powered", 2},
        {"controller.index", 128},
        {"controller.registers", 0x10000},
        {"ram.held_count", 4},
        {"port.spi_phase", 4},
        {"rails.start_ns", INT64_MAX},
        {"review.due_ns", 0},
        {"findings.count", MAX_FINDINGS + 1},
        {"gate.waiting.3.due_ns", 0},
        {"flows.reached_ns", INT64_MAX},
    };
    struct display *display = start("hd66774");
    play(UP_HD66774);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct snapshot snapshot = snapshot_take(display);
        for (size_t n = 0; n < snapshot.count; n++)
            if (strcmp(snapshot.items[n].name, cases[i].name) == 0)
                *(uint64_t *)snapshot.items[n].values = cases[i].value;
        struct refusal why;
        assert_null(display_load("hd66774", STATE_VERSION, snapshot.items, snapshot.count, &why));
        assert_contains(why.text, cases[i].name);
        assert_null(display_load("hd66774", STATE_VERSION, snapshot.items, 0, &why));
        snapshot_free(&snapshot);
    }
}

static struct state_item *item_named(struct snapshot *snapshot, const char *name)
{
    size_t i = 0;
    while (i < snapshot->count && strcmp(snapshot->items[i].name, name) != 0)
        i++;
    assert_in_range(i, 0, snapshot->count - 1);
    return &snapshot->items[i];
}

/* The released files have no external supplies. Version 1 listed 13, with VCOMH and VCOML last. */
static void version_1_s_supplies_keep_their_meanings(void **state)
{
    (void)state;
    struct snapshot snapshot = snapshot_take(start("hd66774"));
    struct state_item *supplies = item_named(&snapshot, "display.supplies");
    supplies->count = 13;
    memcpy((double *)supplies->values + 10, (double[]){-12, 3.5, -1}, sizeof(double[3]));

    struct refusal why;
    assert_null(display_load("hd66774", 2, snapshot.items, snapshot.count, &why));
    struct display *loaded = display_load("hd66774", 1, snapshot.items, snapshot.count, &why);
    assert_non_null(loaded);
    struct display *expected = start("hd66774");
    play("supply:VGOFF=-12 supply:VCOMH=3.5 supply:VCOML=-1");
    assert_null(snapshots_differ(loaded, expected));
    display_destroy(loaded);
    snapshot_free(&snapshot);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bulk_path_equals_the_word_by_word_path),
        cmocka_unit_test(splitting_traffic_anywhere_changes_nothing),
        cmocka_unit_test(every_bus_gives_the_same_ram),
        cmocka_unit_test(saving_and_loading_equals_never_having_stopped),
        cmocka_unit_test(watching_changes_nothing),
        cmocka_unit_test(a_saved_display_with_an_impossible_value_is_refused),
        cmocka_unit_test(version_1_s_supplies_keep_their_meanings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
