#include <math.h>
#include <string.h>

#include "boards/ram_board.h"
#include "rules/access.h"

/* NULL if the display is another kind of board. */
static struct ram_board *board_of(struct display *display)
{
    return display->build.inputs.has_registers ? (struct ram_board *)display : NULL;
}

/* ---- The time that transfers take ---- */

void ram_board_time_cycles(struct ram_board *board)
{
    static const unsigned rated_ns[2][2][CYCLE_KIND_COUNT] = {
        /* from Vcc = 2.4 V up; below it */
        {{200, 100, 300}, {600, 200, 800}}, /* parallel */
        {{76, 76, 150}, {100, 100, 250}},   /* SPI */
    };
    bool low_vcc = board->display.supplies[SUPPLY_VCC] < 2.4;
    double hz = board->display.build.options.bus_clock_hz;
    for (enum cycle_kind kind = 0; kind < CYCLE_KIND_COUNT; kind++) {
        struct cycle_time *cycle = &board->cycles[kind];
        cycle->rated_ps = UINT64_C(1000) * rated_ns[port_is_spi(&board->port)][low_vcc][kind];
        cycle->ps = hz > 0 ? (uint64_t)llround(1e12 / hz) : cycle->rated_ps;
    }
}

static const struct cycle_time *cycle_of(const struct ram_board *board, bool reading)
{
    if (reading)
        return &board->cycles[CYCLE_READ];
    return &board->cycles[setting(&board->chips, FIELD_HWM) ? CYCLE_HIGH_SPEED_WRITE : CYCLE_WRITE];
}

static uint64_t transfer_ps(const struct ram_board *board, bool reading)
{
    return cycle_of(board, reading)->ps * (port_is_spi(&board->port) ? 8 : 1);
}

uint64_t ram_board_word_ps(const struct ram_board *board)
{
    return transfer_ps(board, false) * port_halves(&board->port);
}

/* Lets one transfer's time pass. Returns whether the chip takes it. */
static bool clock_transfer(struct ram_board *board, bool reading)
{
    struct findings *findings = &board->display.findings;
    ram_board_spend(board, transfer_ps(board, reading));
    if (!board->port.selected)
        return false;
    if (!board->display.powered) {
        report_unpowered(findings);
        return false;
    }
    if (!board->display.pins[PIN_RESET]) {
        report_access_in_reset(findings);
        return false;
    }
    const struct cycle_time *cycle = cycle_of(board, reading);
    if (cycle->ps < cycle->rated_ps)
        report_too_fast(findings, &board->port, reading, cycle->ps, cycle->rated_ps);
    return true;
}

/* ---- One transfer at a time: the definition ---- */

static void select_chip(struct ram_board *board, bool selected)
{
    if (port_select(&board->port, selected))
        report_spi_cut_short(&board->display.findings);
}

static void take_transfer(struct ram_board *board, bool rs, uint32_t transfer)
{
    uint32_t lines;
    if (port_would_mix_halves(&board->port, rs, false))
        report_mixed_halves(&board->display.findings, &board->port);
    if (port_write(&board->port, rs, transfer, &lines))
        ram_board_write(board, rs, lines);
}

static uint32_t give_transfer(struct ram_board *board, bool rs)
{
    if (port_would_mix_halves(&board->port, rs, true))
        report_mixed_halves(&board->display.findings, &board->port);
    if (board->port.mid_word)
        return port_read_rest(&board->port);
    return port_read_first(&board->port, rs, ram_board_read(board, rs));
}

static void strobe(struct ram_board *board, bool rs, uint32_t transfer)
{
    if (clock_transfer(board, false))
        take_transfer(board, rs, transfer);
}

static uint32_t read_strobe(struct ram_board *board, bool rs)
{
    return clock_transfer(board, true) ? give_transfer(board, rs) : 0;
}

static uint8_t exchange_byte(struct ram_board *board, uint8_t mosi)
{
    struct port *port = &board->port;
    if (!clock_transfer(board, port->spi_phase == SPI_READING))
        return 0;

    if (port->spi_phase == SPI_AWAITING_START) {
        if (!port_start_transaction(port, mosi, ram_is_selected(&board->chips)))
            report_start_byte(&board->display.findings, port, mosi);
    } else if (port->spi_phase == SPI_WRITING) {
        take_transfer(board, port->rs, mosi);
    } else if (port->spi_phase == SPI_READING) {
        if (port->spi_dummies == 0)
            return (uint8_t)give_transfer(board, port->rs);
        port->spi_dummies--;
    }
    return 0;
}

/* ---- Many words at once ---- */

/* Takes the leading data words that can go as block copies, and returns how many. */
static size_t take_plain_pixels(struct ram_board *board, const uint8_t *bytes, size_t count,
                                bool high_byte_first)
{
    /* Fewer gain nothing from a block copy, and more could overflow the sum of their time. */
    enum { FEWEST = 4, MOST = 1 << 20 };
    struct port *port = &board->port;
    const struct cycle_time *cycle = cycle_of(board, false);
    bool awaits_data = !port_is_spi(port) || (port->spi_phase == SPI_WRITING && port->rs);
    if (count < FEWEST || !awaits_data || !port->selected || port->mid_word ||
        !board->display.powered || !board->display.pins[PIN_RESET] || cycle->ps < cycle->rated_ps)
        return 0;

    count = ram_board_write_plain_pixels(board, bytes, smaller(count, MOST), high_byte_first);
    if (count > 0)
        port->zero_count = 0;
    ram_board_spend(board, count * ram_board_word_ps(board));
    return count;
}

/* ---- The wires themselves ---- */

static void end_framed_burst(struct ram_board *board)
{
    if (board->in_framed_burst)
        select_chip(board, false);
    board->in_framed_burst = false;
}

