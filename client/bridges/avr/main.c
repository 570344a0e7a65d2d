/* vtft-avr: runs an AVR binary in simavr, with its pins wired to a display.
 *
 *     inputs ─► mcu ─► bus ─► serial or parallel ─► link ─► libvtft
 *               ▲ └──► console ─► standard output
 *              cpu
 */
#include "console.h"
#include "image.h"
#include "progress.h"
#include "quantity.h"
#include "review.h"
#include "settings.h"

struct machine {
    struct settings settings;
    struct console console;
    struct mcu mcu;
    struct cpu cpu;
    struct image image;
    struct pin_names names;
    struct wiring wiring;
    struct inputs inputs;
    struct bus bus;
    vtft *display;
    uint64_t halt_ns; /* of the CPU's time, at which vtft exec ends the run; or 0 */
    bool has_restarted;
};

static bool assemble(struct machine *machine, const struct settings *settings)
{
    const avr_kind_t *kind = part_find(settings->mcu);
    if (!kind)
        part_refuse(settings->mcu);
    if (!kind || !console_open(&machine->console))
        return false;
    cpu_catch_faults();
    mcu_create(&machine->mcu, kind, settings->clock_hz);
    machine->names = (struct pin_names){&machine->mcu, settings->arduino};
    machine->inputs.names = &machine->names;

    avr_t *avr = machine->mcu.avr;
    return image_load(&machine->image, settings->firmware, avr, kind) &&
           (!settings->eeprom || image_load_eeprom(settings->eeprom, avr)) &&
           wiring_resolve(&machine->wiring, &settings->wires, &machine->names) &&
           inputs_read(&machine->inputs, &settings->inputs);
}

static int attach(struct machine *machine, const struct connection *connection)
{
    bool board_is_ours = !connection->board && !connection_display(connection);
    if (board_is_ours && !wiring_fits(&machine->wiring, NULL))
        return EXIT_USAGE;

    char board[BOARD_SPEC_SIZE];
    const vtft_attachment *attachment;
    int status = connection_open_bridge(connection, wiring_board(&machine->wiring, board),
                                        &machine->display, &attachment);
    if (status != EXIT_PASSED)
        return status;
    if (!wiring_fits(&machine->wiring, attachment->board))
        return EXIT_USAGE;
    if (attachment->halt_ns > attachment->time_ns)
        machine->halt_ns = attachment->halt_ns - attachment->time_ns;
    if (!machine->settings.time_ns && !machine->halt_ns) {
        message_error(TIME_IS_MISSING);
        return EXIT_USAGE;
    }
    bus_connect(&machine->bus, &machine->wiring, machine->display, attachment);
    return EXIT_PASSED;
}

static void report(const struct machine *machine, enum severity severity, const char *event,
                   const char *reason)
{
    const avr_t *avr = machine->mcu.avr;
    char place[PLACE_TEXT_SIZE], time[DURATION_TEXT_SIZE];
    message_at(machine->image.path, 0, severity, "the firmware %s at %s after %s: %s", event,
               image_place(&machine->image, machine->cpu.last_pc, place),
               format_duration(cycles_to_ns(avr, avr->cycle), time), reason);
}

/* Some firmware restarts on purpose, so that is no crash. */
static void report_outcome(struct machine *machine, enum cpu_outcome outcome)
{
    if (outcome == CPU_CRASHED)
        report(machine, SEVERITY_ERROR, "crashed", machine->cpu.fault);
    if (outcome == CPU_RESTARTED && !machine->has_restarted)
        report(machine, SEVERITY_WARNING, "restarted",
               "a watchdog reset, a null function pointer, or an interrupt with no handler");
    machine->has_restarted |= outcome == CPU_RESTARTED;
}

/* Returns CPU_RUNNING if the output or the display failed first. */
static enum cpu_outcome simulate(struct machine *machine, avr_cycle_count_t end)
{
    enum cpu_outcome outcome;
    struct progress progress;
    progress_start(&progress, machine->image.path, end);
    do {
        /* The changing line would erase what the firmware prints. */
        if (!(machine->console.used && progress.on_terminal))
            progress_update(&progress, machine->mcu.avr->cycle);
        outcome = cpu_run(&machine->cpu, end);
        if (!console_write(&machine->console, &machine->mcu.printed) ||
            link_flush(&machine->bus.link) != VTFT_OK)
            return CPU_RUNNING;
        report_outcome(machine, outcome);
    } while (outcome == CPU_RUNNING || outcome == CPU_RESTARTED);
    progress_finish(&progress);
    return outcome;
}

static int conclude(struct machine *machine, enum cpu_outcome outcome, avr_cycle_count_t end)
{
    const avr_t *avr = machine->mcu.avr;
    bool ran_through = outcome == CPU_TIME_UP || outcome == CPU_HALTED;
    int status = link_finish(&machine->bus.link, outcome == CPU_TIME_UP ? end : avr->cycle);
    if (status == VTFT_ERROR_ENDED)
        return EXIT_PASSED;
    if (status != VTFT_OK)
        return connection_check(machine->display, status);
    bool warned = machine->bus.link.has_warned || machine->has_restarted;
    return !ran_through || (warned && machine->settings.strict) ? EXIT_FAILED : EXIT_PASSED;
}

/* The display takes nothing after its halt, so the wiring is reviewed just before. */
static int run_to_halt(struct machine *machine)
{
    const avr_t *avr = machine->mcu.avr;
    uint64_t margin_ns = machine->halt_ns < 4 * NS_PER_MS ? machine->halt_ns / 2 : 2 * NS_PER_MS;
    avr_cycle_count_t end = ns_to_cycles(avr, machine->halt_ns + 2 * NS_PER_MS);
    enum cpu_outcome outcome = simulate(machine, ns_to_cycles(avr, machine->halt_ns - margin_ns));
    if (outcome == CPU_TIME_UP || outcome == CPU_HALTED)
        review_wiring(&machine->bus);
    return conclude(machine, outcome == CPU_TIME_UP ? simulate(machine, end) : outcome, end);
}

static int run(struct machine *machine, const struct settings *settings)
{
    const avr_t *avr = machine->mcu.avr;
    cpu_start(&machine->cpu, &machine->mcu);
    bool is_halted_first =
        machine->halt_ns && (!settings->time_ns || machine->halt_ns <= settings->time_ns);
    inputs_start(&machine->inputs, is_halted_first ? machine->halt_ns : settings->time_ns);
    if (is_halted_first)
        return run_to_halt(machine);

    avr_cycle_count_t end = ns_to_cycles(avr, settings->time_ns);
    enum cpu_outcome outcome = simulate(machine, end);
    if (outcome == CPU_TIME_UP || outcome == CPU_HALTED)
        review_wiring(&machine->bus);
    if (outcome == CPU_TIME_UP)
        review_ending(&machine->bus, &machine->cpu);
    return conclude(machine, outcome, end);
}

int main(int argc, char **argv)
{
    /* Static because the part, which simavr cannot free, points into it. */
    static struct machine machine;
    struct settings *settings = &machine.settings;
    settings_parse(settings, argc, argv);

    int status =
        assemble(&machine, settings) ? attach(&machine, &settings->connection) : EXIT_USAGE;
    if (status == EXIT_PASSED)
        status = run(&machine, settings);
    vtft_close(machine.display);
    image_free(&machine.image);
    return status;
}
