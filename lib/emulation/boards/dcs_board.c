#include "boards/dcs_board.h"

#include <inttypes.h>

static const char *const pin_names[] = {"RESET", "DC"};

/* ---- Time ---- */

static void pass_time(struct display *display, uint64_t ns)
{
    clock_add_ns(&display->clock, ns);
    dcs_board_catch_up((struct dcs_board *)display);
}

static double frame_ns(const struct display *display)
{
    return dcs_frame_ns(&((const struct dcs_board *)display)->chip);
}

static bool is_settled(const struct display *display)
{
    const struct dcs_board *board = (const struct dcs_board *)display;
    return display->clock.now_ns >= ramps_settled_ns(&board->chip.ramps);
}

/* ---- Power, pins and supplies ---- */

static void reset_chip(struct dcs_board *board, const char *cause)
{
    dcs_reset(&board->chip, false);
    dcs_port_abandon(&board->port);
    board->port.peek = 0;
    dcs_port_prepare_answer(&board->port, &board->chip);
    if (dcs_board_follow_change(board))
        board_sample(&board->display, cause);
}

static void power_switched(struct display *display)
{
    struct dcs_board *board = (struct dcs_board *)display;
    dcs_watch_power(&board->watch, display->powered);
    dcs_ram_lose_contents(&board->chip.ram, display->build.options.ram == RAM_NOISE);
    reset_chip(board, display->powered ? "power on" : "power off");
    dcs_board_check_supplies(board);
}

/* The chips ignore a pulse under 5 us. This one takes any, because a host that has no delay in
 * its code, and so none in the display's time, still takes longer than that. */
static void pin_moved(struct display *display, size_t pin)
{
    struct dcs_board *board = (struct dcs_board *)display;
    if (pin == DCS_PIN_DC) {
        dcs_board_follow_dc(board);
    } else if (display->powered) {
        dcs_watch_reset(&board->watch, display->pins[pin]);
        reset_chip(board, "pin RESET 0");
    }
}

static void supply_moved(struct display *display, size_t supply)
{
    struct dcs_board *board = (struct dcs_board *)display;
    dcs_board_check_supplies(board);
    if (dcs_board_follow_change(board))
        board_sample(
            display,
            phrase_of("supply %s %g", supply_names[supply], display->supplies[supply]).text);
}

/* ---- Life ---- */

static bool check_size(const struct glass *glass, const struct dcs_model *model,
                       struct refusal *why)
{
    struct phrase sizes = {""};
    for (size_t i = 0; i < COUNT_OF(model->sizes) && model->sizes[i].columns; i++) {
        unsigned columns = model->sizes[i].columns, rows = model->sizes[i].rows;
        if (glass->width == columns && glass->height == rows)
            return true;
        phrase_append(&sizes, "%s%ux%u", i ? " or " : "", columns, rows);
    }
    return refuse(why, "the %s's RAM cannot be %" PRIu32 "x%" PRIu32 "; it is %s", model->name,
                  glass->width, glass->height, sizes.text);
}

static bool plan(struct build *build, struct refusal *why)
{
    const struct dcs_model *model = build->board->parts;
    struct glass *glass = &build->options.glass;
    if (!(build->board->options & WITH(OPTION_RAM_SIZE))) {
        glass->width = model->sizes[0].columns;
        glass->height = model->sizes[0].rows;
    }
    enum dcs_bus bus = build->options.dcs_bus;
    build->size = sizeof(struct dcs_board) + dcs_ram_storage_size(glass->width, glass->height);
    build->bus = &dcs_bus;
    build->inputs.has_registers = build->inputs.has_commands = true;
    build->inputs.bus_width = bus == DCS_BUS_80_16 ? 16 : bus == DCS_BUS_80_8 ? 8 : 0;
    build->inputs.has_spi = build->inputs.bus_width == 0;
    build->inputs.three_wire = bus == DCS_BUS_SPI_9;
    build->pins = (struct name_list){pin_names, COUNT_OF(pin_names)};
    build->supplies = (struct name_list){supply_names, SUPPLY_VCI + 1};
    build->rails = (struct name_list){model->rail_names, model->rail_count};
    return check_size(glass, model, why);
}

static void describe(const struct build *build, struct board_info *info)
{
    for (unsigned code = 0; code < DCS_CODES; code++) {
        const struct dcs_command *command = dcs_find_command(build->board->parts, code);
        if (command)
            info->commands[info->command_count++] =
                (struct command_info){command->code, dcs_is_read(command), command->name};
    }
}

static void init(struct display *display)
{
    struct dcs_board *board = (struct dcs_board *)display;
    const struct build *build = &display->build;
    const struct dcs_model *model = build->board->parts;
    display->pins[DCS_PIN_RESET] = display->pins[DCS_PIN_DC] = true;
    display->supplies[SUPPLY_VCC] = build->options.vcc;
    display->supplies[SUPPLY_VCI] = build->options.vci;

    board->port = (struct dcs_port){.width = build->inputs.bus_width,
                                    .three_wire = build->inputs.three_wire,
                                    .selected = !build->inputs.has_spi};
    dcs_init(&board->chip, model);
    board->chip.fosc_hz = build->options.fosc_hz;
    board->chip.endian_acts =
        build->inputs.has_spi ? model->endian_acts_on_spi : board->port.width == 8;
    board->chip.mdt_acts = board->port.width == 16;
    dcs_ram_init(&board->chip.ram, build->options.glass.width, build->options.glass.height,
                 board->ram_storage);
    dcs_ram_lose_contents(&board->chip.ram, build->options.ram == RAM_NOISE);
    dcs_watch_init(&board->watch, &board->chip, &board->port, &display->findings,
                   build->options.glass.crop.width * build->options.glass.crop.height);

    board->next_sample_ns = NEVER;
    dcs_board_time_cycles(display);
    reset_chip(board, "power on");
    dcs_board_check_supplies(board);
}

static void archive(struct display *display, struct archive *archive)
{
    struct dcs_board *board = (struct dcs_board *)display;
    archive_require(archive, "review", display->review_ns == NEVER);
    archive_bus_time(archive, &board->bus_time);
    word_log_archive(&board->reads, archive, "reads");
    dcs_port_archive(&board->port, archive);
    dcs_archive(&board->chip, archive);
    ramps_archive(&board->chip.ramps, archive, display->clock.now_ns);
    dcs_watch_archive(&board->watch, archive);
    if (archive->loading) {
        board->chip.ramps.targets = dcs_board_rail_targets(board);
        dcs_board_time_cycles(display);
    }
}

const struct board_class dcs_board_class = {
    .plan = plan,
    .describe = describe,
    .init = init,
    .wait = pass_time,
    .frame_ns = frame_ns,
    .is_settled = is_settled,
    .observer_changed = dcs_board_plan_events,
    .power_switched = power_switched,
    .pin_moved = pin_moved,
    .supply_moved = supply_moved,
    .check_screenshot = dcs_board_check_screenshot,
    .render = dcs_board_render,
    .telemetry = dcs_board_telemetry,
    .status = dcs_board_status,
    .archive = archive,
};