void display_select(struct display *display, bool selected)
{
    struct ram_board *board = board_of(display);
    if (!board)
        return;
    end_framed_burst(board);
    select_chip(board, selected);
}

void display_strobe(struct display *display, bool rs, uint32_t lines)
{
    unsigned width = display->build.inputs.bus_width;
    if (width > 0)
        strobe(board_of(display), rs, lines & ((1U << width) - 1));
}

uint32_t display_read_strobe(struct display *display, bool rs)
{
    if (display->build.inputs.bus_width == 0)
        return 0;
    uint32_t lines = read_strobe(board_of(display), rs);
    word_log_add(&board_of(display)->reads, lines);
    return lines;
}

void display_spi(struct display *display, const uint8_t *mosi, uint8_t *miso, size_t length)
{
    if (miso)
        memset(miso, 0, length);
    if (!display->build.inputs.has_spi || length == 0)
        return;
    struct ram_board *board = board_of(display);
    end_framed_burst(board);

    for (size_t i = 0; i < length;) {
        size_t words = take_plain_pixels(board, mosi + i, (length - i) / 2, true);
        if (words > 0) {
            i += 2 * words;
            continue;
        }
        bool reading = board->port.spi_phase == SPI_READING;
        uint8_t answer = exchange_byte(board, mosi[i]);
        if (reading)
            word_log_add(&board->reads, answer);
        if (miso)
            miso[i] = answer;
        i++;
    }
}

void display_gate_word(struct display *display, uint16_t word)
{
    enum { GATE_CLOCK_PS = 2500000 };
    if (!display->build.inputs.has_gate_serial)
        return;
    struct ram_board *board = board_of(display);
    ram_board_spend(board, UINT64_C(16) * GATE_CLOCK_PS);
    if (!display->powered)
        report_unpowered(&display->findings);
    else if (!display->pins[PIN_RESET])
        report_access_in_reset(&display->findings);
    else
        ram_board_send_gate_word(board, word);
}

/* ---- Words, framed as a correct driver would ---- */

/* Returns what close_frame() needs. */
static bool open_frame(struct ram_board *board, bool rs, bool read)
{
    bool was_selected = board->port.selected;
    if (!port_is_spi(&board->port)) {
        board->port.selected = true;
        return was_selected;
    }
    bool is_burst = rs && !read;
    if (!is_burst || !board->in_framed_burst) {
        select_chip(board, false);
        select_chip(board, true);
        exchange_byte(board, port_start_byte(&board->port, rs, read));
    }
    board->in_framed_burst = is_burst;
    return is_burst;
}

static void close_frame(struct ram_board *board, bool stays_selected)
{
    if (!stays_selected)
        select_chip(board, false);
}

static void send_lines(struct ram_board *board, bool rs, uint32_t lines)
{
    unsigned bits = port_bits(&board->port);
    for (unsigned half = port_halves(&board->port); half-- > 0;) {
        uint32_t transfer = lines >> half * bits & ((1U << bits) - 1);
        if (port_is_spi(&board->port))
            exchange_byte(board, (uint8_t)transfer);
        else
            strobe(board, rs, transfer);
    }
}

/* Where the chip expects RGB666, red and blue gain a low bit of 0, which the dither takes off. */
static void send_data(struct ram_board *board, uint16_t word)
{
    if (setting(&board->chips, FIELD_DIT) && port_is_wide(&board->port) &&
        ram_is_selected(&board->chips))
        send_lines(board, true, (word & 0xF800U) << 2 | (word & 0x07FFU) << 1);
    else
        send_lines(board, true, port_lines_of(&board->port, word));
}

void display_index(struct display *display, uint16_t word)
{
    struct ram_board *board = board_of(display);
    if (!board)
        return;
    bool stays_selected = open_frame(board, false, false);
    send_lines(board, false, port_lines_of(&board->port, word));
    close_frame(board, stays_selected);
}

void display_data(struct display *display, uint16_t word)
{
    struct ram_board *board = board_of(display);
    if (!board)
        return;
    bool stays_selected = open_frame(board, true, false);
    send_data(board, word);
    close_frame(board, stays_selected);
}

void display_burst(struct display *display, const uint8_t *bytes, size_t count)
{
    struct ram_board *board = board_of(display);
    if (!board || count == 0)
        return;
    bool stays_selected = open_frame(board, true, false);
    for (size_t i = 0; i < count;) {
        size_t taken = take_plain_pixels(board, bytes + 2 * i, count - i, false);
        if (taken == 0)
            send_data(board, (uint16_t)(bytes[2 * i] | bytes[2 * i + 1] << 8));
        i += taken > 0 ? taken : 1;
    }
    close_frame(board, stays_selected);
}

void display_fill(struct display *display, uint16_t word, size_t count)
{
    enum { CHUNK = 4096 };
    uint16_t words[CHUNK] = {0};
    for (size_t i = 0; i < smaller(count, CHUNK); i++)
        words[i] = word;
    for (; count > 0; count -= smaller(count, CHUNK))
        display_burst(display, (const uint8_t *)words, smaller(count, CHUNK));
}

uint16_t display_read(struct display *display, bool rs)
{
    struct ram_board *board = board_of(display);
    if (!board)
        return 0;
    struct port *port = &board->port;
    bool stays_selected = open_frame(board, rs, true);
    while (port->spi_phase == SPI_READING && port->spi_dummies > 0)
        exchange_byte(board, 0);

    uint32_t lines = 0;
    for (unsigned half = 0; half < port_halves(port); half++)
        lines = lines << port_bits(port) |
                (port_is_spi(port) ? exchange_byte(board, 0) : read_strobe(board, rs));
    close_frame(board, stays_selected);

    uint16_t word = port_word_of(port, lines);
    word_log_add(&board->reads, word);
    return word;
}
