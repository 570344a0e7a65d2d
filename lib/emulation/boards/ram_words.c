#include "boards/ram_board.h"
#include "rules/access.h"

static void write_index(struct ram_board *board, uint16_t word)
{
    struct chipset *chips = &board->chips;
    if (chips->ram.held_count > 0) {
        check_burst_end(&board->display.findings, chips);
        ram_end_burst(&chips->ram);
    }
    chips->index = word % REGISTER_COUNT;
}

static void write_pixel(struct ram_board *board, uint32_t lines)
{
    struct chipset *chips = &board->chips;
    /* With DIT=0, drivers send RGB565 on the wide buses just as they send a register's word. */
    uint16_t word = setting(chips, FIELD_DIT) && port_is_wide(&board->port)
                        ? ram_dither(&chips->ram, lines)
                        : port_word_of(&board->port, lines);
    pixels_check_write(&board->pixels);

    struct ram_address at = chips->ram.counter;
    unsigned slips = ram_write(&chips->ram, &chips->registers.settings, word);
    if (slips)
        report_slips(&board->display.findings, chips, slips, at);
}

size_t ram_board_write_plain_pixels(struct ram_board *board, const uint8_t *bytes, size_t count,
                                    bool high_byte_first)
{
    struct chipset *chips = &board->chips;
    if (!ram_is_selected(chips) || setting(chips, FIELD_STB) || flows_are_quiet(&board->flows) ||
        pixels_need_checking(&board->pixels) || board->byte_pairs.are_possible)
        return 0;
    return ram_burst(&chips->ram, &chips->registers.settings, bytes, count, high_byte_first);
}

static void transfer_gate_word(struct ram_board *board, unsigned index)
{
    board->chips.transferred[index] = chipset_gate_word(&board->chips, index);
    ram_board_send_gate_word(board, board->chips.transferred[index]);
}

static void write_register(struct ram_board *board, enum register_role role, uint16_t word)
{
    struct chipset *chips = &board->chips;
    struct register_file *registers = &chips->registers;
    uint16_t before = registers->words[chips->index];
    if (!registers_write(registers, chips->index, word))
        check_register_word(&board->display.findings, chips, registers->map, chips->index, word);
    ram_suspects_note_write(board);

    switch (role) {
    case ROLE_ADDRESS:
        pixels_address_set(&board->pixels);
        ram_set_address(&chips->ram, word);
        break;
    case ROLE_OSCILLATOR:
        if (setting(chips, FIELD_OSC))
            flows_oscillator_started(&board->flows);
        break;
    case ROLE_TRANSFER:
        if (setting(chips, FIELD_TE))
            transfer_gate_word(board, setting(chips, FIELD_IDX));
        break;
    case ROLE_SCROLL:
        check_scroll(&board->display.findings, chips);
        break;
    case ROLE_DRIVE:
    case ROLE_GAMMA:
        check_scroll(&board->display.findings, chips);
        if (registers->words[chips->index] != before)
            ram_board_register_changed(board, registers, chips->index, before);
        break;
    default:
        break;
    }
}

/* Returns NULL, and says why, if the selected register cannot be reached. */
static const struct register_layout *reach_register(struct ram_board *board)
{
    const struct chipset *chips = &board->chips;
    const struct register_layout *layout = selected_register(chips);
    if (setting(chips, FIELD_STB) && chips->index != field_index(chips->registers.map, FIELD_OSC) &&
        chips->index != field_index(chips->registers.map, FIELD_STB)) {
        report_access_in_standby(&board->display.findings, chips);
        return NULL;
    }
    if (!layout)
        report_unknown_register(&board->display.findings, chips, chips->registers.map,
                                chips->index);
    return layout;
}

void ram_board_write(struct ram_board *board, bool rs, uint32_t lines)
{
    if (board->byte_pairs.are_possible)
        byte_pairs_follow(&board->byte_pairs, rs, (uint16_t)lines);
    if (flows_are_quiet(&board->flows))
        flows_check_access(&board->flows, rs);
    if (!rs) {
        write_index(board, port_word_of(&board->port, lines));
        return;
    }
    const struct register_layout *layout = reach_register(board);
    if (layout && layout->role == ROLE_RAM_DATA)
        write_pixel(board, lines);
    else if (layout)
        write_register(board, layout->role, port_word_of(&board->port, lines));
}

/* Assumed: a scan that is halted stands at line 0. */
static uint16_t read_status(const struct ram_board *board)
{
    const struct chipset *chips = &board->chips;
    if (setting(chips, FIELD_STB) || setting(chips, FIELD_SLP) || setting(chips, FIELD_D) == 0)
        return 0;
    return (uint16_t)(scan_position(chips, board->display.clock.now_ns) << 8);
}

/* Assumed: the other registers are write-only, and read as 0. */
uint16_t ram_board_read(struct ram_board *board, bool rs)
{
    if (flows_are_quiet(&board->flows))
        flows_check_access(&board->flows, false);
    if (!rs)
        return read_status(board);
    const struct register_layout *layout = reach_register(board);
    if (layout && layout->role == ROLE_RAM_DATA)
        return pixels_check_read(&board->pixels) ? ram_read(&board->chips.ram) : 0;
    return layout && layout->role == ROLE_OSCILLATOR ? board->chips.model->controller->device_code
                                                     : 0;
}
