#include "random_traffic.h"

#include "base/base.h"

enum { BURST_MAX = 4096 };

/* Takes two bytes if it must. Gives 0 when they have run out. */
static unsigned choose(struct choices *choices, unsigned count)
{
    unsigned value = 0;
    for (unsigned range = 1; range < count && choices->left > 0; range <<= 8, choices->left--)
        value = value << 8 | *choices->bytes++;
    return value % count;
}

static uint16_t choose_word(struct choices *choices)
{
    return (uint16_t)choose(choices, 0x10000);
}

static void make_noise(struct choices *choices, uint8_t *bytes, size_t count, uint8_t max)
{
    uint32_t random = choose(choices, 256);
    for (size_t i = 0; i < count; i++) {
        random = random * 22695477 + 1;
        bytes[i] = (uint8_t)(random >> 20) & max;
    }
}

static void write_register(struct display *display, unsigned index, unsigned word)
{
    display_index(display, (uint16_t)index);
    display_data(display, (uint16_t)word);
}

/* ---- Boards with RAM ---- */

static void send_burst(struct display *display, struct choices *choices, size_t piece,
                       bool over_spi)
{
    uint8_t bytes[2 * BURST_MAX];
    size_t unit = over_spi ? 1 : 2;
    size_t count = choose(choices, choose(choices, 2) ? BURST_MAX : 16);
    make_noise(choices, bytes, count * unit, 0xFF);
    for (size_t done = 0; done < count; done += fewer(piece, count - done)) {
        if (over_spi)
            display_spi(display, bytes + done, NULL, fewer(piece, count - done));
        else
            display_burst(display, bytes + 2 * done, fewer(piece, count - done));
    }
}

static void draw_registers(struct display *display, struct choices *choices, size_t piece)
{
    uint32_t columns, rows;
    display_view_size(display, VIEW_RAM, &columns, &rows);
    bool is_hd66772 = columns == 176;
    unsigned left = choose(choices, columns), right = left + choose(choices, columns - left);
    unsigned top = choose(choices, rows), bottom = top + choose(choices, rows - top);
    unsigned mode = choose(choices, 8) << 3 | choose(choices, 2) << 12 | choose(choices, 2) << 15;
    unsigned x = left + choose(choices, right - left + 1),
             y = top + choose(choices, bottom - top + 1);
    if (choose(choices, 4) == 0) {
        mode = (mode & ~0x8U) | 0x200;
        left &= ~3U;
        right |= 3;
        x = mode & 0x10 ? x & ~3U : x | 3;
    }
    write_register(display, is_hd66772 ? 0x03 : 0x05, choose(choices, 4) ? mode & 0x7FFF : mode);
    write_register(display, is_hd66772 ? 0x44 : 0x16, right << 8 | left);
    write_register(display, is_hd66772 ? 0x45 : 0x17, bottom << 8 | top);
    write_register(display, 0x21, y << 8 | x);
    display_index(display, 0x22);
    send_burst(display, choices, piece, false);
}

static void send_transaction(struct display *display, struct choices *choices, size_t piece)
{
    uint8_t start_byte = (uint8_t)(0x70 + choose(choices, 8));
    display_select(display, false);
    display_select(display, true);
    display_spi(display, &start_byte, NULL, 1);
    send_burst(display, choices, piece, true);
}

/* Without this, few runs would ever have a picture. Each register is one controller's or the
 * other's. */
static void switch_on(struct display *display)
{
    static const uint16_t writes[][2] = {{0x03, 0x000C}, {0x10, 0x000C}, {0x0D, 0x0514},
                                         {0x13, 0x0514}, {0x20, 0},      {0x07, 0x0037},
                                         {0x0A, 0x0100}, {0x0A, 0x0101}};
    display_power(display, true);
    display_reset(display, 1000000);
    display_wait(display, 10000000);
    for (size_t i = 0; i < COUNT_OF(writes); i++)
        write_register(display, writes[i][0], writes[i][1]);
}

static void play_bus_step(struct display *display, struct choices *choices, size_t piece)
{
    unsigned kind = choose(choices, 16), index = choose(choices, 0x48);
    switch (kind) {
    case 0:
    case 1:
        write_register(display, index, choose_word(choices));
        break;
    case 2:
        send_burst(display, choices, piece, false);
        break;
    case 3:
        send_transaction(display, choices, piece);
        break;
    case 4:
        display_strobe(display, index % 2, index % 3 ? choose(choices, 1 << 18) : 0);
        break;
    case 5:
        display_read_strobe(display, index % 2);
        break;
    case 6:
        display_read(display, index % 2);
        break;
    case 7:
        display_select(display, index % 4);
        break;
    case 8:
        display_gate_word(display, choose_word(choices));
        break;
    case 9:
        switch_on(display);
        break;
    default:
        draw_registers(display, choices, piece);
    }
}

/* ---- Boards with commands ---- */

static void send_command(struct display *display, uint8_t code, unsigned first, unsigned second)
{
    display_index(display, code);
    display_data(display, (uint16_t)first);
    display_data(display, (uint16_t)second);
}

static void send_bytes(struct display *display, struct choices *choices, size_t piece)
{
    uint8_t bytes[2 * BURST_MAX];
    size_t count = choose(choices, choose(choices, 2) ? sizeof bytes : 20);
    make_noise(choices, bytes, count, 0xFF);
    for (size_t done = 0; done < count; done += fewer(piece, count - done))
        display_bytes(display, bytes + done, fewer(piece, count - done));
}

