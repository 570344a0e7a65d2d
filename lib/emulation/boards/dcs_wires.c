#include <math.h>

#include "boards/dcs_board.h"
#include "rules/access.h"

/* ---- The time that transfers take ---- */

void dcs_board_time_cycles(struct display *display)
{
    struct dcs_board *board = (struct dcs_board *)display;
    const struct dcs_port *port = &board->port;
    const unsigned rated_ns[2][DCS_CYCLE_KINDS] = {{board->chip.model->spi_write_ns, 150, 150},
                                                   {66, 160, 450}};
    double hz = board_bus_hz(display);
    for (enum dcs_cycle_kind kind = 0; kind < DCS_CYCLE_KINDS; kind++) {
        struct dcs_cycle *cycle = &board->cycles[kind];
        cycle->rated_ps = UINT64_C(1000) * rated_ns[port->width > 0][kind];
        cycle->ps = hz > 0 ? (uint64_t)llround(1e12 / hz) : cycle->rated_ps;
        cycle->once = span_of_ps(cycle->ps);
    }
    uint64_t byte_ps = board->cycles[DCS_WRITING].ps * (port->width ? 1 : 8 + port->three_wire);
    board->byte = span_of_ps(byte_ps);
    board->pixel_byte_ps = port->width == 16 ? byte_ps / 2 : byte_ps;
}

static const struct dcs_cycle *read_cycle(const struct dcs_board *board)
{
    return &board->cycles[dcs_reads_ram(board->chip.command) ? DCS_READING_RAM : DCS_READING];
}

static inline void spend(struct dcs_board *board, struct span span)
{
    clock_add(&board->bus_time, span);
    clock_add(&board->display.clock, span);
    if (board->display.clock.now_ns >= board->next_event_ns)
        dcs_board_catch_up(board);
}

static bool is_listening(const struct dcs_board *board)
{
    return board->display.powered && board->display.pins[DCS_PIN_RESET];
}

/* Lets a transfer's time pass. Returns whether the chip takes it. A framed one has its own chip
 * select. */
static inline bool clock_transfer(struct dcs_board *board, struct span span, bool framed)
{
    spend(board, span);
    if (!framed && !board->port.selected) {
        board->watch.heard |= HEARD_UNSELECTED;
        return false;
    }
    if (is_listening(board))
        return true;
    (board->display.powered ? report_dcs_access_in_reset
                            : report_unpowered)(&board->display.findings);
    return false;
}

/* Once for a command, and once for its data, which some hosts send faster. */
static inline void check_speed(struct dcs_board *board, const struct dcs_cycle *cycle)
{
    if (cycle->ps < cycle->rated_ps)
        report_dcs_too_fast(&board->display.findings, &board->watch,
                            cycle != &board->cycles[DCS_WRITING], cycle->ps, cycle->rated_ps);
}

/* ---- One byte at a time: the definition ---- */

static inline void end_read(struct dcs_board *board)
{
    struct dcs_answer *answer = &board->port.answer;
    if (answer->clocked_bits > 0)
        dcs_watch_read_end(&board->watch);
    answer->clocked_bits = 0;
    answer->is_open = false;
}

static inline void end_word(struct dcs_board *board)
{
    if (board->port.bit_count == 0)
        return;
    check_dcs_word_end(&board->display.findings, &board->port);
    dcs_port_abandon(&board->port);
}

static void take_command(struct dcs_board *board, uint8_t code)
{
    struct dcs *chip = &board->chip;
    check_speed(board, &board->cycles[DCS_WRITING]);
    end_read(board);
    dcs_watch_command(&board->watch, code);
    if (code == DCS_RDTESCAN)
        chip->settings[DCS_GTS] = dcs_scan_line(chip, board->display.clock.now_ns);
    dcs_command(chip, code);
    dcs_port_prepare_answer(&board->port, chip);

    enum dcs_role role = chip->command->role;
    if (role == DCS_ROLE_RESET || (role == DCS_ROLE_DRIVE && chip->command->length == 0))
        dcs_board_follow_command(board);
}

static void take_parameter(struct dcs_board *board, uint8_t byte)
{
    bool was_stored = dcs_parameter(&board->chip, byte);
    dcs_watch_parameter(&board->watch, byte, was_stored);
    enum dcs_role role = was_stored ? board->chip.command->role : DCS_ROLE_STORED;
    if (role == DCS_ROLE_DRIVE || role == DCS_ROLE_GAMMA)
        dcs_board_follow_command(board);
    else if (role == DCS_ROLE_PEEK)
        board->port.peek = byte;
}

