#include <math.h>

#include "boards/ram_board.h"
#include "rules/access.h"

/* ---- The time that transfers take ---- */

static unsigned clocks_in_transfer(const struct ram_board *board)
{
    return port_is_spi(&board->port) ? 8 : 1;
}

void ram_board_time_cycles(struct ram_board *board)
{
    static const unsigned rated_ns[2][2][CYCLE_KIND_COUNT] = {
        /* from Vcc = 2.4 V up; below it */
        {{200, 100, 300}, {600, 200, 800}}, /* parallel */
        {{76, 76, 150}, {100, 100, 250}},   /* SPI */
    };
    bool low_vcc = board->display.supplies[SUPPLY_VCC] < 2.4;
    double hz = board_bus_hz(&board->display);
    for (enum cycle_kind kind = 0; kind < CYCLE_KIND_COUNT; kind++) {
        struct cycle_time *cycle = &board->cycles[kind];
        cycle->rated_ps = UINT64_C(1000) * rated_ns[port_is_spi(&board->port)][low_vcc][kind];
        cycle->ps = hz > 0 ? (uint64_t)llround(1e12 / hz) : cycle->rated_ps;
        cycle->transfer = span_of_ps(cycle->ps * clocks_in_transfer(board));
        cycle->is_rated = cycle->ps >= cycle->rated_ps &&
                          (!port_is_spi(&board->port) || cycle->ps <= SPI_SLOWEST_PS);
    }
}

static const struct cycle_time *cycle_of(const struct ram_board *board, bool reading)
{
    if (reading)
        return &board->cycles[CYCLE_READ];
    return &board->cycles[setting(&board->chips, FIELD_HWM) ? CYCLE_HIGH_SPEED_WRITE : CYCLE_WRITE];
}

uint64_t ram_board_word_ps(const struct ram_board *board)
{
    return cycle_of(board, false)->ps * clocks_in_transfer(board) * port_halves(&board->port);
}

static bool is_awake(const struct ram_board *board)
{
    return board->display.powered && board->display.pins[PIN_RESET];
}

/* Returns whether the chips can take traffic, and says why not. */
static inline bool check_awake(struct ram_board *board)
{
    if (is_awake(board))
        return true;
    (board->display.powered ? report_access_in_reset : report_unpowered)(&board->display.findings);
    return false;
}

/* Lets one transfer's time pass. Returns whether the chip takes it. */
static inline bool clock_transfer(struct ram_board *board, bool reading)
{
    const struct cycle_time *cycle = cycle_of(board, reading);
    ram_board_spend(board, cycle->transfer);
    if (!board->port.selected || !check_awake(board))
        return false;
    if (!cycle->is_rated)
        report_bus_speed(&board->display.findings, &board->port, reading, cycle->ps,
                         cycle->rated_ps);
    return true;
}

/* ---- One transfer at a time: the definition ---- */

static void select_chip(struct ram_board *board, bool selected)
{
    if (port_is_spi(&board->port) && !selected)
        check_transaction_end(&board->display.findings, &board->port);
    port_select(&board->port, selected);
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
            report_start_byte(&board->display.findings, port, &board->chips, mosi);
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
    if (count < FEWEST || !awaits_data || !port->selected || port->mid_word || !is_awake(board) ||
        !cycle->is_rated)
        return 0;

    count = board_transfers_before_refresh(&board->display, fewer(count, MOST),
                                           ram_board_word_ps(board));
    count = ram_board_write_plain_pixels(board, bytes, count, high_byte_first);
    if (count > 0)
        port->zero_count = 0;
    ram_board_spend(board, span_of_ps(count * ram_board_word_ps(board)));
    return count;
}

/* ---- The wires themselves ---- */

static void end_framed_burst(struct ram_board *board)
{
    if (board->in_framed_burst)
        select_chip(board, false);
    board->in_framed_burst = false;
}

static void on_select(struct display *display, bool selected)
{
    struct ram_board *board = (struct ram_board *)display;
    end_framed_burst(board);
    select_chip(board, selected);
}

static void on_strobe(struct display *display, bool rs, uint32_t lines)
{
    strobe((struct ram_board *)display, rs, lines);
}

static uint32_t on_read_strobe(struct display *display, bool rs)
{
    uint32_t lines = read_strobe((struct ram_board *)display, rs);
    word_log_add(&((struct ram_board *)display)->reads, lines);
    return lines;
}

static void on_spi(struct display *display, const uint8_t *mosi, uint8_t *miso, size_t length)
{
    struct ram_board *board = (struct ram_board *)display;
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

static void on_gate_word(struct display *display, uint16_t word)
{
    enum { GATE_CLOCK_NS = 2500 };
    struct ram_board *board = (struct ram_board *)display;
    ram_board_spend(board, (struct span){.ns = UINT64_C(16) * GATE_CLOCK_NS});
    if (!check_awake(board))
        return;
    if (flows_are_quiet(&board->flows))
        flows_check_access(&board->flows, true);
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
static uint32_t lines_of(const struct ram_board *board, bool rs, uint16_t word)
{
    if (rs && setting(&board->chips, FIELD_DIT) && port_is_wide(&board->port) &&
        ram_is_selected(&board->chips))
        return (word & 0xF800U) << 2 | (word & 0x07FFU) << 1;
    return port_lines_of(&board->port, word);
}

static void send_in_own_frame(struct ram_board *board, bool rs, uint16_t word)
{
    bool stays_selected = open_frame(board, rs, false);
    send_lines(board, rs, lines_of(board, rs, word));
    close_frame(board, stays_selected);
}

static inline void send_word(struct ram_board *board, bool rs, uint16_t word)
{
    /* The common case: on the 16-bit bus a word needs no framing. */
    if (board->port.width != 16 || !board->port.selected)
        send_in_own_frame(board, rs, word);
    else if (clock_transfer(board, false))
        ram_board_write(board, rs, word);
}

static void on_index(struct display *display, uint16_t word)
{
    send_word((struct ram_board *)display, false, word);
}

static void on_data(struct display *display, uint16_t word)
{
    send_word((struct ram_board *)display, true, word);
}

static void on_burst(struct display *display, const uint8_t *bytes, size_t count)
{
    struct ram_board *board = (struct ram_board *)display;
    bool stays_selected = open_frame(board, true, false);
    for (size_t i = 0; i < count;) {
        size_t taken = take_plain_pixels(board, bytes + 2 * i, count - i, false);
        if (taken == 0)
            send_lines(board, true,
                       lines_of(board, true, (uint16_t)(bytes[2 * i] | bytes[2 * i + 1] << 8)));
        i += taken > 0 ? taken : 1;
    }
    close_frame(board, stays_selected);
}

static uint16_t on_read(struct display *display, bool rs)
{
    struct ram_board *board = (struct ram_board *)display;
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

static void on_clock_changed(struct display *display)
{
    ram_board_time_cycles((struct ram_board *)display);
}

const struct bus_class ram_bus = {
    .select = on_select,
    .strobe = on_strobe,
    .read_strobe = on_read_strobe,
    .spi = on_spi,
    .clock_changed = on_clock_changed,
    .gate_word = on_gate_word,
    .index = on_index,
    .data = on_data,
    .burst = on_burst,
    .read = on_read,
};