/* The window sometimes hangs over the RAM's edge. */
static void open_window(struct display *display, struct choices *choices)
{
    static const uint8_t formats[] = {0x55, 0x55, 0x66, 0x53};
    uint8_t madctl = (uint8_t)choose(choices, 256);
    uint32_t size[2];
    display_view_size(display, VIEW_RAM, &size[madctl >> 5 & 1], &size[!(madctl >> 5 & 1)]);
    display_index(display, 0x36);
    display_bytes(display, &madctl, 1);
    display_index(display, 0x3A);
    display_bytes(display, &formats[choose(choices, COUNT_OF(formats))], 1);
    for (uint8_t axis = 0; axis < 2; axis++) {
        unsigned start = choose(choices, 4) ? choose(choices, size[axis]) : 0;
        unsigned room = size[axis] - start;
        send_command(display, 0x2A + axis, start,
                     start + (choose(choices, 4) ? choose(choices, room + 8) : room - 1));
    }
    display_index(display, 0x2C);
}

static void wake(struct display *display)
{
    display_power(display, true);
    display_reset(display, 1000000);
    display_index(display, 0x11);
    display_index(display, 0x29);
}

static void play_command_step(struct display *display, struct choices *choices, size_t piece)
{
    static const uint8_t often[] = {0x01, 0x04, 0x09, 0x10, 0x12, 0x13, 0x21, 0x26,
                                    0x2D, 0x2E, 0x30, 0x33, 0x37, 0x39, 0x3C, 0x3E,
                                    0x45, 0xB0, 0xB6, 0xC0, 0xD9, 0xE0, 0xE4, 0xF6};
    unsigned kind = choose(choices, 16), value = choose(choices, 256);
    uint8_t answer[8],
        code = value % 2 ? often[value / 2 % COUNT_OF(often)] : (uint8_t)choose(choices, 256);
    if (kind < 3)
        send_command(display, code, choose_word(choices) >> 7 * kind,
                     choose_word(choices) >> 7 * kind);
    else if (kind == 3)
        display_query(display, code, answer, choose(choices, sizeof answer));
    else if (kind == 4)
        display_select(display, value % 4);
    else if (kind == 5)
        display_dc(display, value % 4);
    else if (kind == 6 && display_inputs(display)->has_spi)
        display_spi_bits(display, code, 1 + value % 8);
    else if (kind == 6)
        display_strobe(display, value % 4, choose_word(choices));
    else if (kind == 7)
        value % 2 ? display_read(display, true) : display_read_strobe(display, true);
    else if (kind == 8)
        wake(display);
    else if (kind > 10)
        open_window(display, choices);

    if (kind > 8 && value % 3 == 0)
        send_bytes(display, choices, piece);
    else if (kind > 8)
        send_burst(display, choices, piece, value % 3 == 1);
}

/* ---- Boards without ---- */

static void play_video_step(struct display *display, struct choices *choices)
{
    static uint8_t samples[3 * 640 * 480];
    const struct board_inputs *inputs = display_inputs(display);
    struct refusal why;
    unsigned kind = choose(choices, 64);
    if (kind == 0) {
        uint32_t width = inputs->frame_width ? inputs->frame_width : 1 + choose(choices, 640);
        uint32_t height = inputs->frame_height ? inputs->frame_height : 1 + choose(choices, 480);
        make_noise(choices, samples, 4096, 0xFF);
        display_frame(display, samples, width, height, &why);
    } else if (kind < 8) {
        display_vsync(display);
    } else {
        struct scan_line line = {.samples = samples, .length = 3 * (size_t)choose(choices, 800)};
        line.clock_ns = choose(choices, 4) * 400.0;
        line.period_ns = choose(choices, 4) * 30000;
        make_noise(choices, samples, line.length, inputs->sample_max);
        display_scan_line(display, &line, &why);
    }
}

/* ---- Any board ---- */

void draw_at_random(struct display *display, struct choices *choices, size_t piece)
{
    if (!display_inputs(display)->has_commands) {
        draw_registers(display, choices, piece);
        return;
    }
    open_window(display, choices);
    send_bytes(display, choices, piece);
}

static void play_bench_step(struct display *display, struct choices *choices, size_t piece)
{
    struct board_info info;
    struct refusal why;
    unsigned kind = choose(choices, 8), which = choose(choices, 256), value = choose(choices, 256);
    if (kind < 2)
        display_describe(display, &info);
    if (kind == 0)
        display_set_pin(display, info.pins[which % info.pin_count], value % 4, &why);
    else if (kind == 1)
        display_set_supply(display, info.supplies[which % info.supply_count], value / 4.0 - 20,
                           &why);
    else if (kind == 2)
        display_power(display, value % 4);
    else if (kind == 3)
        display_note_screenshot(display, which % VIEW_COUNT);
    else
        for (size_t ms = value; ms > 0; ms -= fewer(piece, ms))
            display_wait(display, fewer(piece, ms) * 1000000);
}

bool play_random_step(struct display *display, struct choices *choices, size_t piece)
{
    if (choices->left == 0)
        return false;
    display_set_line(display, (uint32_t)choices->left);
    if (choose(choices, 5) == 0)
        play_bench_step(display, choices, piece);
    else if (display_inputs(display)->has_commands)
        play_command_step(display, choices, piece);
    else if (display_inputs(display)->has_registers)
        play_bus_step(display, choices, piece);
    else
        play_video_step(display, choices);
    return true;
}
