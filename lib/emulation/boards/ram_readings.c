#include "boards/ram_board.h"
#include "chips/grayscale.h"
#include "render/ram_views.h"
#include "rules/access.h"
#include "rules/blank.h"

static const struct chipset *chips_of(const struct display *display)
{
    return &((const struct ram_board *)display)->chips;
}

/* ---- The picture ---- */

static struct shown_ram find_shown_ram(const struct display *display)
{
    const struct chipset *chips = chips_of(display);
    const struct rectangle *crop = &display->build.options.glass.crop;
    struct shown_ram shown = {
        .left = setting(chips, FIELD_SS) ? chips->ram.columns - crop->x - crop->width : crop->x,
        .width = crop->width,
    };
    if (!chipset_is_driving(chips))
        return shown;

    struct glass_line lines[RAM_ROWS_MAX];
    scan_glass(chips, display->build.options.gates, lines);
    for (const struct glass_line *line = lines + crop->y; line < lines + crop->y + crop->height;
         line++) {
        if (line->content == LINE_PICTURE) {
            shown.rows[line->ram_row] = true;
            shown.row_count++;
        }
    }
    return shown;
}

void ram_board_review(const struct display *display, struct findings *findings)
{
    struct shown_ram shown = find_shown_ram(display);
    check_scan(findings, chips_of(display), display->build.options.gates, &shown);
}

void ram_board_check_screenshot(struct display *display)
{
    struct shown_ram shown = find_shown_ram(display);
    check_shown_ram_is_written(&display->findings, chips_of(display), &shown);
}

void ram_board_render(const struct display *display, enum view view, uint32_t *pixels)
{
    const struct board_options *options = &display->build.options;
    if (view == VIEW_RAM)
        render_ram(&chips_of(display)->ram, pixels);
    else if (view == VIEW_PANEL)
        render_panel(chips_of(display), &options->glass, options->gates, pixels);
    else
        render_analog(chips_of(display), &options->glass, options->gates, display->clock.now_ns,
                      pixels);
}

/* ---- Telemetry ---- */

static void measure_power(const struct display *display, struct telemetry *telemetry)
{
    const struct chipset *chips = chips_of(display);
    const struct power_model *model = chips->model->power;
    unsigned dc = drive_setting(chips, FIELD_DC);
    double dcclk_hz = chipset_power_is_running(chips) ? chips->fosc_hz / model->dcclk_divider : 0;
    bool step_up_1 = model->bt[drive_setting(chips, FIELD_BT)].vci1_to_ddvdh != HALT;

    telemetry_add_measure(telemetry, "step_up_1_hz", "step-up circuit 1",
                          step_up_1 ? dcclk_hz / model->dc[dc].circuit_1 : 0);
    telemetry_add_measure(telemetry, "step_up_2_hz", "step-up circuits 2 to 4",
                          dcclk_hz / model->dc[dc].circuits_2_to_4);
    telemetry_add_measure(
        telemetry, "dc_bias_volts", "DC across a mid-grey dot",
        dc_bias_volts(chips, &display->build.options.glass, display->clock.now_ns));
}

static void measure_line(const struct chipset *chips, struct telemetry *telemetry)
{
    static const unsigned non_overlap_clocks[] = {0, 4, 6, 8};
    double clock_ns = scan_clock_ns(chips), line_ns = scan_line_ns(chips);
    telemetry_add_measure(telemetry, "line_ns", "one line", line_ns);
    telemetry_add_measure(telemetry, "gate_open_ns", "a gate is open for",
                          line_ns - clock_ns * non_overlap_clocks[setting(chips, FIELD_NO)]);
    telemetry_add_measure(telemetry, "source_delay_ns", "the sources follow it by",
                          clock_ns * (setting(chips, FIELD_SDT) + 1));
    telemetry_add_measure(telemetry, "equalize_ns", "Vcom floats for",
                          clock_ns * setting(chips, FIELD_EQ));
}

void ram_board_telemetry(const struct display *display, struct telemetry *telemetry)
{
    const struct chipset *chips = chips_of(display);
    const struct rail_targets *targets = &chips->ramps.targets;
    for (enum rail rail = 0; rail < RAIL_COUNT; rail++) {
        struct range range = rail_range(chips->model->power, targets, rail);
        telemetry->rails[telemetry->rail_count++] = (struct rail_reading){
            .name = rail_names[rail],
            .running = targets->running[rail],
            .volts = ramps_volts(&chips->ramps, rail, display->clock.now_ns),
            .target = targets->volts[rail],
            .min = range.min,
            .max = range.max,
        };
    }

    telemetry->gamma_count = GRAYSCALE_LEVELS;
    grayscale_levels(&chips->registers.settings, POLARITY_POSITIVE, targets->volts[RAIL_VREG1OUT],
                     telemetry->gamma_positive);
    grayscale_levels(&chips->registers.settings, POLARITY_NEGATIVE, targets->volts[RAIL_VREG1OUT],
                     telemetry->gamma_negative);

    measure_power(display, telemetry);
    measure_line(chips, telemetry);
    const struct ram_board *board = (const struct ram_board *)display;
    telemetry_add_bus(telemetry, display, board->bus_time.now_ns, ram_board_word_ps(board));
}

/* ---- Status ---- */

/* What is unfinished if no more comes. */
static void check_traffic_end(const struct ram_board *board, struct findings *findings)
{
    check_last_transfer(findings, &board->port);
    check_burst_end(findings, &board->chips);
    if (!port_is_mid_read(&board->port))
        check_read_end(findings, &board->pixels);
}

static void report_window(const struct chipset *chips, struct status *status)
{
    const struct settings *settings = &chips->registers.settings;
    const uint16_t *code = settings->of;
    if (!ram_window_is_valid(&chips->ram, settings))
        return;
    uint32_t columns = code[FIELD_HEA] - code[FIELD_HSA] + 1U;
    uint32_t rows = code[FIELD_VEA] - code[FIELD_VSA] + 1U;
    status->window_width = code[FIELD_AM] ? rows : columns;
    status->window_height = code[FIELD_AM] ? columns : rows;
}

void ram_board_status(const struct display *display, struct status *status,
                      struct findings *findings)
{
    const struct chipset *chips = chips_of(display);

    /* The address register is the counter, wherever writes have moved it. */
    struct register_file registers = chips->registers;
    registers_write(&registers, field_index(registers.map, FIELD_AD),
                    (uint16_t)(chips->ram.counter.y << 8 | chips->ram.counter.x));
    registers_report(&registers, &status->chips[status->chip_count++]);
    if (chipset_has_gate_chip(chips))
        registers_report(&chips->gate.registers, &status->chips[status->chip_count++]);

    report_window(chips, status);
    status->read_count = word_log_read(&((const struct ram_board *)display)->reads, status->reads);
    status->gate_word_count = word_log_read(&chips->gate.log, status->gate_words);
    check_traffic_end((const struct ram_board *)display, findings);
    byte_pairs_check(&((const struct ram_board *)display)->byte_pairs, findings,
                     display->build.options.bus == BUS_68_16 ? 68 : 80);
    if (display->powered && find_shown_ram(display).row_count == 0)
        explain_blank(status, chips, findings);
    ram_suspects_report((const struct ram_board *)display, status);
}
