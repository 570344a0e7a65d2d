#include <math.h>

#include "boards/ram_board.h"
#include "rules/access.h"
#include "rules/blank.h"
#include "rules/periods.h"
#include "rules/voltages.h"

static uint64_t now_ns(const struct ram_board *board)
{
    return board->display.clock.now_ns;
}

/* ---- What is due when ---- */

static uint64_t gate_word_due_ns(const struct ram_board *board)
{
    const struct gate_serial *gate = &board->chips.gate;
    return chipset_has_gate_chip(&board->chips) ? gate->waiting[gate_serial_next(gate)].due_ns
                                                : NEVER;
}

static void plan_sample(struct ram_board *board)
{
    board->next_sample_ns = board_next_sample_ns(&board->display, &board->chips.ramps);
}

static void plan_next_event(struct ram_board *board)
{
    board->next_event_ns = smaller(smaller(gate_word_due_ns(board), board->display.review_ns),
                                   smaller(board->next_sample_ns, board->display.refresh_ns));
}

/* ---- Following a change ---- */

static void plan_review(struct ram_board *board)
{
    if (display_is_switched_on(&board->chips) || chipset_is_driving(&board->chips))
        board_plan_review(&board->display, now_ns(board) + (uint64_t)scan_frame_ns(&board->chips));
    else
        board->display.review_ns = NEVER;
}

bool ram_board_follow_change(struct ram_board *board, bool supply_moved)
{
    struct chipset *chips = &board->chips;
    struct findings *findings = &board->display.findings;
    struct rail_targets before = chips->ramps.targets, targets = chipset_targets(chips);
    bool moved = ramps_aim(&chips->ramps, &targets, now_ns(board));

    bool is_on = display_is_switched_on(chips);
    bool just_on = is_on && !board->was_switched_on;
    board->was_switched_on = is_on;
    if (board->display.powered && (moved || supply_moved))
        check_rail_maximums(findings, chips);
    if (board->display.powered && (just_on || supply_moved))
        check_oscillator(findings, chips);
    if (is_on && (just_on || supply_moved || !rail_targets_equal(&before, &targets))) {
        check_display_has_rails(findings, chips, just_on ? NULL : &before);
        check_rail_ranges(findings, chips);
    }

    if (moved)
        plan_sample(board);
    plan_review(board);
    board_plan_refresh(&board->display, now_ns(board));
    plan_next_event(board);
    return moved;
}

void ram_board_register_changed(struct ram_board *board, const struct register_file *file,
                                unsigned index, uint16_t before)
{
    const struct register_layout *layout = file->map->rows[index].layout;
    bool moved = layout->role == ROLE_GAMMA;
    if (layout->role == ROLE_DRIVE) {
        flows_registers_changed(&board->flows);
        moved = ram_board_follow_change(board, false);
    }
    if (moved && board_is_sampled(&board->display))
        board_sample(
            &board->display,
            phrase_of("%sR%02Xh=%04Xh (%s)", file == &board->chips.registers ? "" : "gate ", index,
                      file->words[index], layout_changes(layout, before, file->words[index]).text)
                .text);
}

/* ---- The gate serial interface ---- */

void ram_board_send_gate_word(struct ram_board *board, uint16_t word)
{
    struct chipset *chips = &board->chips;
    const struct register_map *map = chips->model->gate_registers;
    unsigned index = word >> GATE_INDEX_SHIFT;
    if (map->rows[index].layout)
        check_register_word(&board->display.findings, chips, map, index, word & GATE_DATA_MASK);
    else
        report_unknown_register(&board->display.findings, chips, map, index);

    gate_serial_receive(&chips->gate, word, now_ns(board) + (uint64_t)ceil(scan_line_ns(chips)),
                        &board->display.origin);
    flows_registers_changed(&board->flows);
    plan_next_event(board);
}

static void apply_gate_word(struct ram_board *board)
{
    struct gate_serial *gate = &board->chips.gate;
    unsigned index = gate_serial_next(gate);
    uint16_t before = gate->registers.words[index];
    gate_serial_apply(gate, index);
    ram_suspects_note_gate_word(board, index);
    if (gate->registers.words[index] == before)
        return;
    board->display.findings.origin = &gate->waiting[index].origin;
    ram_board_register_changed(board, &gate->registers, index, before);
    board->display.findings.origin = &board->display.origin;
}

/* ---- Time ---- */

/* The clock has jumped past some events. Each happens at its own time, in order. */
void ram_board_catch_up(struct ram_board *board)
{
    struct display *display = &board->display;
    uint64_t end_ns = display->clock.now_ns;
    while (board->next_event_ns <= end_ns) {
        display->clock.now_ns = board->next_event_ns;
        if (display->refresh_ns == board->next_event_ns) {
            board_refresh(display, end_ns);
        } else if (gate_word_due_ns(board) == board->next_event_ns) {
            apply_gate_word(board);
        } else if (display->review_ns == board->next_event_ns) {
            board_review(display);
        } else if (board->next_sample_ns == board->next_event_ns) {
            board_sample(display, NULL);
            plan_sample(board);
        }
        plan_next_event(board);
    }
    display->clock.now_ns = end_ns;
}

void ram_board_plan_events(struct display *display)
{
    plan_sample((struct ram_board *)display);
    plan_next_event((struct ram_board *)display);
}

bool ram_board_is_settled(const struct display *display)
{
    const struct ram_board *board = (const struct ram_board *)display;
    return gate_word_due_ns(board) == NEVER &&
           now_ns(board) >= ramps_settled_ns(&board->chips.ramps);
}