/* Only pixels have more than 8 bits. */
static void take_data(struct dcs_board *board, unsigned data, unsigned bits)
{
    struct dcs *chip = &board->chip;
    if (chip->byte_count == 0)
        check_speed(board, &board->cycles[DCS_WRITING]);
    if (!dcs_writes_ram(chip->command)) {
        take_parameter(board, (uint8_t)data);
        return;
    }
    unsigned column = chip->ram.column, row = chip->ram.row;
    dcs_watch_pixels(&board->watch, bits);
    if (!dcs_pixel_data(chip, data, bits))
        dcs_watch_lost_pixel(&board->watch, column, row);
}

static void take_byte(struct dcs_board *board, bool dc, uint8_t byte)
{
    if (dc)
        take_data(board, byte, 8);
    else
        take_command(board, byte);
}

/* ---- Many at once ---- */

/* Takes the leading data bytes that can go as block copies, and returns how many. */
static inline size_t take_plain_pixels(struct dcs_board *board, const uint8_t *bytes, size_t count,
                                       bool swapped)
{
    /* Fewer gain nothing from a block copy, and more could overflow the sum of their time. */
    enum { FEWEST = 8, MOST = 1 << 20 };
    const struct dcs_cycle *cycle = &board->cycles[DCS_WRITING];
    if (count < FEWEST || !dcs_writes_ram(board->chip.command) || !is_listening(board) ||
        (board->chip.byte_count == 0 && cycle->ps < cycle->rated_ps))
        return 0;
    count =
        board_transfers_before_refresh(&board->display, fewer(count, MOST), board->pixel_byte_ps);
    count = dcs_plain_pixels(&board->chip, bytes, count, swapped);
    if (count > 0) {
        dcs_watch_pixels(&board->watch, 8 * count);
        spend(board, span_of_ps(count * board->pixel_byte_ps));
    }
    return count;
}

/* ---- The wires themselves ---- */

static void on_select(struct display *display, bool selected)
{
    struct dcs_board *board = (struct dcs_board *)display;
    /* A parallel bus only pauses, and so does a serial one between words that are written. */
    if (board->port.selected && !selected && !board->port.width) {
        end_read(board);
        end_word(board);
    }
    board->port.selected = selected;
}

/* Assumed: where chip select is tied low, D/C falling for the next command ends a read. */
void dcs_board_follow_dc(struct dcs_board *board)
{
    struct dcs_port *port = &board->port;
    if (port->width || port->three_wire)
        return;
    if (port->bit_count > 1)
        report_dc_moved_in_byte(&board->display.findings, port);
    if (!board->display.pins[DCS_PIN_DC] && port->answer.clocked_bits > 0)
        end_read(board);
}

static void on_dc(struct display *display, bool level)
{
    if (display->pins[DCS_PIN_DC] == level)
        return;
    display->pins[DCS_PIN_DC] = level;
    dcs_board_follow_dc((struct dcs_board *)display);
}

static void on_strobe(struct display *display, bool rs, uint32_t lines)
{
    struct dcs_board *board = (struct dcs_board *)display;
    if (!clock_transfer(board, board->byte, false))
        return;
    if (rs && board->port.width == 16 && dcs_writes_ram(board->chip.command)) {
        unsigned bits = dcs_pixel_bits(&board->chip) == 12 ? 12 : 16;
        take_data(board, lines & ((1U << bits) - 1), bits);
    } else {
        take_byte(board, rs, (uint8_t)lines);
    }
}

static inline bool clock_read(struct dcs_board *board, struct span span, bool framed)
{
    if (!clock_transfer(board, span, framed))
        return false;
    if (board->port.answer.clocked_bits == 0)
        check_speed(board, read_cycle(board));
    return true;
}

/* Assumed: a read with D/C low gives 0, and changes nothing. */
static uint32_t on_read_strobe(struct display *display, bool rs)
{
    struct dcs_board *board = (struct dcs_board *)display;
    bool is_taken = clock_read(board, read_cycle(board)->once, false);
    uint32_t lines = is_taken && rs ? dcs_port_read_strobe(&board->port, &board->chip) : 0;
    word_log_add(&board->reads, lines);
    return lines;
}

static bool exchange_bit(struct dcs_board *board, bool mosi)
{
    struct dcs_port *port = &board->port;
    if (port->answer.is_open)
        return clock_read(board, read_cycle(board)->once, false) &&
               dcs_port_clock_out(port, &board->chip);
    uint16_t word;
    if (clock_transfer(board, board->cycles[DCS_WRITING].once, false) &&
        dcs_port_clock_in(port, mosi, &word))
        take_byte(board, port->three_wire ? word >> 8 : board->display.pins[DCS_PIN_DC],
                  (uint8_t)word);
    return false;
}

