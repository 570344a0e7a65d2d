#include "boards/dcs_board.h"
#include "boards/suspects.h"
#include "render/dcs_views.h"
#include "rules/dcs_picture.h"

enum { MODULES_MAX = 32 };

static const struct dcs_board *board_of(const struct display *display)
{
    return (const struct dcs_board *)display;
}

/* ---- The picture ---- */

static struct dcs_module module_of(const struct build *build)
{
    const struct glass *glass = &build->options.glass;
    const struct rectangle *crop = &glass->crop;
    return (struct dcs_module){
        .name = build->name,
        .model = build->board->parts,
        .columns = glass->width,
        .rows = glass->height,
        .visible = {(uint16_t)crop->x, (uint16_t)(crop->x + crop->width - 1), (uint16_t)crop->y,
                    (uint16_t)(crop->y + crop->height - 1)},
        .is_bgr = glass->filter == FILTER_BGR,
        .is_black = glass->kind == GLASS_NORMALLY_BLACK,
        .is_flipped = glass->flip != FLIP_NONE,
    };
}

static size_t list_other_modules(const struct build *own, struct dcs_module modules[MODULES_MAX])
{
    size_t count = 0;
    for (const struct module *module = own->catalog; module->name && count < MODULES_MAX;
         module++) {
        struct build build;
        struct refusal why;
        if (module->board->class == own->board->class && module->name != own->name &&
            build_module(&build, module, "", &why))
            modules[count++] = module_of(&build);
    }
    return count;
}

static struct dcs_survey check_picture(const struct display *display, struct findings *findings,
                                       bool is_screenshot)
{
    const struct dcs_watch *watch = &board_of(display)->watch;
    struct dcs_module module = module_of(&display->build), others[MODULES_MAX];
    struct dcs_survey survey = dcs_survey(watch, &module);
    if (!is_screenshot)
        survey.faults &= ~(unsigned)FAULT_UNWRITTEN;
    check_dc_moves(findings, watch);
    if (survey.faults)
        report_dcs_faults(findings, watch, &module, survey, others,
                          list_other_modules(&display->build, others));
    return survey;
}

void dcs_board_check_screenshot(struct display *display)
{
    check_picture(display, &display->findings, true);
}

void dcs_board_render(const struct display *display, enum view view, uint32_t *pixels)
{
    const struct dcs *chip = &board_of(display)->chip;
    const struct glass *glass = &display->build.options.glass;
    if (view == VIEW_RAM)
        render_dcs_ram(&chip->ram, pixels);
    else if (view == VIEW_PANEL)
        render_dcs_panel(chip, glass, pixels);
    else
        render_dcs_analog(chip, glass, display->clock.now_ns, pixels);
}

/* ---- Telemetry ---- */

void dcs_board_telemetry(const struct display *display, struct telemetry *telemetry)
{
    const struct dcs_board *board = board_of(display);
    const struct dcs *chip = &board->chip;
    const struct glass *glass = &display->build.options.glass;
    const struct rail_targets *targets = &chip->ramps.targets;
    for (enum rail rail = 0; rail < chip->model->rail_count; rail++)
        telemetry->rails[telemetry->rail_count++] = (struct rail_reading){
            .name = chip->model->rail_names[rail],
            .running = targets->running[rail],
            .volts = ramps_volts(&chip->ramps, rail, display->clock.now_ns),
            .target = targets->volts[rail],
        };

    telemetry->gamma_count = DCS_LEVELS;
    dcs_levels(chip, 0, targets->volts, telemetry->gamma_positive);
    dcs_levels(chip, 1, targets->volts, telemetry->gamma_negative);

    telemetry_add_measure(telemetry, "dc_bias_volts", "DC across a mid-grey dot",
                          dcs_bias_volts(chip, glass, display->clock.now_ns));
    telemetry_add_measure(telemetry, "line_ns", "one line", dcs_line_ns(chip));
    telemetry_add_bus(telemetry, display, board->bus_time.now_ns,
                      board->pixel_byte_ps * dcs_pixel_bits(chip) / 8);
}

/* ---- Status ---- */

