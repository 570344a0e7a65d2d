#include "boards/dcs_board.h"
#include "rules/voltages.h"

/* ---- Time ---- */

static void plan_next_event(struct dcs_board *board)
{
    board->next_event_ns = smaller(board->next_sample_ns, board->display.refresh_ns);
}

void dcs_board_plan_events(struct display *display)
{
    struct dcs_board *board = (struct dcs_board *)display;
    board->next_sample_ns = board_next_sample_ns(display, &board->chip.ramps);
    plan_next_event(board);
}

/* The clock has jumped past some events. Each happens at its own time, in order. */
void dcs_board_catch_up(struct dcs_board *board)
{
    struct display *display = &board->display;
    uint64_t end_ns = display->clock.now_ns;
    while (board->next_event_ns <= end_ns) {
        display->clock.now_ns = board->next_event_ns;
        if (display->refresh_ns == board->next_event_ns) {
            board_refresh(display, end_ns);
        } else {
            board_sample(display, NULL);
            board->next_sample_ns = board_next_sample_ns(display, &board->chip.ramps);
        }
        plan_next_event(board);
    }
    display->clock.now_ns = end_ns;
}

/* ---- Following a change ---- */

/* Only the supplies are judged. With no load, what nearly every driver sends would put the rails
 * past their ratings, and millions of modules run so. */
void dcs_board_check_supplies(struct dcs_board *board)
{
    struct display *display = &board->display;
    const struct dcs_model *model = board->chip.model;
    for (enum supply supply = SUPPLY_VCC; display->powered && supply <= SUPPLY_VCI; supply++) {
        bool is_vci = supply == SUPPLY_VCI;
        struct voltage voltage = {
            .name = supply_names[supply], .subject = supply, .volts = display->supplies[supply]};
        check_absolute_maximum(&display->findings, &voltage,
                               (struct range){-0.3, is_vci ? model->vci_absolute_max : 4.6});
        if (board->chip.settings[DCS_AWAKE])
            check_operating_range(&display->findings, &voltage, is_vci ? model->vci : model->vcc,
                                  "DC Characteristics");
    }
}

struct rail_targets dcs_board_rail_targets(const struct dcs_board *board)
{
    return dcs_rail_targets(&board->chip, board->display.supplies[SUPPLY_VCI]);
}

bool dcs_board_follow_change(struct dcs_board *board)
{
    struct display *display = &board->display;
    struct rail_targets targets = dcs_board_rail_targets(board);
    bool moved = ramps_aim(&board->chip.ramps, &targets, display->clock.now_ns);
    board_plan_refresh(display, display->clock.now_ns);
    if (moved)
        board->next_sample_ns = board_next_sample_ns(display, &board->chip.ramps);
    plan_next_event(board);
    return moved;
}

/* "C5h VMCTRL1 3E 28" */
static struct phrase command_so_far(const struct dcs *chip)
{
    struct phrase phrase = dcs_command_label(chip, chip->command->code);
    for (size_t i = 0; i < chip->byte_count; i++)
        phrase_append(&phrase, " %02X", chip->parameters[chip->command->code][i]);
    return phrase;
}

void dcs_board_follow_command(struct dcs_board *board)
{
    const struct dcs *chip = &board->chip;
    bool moved = chip->command->role == DCS_ROLE_GAMMA ? chip->byte_count == chip->command->length
                                                       : dcs_board_follow_change(board);
    if (chip->command->code == DCS_SLPOUT)
        dcs_board_check_supplies(board);
    if (moved && board_is_sampled(&board->display))
        board_sample(&board->display, command_so_far(chip).text);
}