static uint8_t on_spi_bits(struct display *display, uint8_t mosi, unsigned count)
{
    struct dcs_board *board = (struct dcs_board *)display;
    bool has_answer = false;
    uint8_t miso = 0;
    while (count-- > 0) {
        has_answer |= board->port.answer.is_open && board->port.selected;
        miso = (uint8_t)(miso << 1 | exchange_bit(board, mosi >> count & 1));
    }
    if (has_answer)
        word_log_add(&board->reads, miso);
    return miso;
}

static void on_spi(struct display *display, const uint8_t *mosi, uint8_t *miso, size_t length)
{
    struct dcs_board *board = (struct dcs_board *)display;
    const struct dcs_port *port = &board->port;
    bool dc = display->pins[DCS_PIN_DC];
    for (size_t i = 0; i < length;) {
        if (port->three_wire || port->bit_count > 0 || port->answer.is_open) {
            uint8_t answer = on_spi_bits(display, mosi[i], 8);
            if (miso)
                miso[i] = answer;
            i++;
            continue;
        }
        size_t taken =
            dc && port->selected ? take_plain_pixels(board, mosi + i, length - i, false) : 0;
        if (taken == 0 && clock_transfer(board, board->byte, false))
            take_byte(board, dc, mosi[i]);
        i += taken > 0 ? taken : 1;
    }
}

/* ---- Commands and data, framed as a correct driver would ---- */

static void on_index(struct display *display, uint16_t word)
{
    struct dcs_board *board = (struct dcs_board *)display;
    end_word(board);
    if (clock_transfer(board, board->byte, true))
        take_command(board, (uint8_t)word);
    board->port.answer.is_open &= board->port.selected;
}

static inline void send_byte(struct dcs_board *board, uint8_t byte)
{
    bool is_half = board->port.width == 16 && dcs_writes_ram(board->chip.command);
    if (clock_transfer(board, is_half ? span_of_ps(board->pixel_byte_ps) : board->byte, true))
        take_data(board, byte, 8);
}

/* With `swapped`, each two bytes are in the reverse of their order on the bus. */
static void send_bytes(struct dcs_board *board, const uint8_t *bytes, size_t count, bool swapped)
{
    end_word(board);
    for (size_t i = 0; i < count;) {
        size_t taken =
            swapped && i % 2 ? 0 : take_plain_pixels(board, bytes + i, count - i, swapped);
        if (taken == 0)
            send_byte(board, bytes[i ^ swapped]);
        i += taken > 0 ? taken : 1;
    }
}

static void on_bytes(struct display *display, const uint8_t *bytes, size_t count)
{
    send_bytes((struct dcs_board *)display, bytes, count, false);
}

static void on_burst(struct display *display, const uint8_t *bytes, size_t count)
{
    send_bytes((struct dcs_board *)display, bytes, 2 * count, true);
}

static void on_data(struct display *display, uint16_t word)
{
    struct dcs_board *board = (struct dcs_board *)display;
    end_word(board);
    send_byte(board, (uint8_t)(word >> 8));
    send_byte(board, (uint8_t)word);
}

/* The next byte of the answer, after any dummy clocks that are due. */
static uint8_t read_byte(struct dcs_board *board)
{
    struct dcs_answer *answer = &board->port.answer;
    uint64_t bits = 8 + answer->dummy_bits - smaller(answer->clocked_bits, answer->dummy_bits);
    unsigned width = dcs_reads_ram(board->chip.command) ? board->port.width : 8;
    uint64_t ps = read_cycle(board)->ps * bits / (board->port.width ? width : 1);
    if (!clock_read(board, span_of_ps(ps), true))
        return 0;
    answer->clocked_bits += bits;
    return dcs_read(&board->chip);
}

static void on_query(struct display *display, uint8_t code, uint8_t *bytes, size_t count)
{
    struct dcs_board *board = (struct dcs_board *)display;
    on_index(display, code);
    for (size_t i = 0; i < count; i++) {
        bytes[i] = read_byte(board);
        word_log_add(&board->reads, bytes[i]);
    }
    end_read(board);
}

static uint16_t on_read(struct display *display, bool rs)
{
    struct dcs_board *board = (struct dcs_board *)display;
    uint16_t word = 0;
    for (int half = 0; rs && half < 2; half++)
        word = (uint16_t)(word << 8 | read_byte(board));
    word_log_add(&board->reads, word);
    return word;
}

const struct bus_class dcs_bus = {
    .index = on_index,
    .data = on_data,
    .burst = on_burst,
    .read = on_read,
    .select = on_select,
    .strobe = on_strobe,
    .read_strobe = on_read_strobe,
    .spi = on_spi,
    .clock_changed = dcs_board_time_cycles,
    .bytes = on_bytes,
    .query = on_query,
    .spi_bits = on_spi_bits,
    .dc = on_dc,
};