/* Those that hold something, those that were sent, and the one that tells the modes. */
static void report_commands(const struct dcs_board *board, struct chip_reading *reading)
{
    const struct dcs *chip = &board->chip;
    reading->name = chip->model->name;
    for (unsigned code = 0; code < DCS_CODES; code++) {
        const struct dcs_command *command = chip->commands[code];
        if (command && (board->watch.sent[code] || code == DCS_RDDPM ||
                        (command->length > 0 && !dcs_is_read(command))))
            dcs_report_command(chip, code, &reading->registers[reading->register_count++]);
    }
}

static void suspect_settings(const struct dcs_board *board, struct status *status)
{
    enum { COLUMNS = COLUMN_ORDER_CAUSES, ROWS = ROW_ORDER_CAUSES };
    static const struct {
        enum dcs_setting setting;
        unsigned causes;
        enum dcs_place place; /* AT_NOTHING for those that are suspect only once changed */
    } rows[] = {
        {DCS_XMV, CAUSES_SIDEWAYS, AT_NOTHING},
        {DCS_XMX, COLUMNS, AT_NOTHING},
        {DCS_XMY, ROWS, AT_NOTHING},
        {DCS_SS, COLUMNS, AT_NOTHING},
        {DCS_GS, ROWS, AT_NOTHING},
        {DCS_XGS, ROWS, AT_NOTHING},
        {DCS_XBGR, CAUSE_RED_BLUE_SWAPPED, AT_NOTHING},
        {DCS_XINV, CAUSE_NEGATIVE, AT_NOTHING},
        {DCS_ENDIAN, CAUSE_BYTES_SWAPPED, AT_NOTHING},
        {DCS_MV, CAUSES_SIDEWAYS, AT_MADCTL},
        {DCS_MX, COLUMNS | CAUSES_SIDEWAYS, AT_MADCTL},
        {DCS_MY, ROWS | CAUSES_SIDEWAYS, AT_MADCTL},
        {DCS_BGR, CAUSE_RED_BLUE_SWAPPED, AT_MADCTL},
        {DCS_DBI, CAUSE_ROUNDING, AT_COLMOD},
    };
    const struct dcs *chip = &board->chip;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (rows[i].place || dcs_has_changed(chip, rows[i].setting))
            status_add_suspect(status, &board->display, rows[i].causes,
                               &board->watch.places[rows[i].place],
                               dcs_setting_phrase(chip, rows[i].setting));
}

static void suspect_commands(const struct dcs_board *board, struct status *status)
{
    const struct dcs *chip = &board->chip;
    const struct origin *places = board->watch.places;
    status_add_suspect(
        status, &board->display, CAUSE_NEGATIVE, &places[AT_INVERSION],
        phrase_of("21h INVON is %s", chip->settings[DCS_INVERTED] ? "in force" : "not in force"));
    if (chip->settings[DCS_SCROLLING] && chip->settings[DCS_VSP] != chip->settings[DCS_TFA])
        status_add_suspect(status, &board->display, CAUSE_SHIFTED, &places[AT_SCROLL],
                           dcs_setting_phrase(chip, DCS_VSP));

    struct dcs_module module = module_of(&board->display.build);
    struct dcs_window glass = dcs_glass_window(chip, &module);
    status_add_suspect(
        status, &board->display, CAUSE_SHIFTED, &places[AT_RAMWR],
        glass.left || glass.top
            ? phrase_of("2Ah and 2Bh need %u added to columns and %u to rows at this rotation",
                        glass.left, glass.top)
            : phrase_of("2Ah and 2Bh need no offset at this rotation"));
}

void dcs_board_status(const struct display *display, struct status *status,
                      struct findings *findings)
{
    const struct dcs_board *board = board_of(display);
    report_commands(board, &status->chips[status->chip_count++]);
    struct dcs_window window = dcs_window(&board->chip);
    if (window.left <= window.right && window.top <= window.bottom) {
        status->window_width = window.right - window.left + 1U;
        status->window_height = window.bottom - window.top + 1U;
    }
    status->read_count = word_log_read(&board->reads, status->reads);
    suspect_settings(board, status);
    suspect_commands(board, status);

    check_dcs_command_end(findings, &board->watch);
    check_dcs_word_end(findings, &board->port);
    check_dcs_read_end(findings, &board->watch);
    check_dcs_burst_end(findings, &board->watch, true);
    if (check_picture(display, findings, false).shown == 0 && display->powered)
        explain_dcs_blank(status, &board->watch, !display->pins[DCS_PIN_RESET]);
}
