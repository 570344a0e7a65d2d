#include "boards/ram_board.h"

#include "rules/blank.h"

static const char *const pin_names[CHIPSET_PIN_COUNT] = {"RESET", "SCM1", "SCM2", "OPOFF"};

static void pass_time(struct display *display, uint64_t ns)
{
    clock_add_ns(&display->clock, ns);
    ram_board_catch_up((struct ram_board *)display);
}

static double frame_ns(const struct display *display)
{
    return scan_frame_ns(&((const struct ram_board *)display)->chips);
}

/* ---- Power, pins and supplies ---- */

static void reset_chips(struct ram_board *board)
{
    pixels_reset(&board->pixels);
    chipset_reset(&board->chips);
    ram_suspects_reset(board);
    /* Framed data opens a new transaction, as its driver would after a reset. */
    if (board->in_framed_burst)
        board->port.selected = false;
    board->in_framed_burst = false;
    port_reset(&board->port);
}

static void power_switched(struct display *display)
{
    struct ram_board *board = (struct ram_board *)display;
    reset_chips(board);
    ram_lose_contents(&board->chips.ram, display->build.options.ram == RAM_NOISE);
    flows_supplies_switched(&board->flows);
    if (ram_board_follow_change(board, true))
        board_sample(display, display->powered ? "power on" : "power off");
}

static void pin_moved(struct display *display, size_t pin)
{
    struct ram_board *board = (struct ram_board *)display;
    if (pin == PIN_RESET && display->powered) {
        reset_chips(board);
        flows_reset_moved(&board->flows);
    } else {
        flows_registers_changed(&board->flows);
    }
    if (ram_board_follow_change(board, false))
        board_sample(display, phrase_of("pin %s %d", pin_names[pin], display->pins[pin]).text);
}

static void supply_moved(struct display *display, size_t supply)
{
    struct ram_board *board = (struct ram_board *)display;
    ram_board_time_cycles(board);
    if (ram_board_follow_change(board, true))
        board_sample(
            display,
            phrase_of("supply %s %g", supply_names[supply], display->supplies[supply]).text);
}

/* ---- Life ---- */

static bool plan(struct build *build, struct refusal *why)
{
    static const uint8_t widths[] = {
        [BUS_80_16] = 16, [BUS_80_8] = 8, [BUS_80_9] = 9, [BUS_80_18] = 18,
        [BUS_68_16] = 16, [BUS_68_8] = 8, [BUS_68_9] = 9, [BUS_68_18] = 18,
    };
    (void)why;
    const struct chipset_model *model = build->board->parts;
    build->options.glass.width = model->controller->columns;
    build->options.glass.height = model->controller->rows;
    build->size = sizeof(struct ram_board) +
                  ram_storage_size(model->controller->columns, model->controller->rows);
    build->unzeroed_size = ram_set_bits_size(model->controller->columns, model->controller->rows);

    build->bus = &ram_bus;
    build->inputs.has_registers = true;
    build->inputs.has_gate_serial = model->gate_registers != NULL;
    build->inputs.bus_width = widths[build->options.bus];
    build->inputs.has_spi = build->options.bus == BUS_SPI;
    build->inputs.spi_read_mask = build->inputs.has_spi ? SPI_READ : 0;
    build->pins = (struct name_list){pin_names, model->has_scan_straps ? CHIPSET_PIN_COUNT : 1};
    build->supplies =
        (struct name_list){supply_names, model->gate_registers ? SUPPLY_COUNT : SUPPLY_VCOMH};
    build->rails = (struct name_list){rail_names, RAIL_COUNT};
    return true;
}

static void init_chips(struct ram_board *board)
{
    const struct display *display = &board->display;
    const struct board_options *options = &display->build.options;
    const struct chipset_model *model = display->build.board->parts;
    struct chipset *chips = &board->chips;

    chips->model = model;
    chips->ramps.rise_ms = rail_rise_ms;
    chips->powered = &display->powered;
    chips->pins = display->pins;
    chips->supplies = display->supplies;
    chips->fosc_hz = options->fosc_hz;
    chips->vcomr = options->vcomr;
    chips->registers.map = &model->controller->registers;
    chips->gate.registers.map = model->gate_registers;
    ram_init(&chips->ram, model->controller->columns, model->controller->rows,
             !port_is_wide(&board->port), board->ram_storage);
    ram_lose_contents(&chips->ram, options->ram == RAM_NOISE);
    chipset_reset(chips);
    ram_suspects_reset(board);
}

static void init(struct display *display)
{
    struct ram_board *board = (struct ram_board *)display;
    const struct build *build = &display->build;
    display->pins[PIN_RESET] = display->pins[PIN_SCM1] = display->pins[PIN_SCM2] = true;
    display->supplies[SUPPLY_VCC] = build->options.vcc;
    display->supplies[SUPPLY_VCI] = build->options.vci;

    board->port = (struct port){.width = build->inputs.bus_width,
                                .spi_id = build->options.id,
                                .selected = !build->inputs.has_spi};
    board->byte_pairs.are_possible = board->port.width == 16;
    init_chips(board);
    flows_init(&board->flows, &board->chips, &display->findings);
    board->pixels = (struct pixel_watch){
        .chips = &board->chips, .port = &board->port, .findings = &display->findings};
    ram_board_time_cycles(board);
    board->next_sample_ns = NEVER;
    ram_board_follow_change(board, true);
}

/* Version 1 had no VCI3 and VCI4, and the two Vcom supplies in their places. */
static void move_version_1_supplies(double *supplies)
{
    supplies[SUPPLY_VCOMH] = supplies[SUPPLY_VCI3];
    supplies[SUPPLY_VCOML] = supplies[SUPPLY_VCI4];
    supplies[SUPPLY_VCI3] = supplies[SUPPLY_VCI4] = 0;
}

static void archive(struct display *display, struct archive *archive)
{
    struct ram_board *board = (struct ram_board *)display;
    if (!archive_since(archive, 2))
        move_version_1_supplies(display->supplies);
    archive_bus_time(archive, &board->bus_time);
    ARCHIVE_NUMBER(archive, "in_framed_burst", board->in_framed_burst, port_is_spi(&board->port));
    word_log_archive(&board->reads, archive, "reads");
    port_archive(&board->port, archive);
    chipset_archive(&board->chips, archive, display->clock.now_ns);
    flows_archive(&board->flows, archive);
    pixels_archive(&board->pixels, archive);
    if (archive_since(archive, 2)) {
        ram_suspects_archive(&board->suspects, archive);
        byte_pairs_archive(&board->byte_pairs, archive);
    }
    if (archive->loading) {
        board->was_switched_on = display_is_switched_on(&board->chips);
        ram_board_time_cycles(board);
        ram_board_plan_events(display);
    }
}

const struct board_class ram_board_class = {
    .plan = plan,
    .init = init,
    .wait = pass_time,
    .frame_ns = frame_ns,
    .is_settled = ram_board_is_settled,
    .observer_changed = ram_board_plan_events,
    .power_switched = power_switched,
    .pin_moved = pin_moved,
    .supply_moved = supply_moved,
    .review = ram_board_review,
    .check_screenshot = ram_board_check_screenshot,
    .render = ram_board_render,
    .telemetry = ram_board_telemetry,
    .status = ram_board_status,
    .archive = archive,
};
