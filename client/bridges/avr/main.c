/* vtft-avr: runs an AVR binary in simavr, with its pins wired to a display.
 *
 *     cpu ─► ports ────► bus ─► link ─► libvtft
 *      ├───► spi_unit ───┘
 *      └───► console ─► standard output
 */
#include <stdlib.h>

#include "connection.h"
#include "console.h"
#include "cpu.h"
#include "progress.h"
#include "quantity.h"
#include "spi_unit.h"

struct settings {
    const char *mcu;
    uint32_t clock_hz;
    uint64_t time_ns;
    bool strict;
    struct wire_names wires;
    struct connection connection;
    const char *firmware;
};

struct machine {
    struct console console;
    struct cpu cpu;
    struct ports ports;
    struct wiring wiring;
    struct bus bus;
    struct spi_unit spi_unit;
    vtft *display;
};

static const char *take_clock(const char *text, void *member)
{
    double hz;
    if (parse_frequency(text, &hz) || hz < 1e3 || hz > 1e8)
        return "is not a clock rate from 1 kHz to 100 MHz, such as 16000000 or 16MHz";
    *(uint32_t *)member = (uint32_t)(hz + 0.5);
    return NULL;
}

static void parse_settings(struct settings *settings, int argc, char **argv)
{
    static const struct flag flags[] = {
        {"mcu", "NAME", "the part, such as atmega328p", take_text, offsetof(struct settings, mcu),
         0},
        {"clock", "HZ", "the rate that the CPU really runs at, whatever F_CPU says", take_clock,
         offsetof(struct settings, clock_hz), 0},
        {"time", "DURATION", "stop after this much of the CPU's time, such as 2s", take_time,
         offsetof(struct settings, time_ns), 0},
        {"strict", NULL, "exit with 1 after a warning", take_switch,
         offsetof(struct settings, strict), 0},
        {0},
    };
    const struct usage usage = {
        "vtft-avr",
        "--mcu NAME --clock HZ --cs PIN --time DURATION FIRMWARE",
        "Runs an AVR binary, ELF or Intel HEX, against a display. Its UART goes to standard "
        "output.\n"
        "Use it under vtft exec, which provides the display and judges it:\n\n"
        "  vtft exec --board 'hd66773r bus=spi' --png screen.png -- \\\n"
        "    vtft-avr --mcu atmega328p --clock 16MHz --cs PB2 --reset PB1 --time 2s firmware.elf",
        .min_operands = 1,
        .max_operands = 1,
        .groups = {{"Options", flags, settings},
                   {"Wiring", wiring_flags, &settings->wires},
                   {"Display", connection_flags, &settings->connection}}};

    settings->firmware = flags_parse(&usage, argc, argv)[0];
    if (!settings->mcu)
        usage_error(&usage, "--mcu is missing: the part, such as atmega328p");
    if (!settings->clock_hz)
        usage_error(&usage, "--clock is missing: the CPU's rate, such as 16MHz");
    if (!settings->time_ns)
        usage_error(&usage, "--time is missing or 0: how long to run, such as 2s");
}

static bool assemble(struct machine *machine, const struct settings *settings)
{
    const avr_kind_t *kind = part_find(settings->mcu);
    if (!kind) {
        part_refuse(settings->mcu);
        return false;
    }
    if (!console_open(&machine->console) ||
        !cpu_create(&machine->cpu, kind, settings->clock_hz, settings->firmware))
        return false;
    console_connect(&machine->console, machine->cpu.avr);
    ports_connect(&machine->ports, machine->cpu.avr);
    return wiring_resolve(&machine->wiring, &settings->wires, &machine->ports, part_spi_pins(kind));
}

/* With no --board, asks for one that suits the wiring, and settles for the display's own. */
static int attach_display(const struct connection *connection, const char *fitting, vtft **d)
{
    int outcome = connection_open(connection, d);
    if (outcome != EXIT_PASSED)
        return outcome;
    const char *display = connection_display(connection);
    int status = vtft_attach(*d, display, connection->board ? connection->board : fitting);
    if (status == VTFT_ERROR_CONFLICT && !connection->board)
        status = vtft_attach(*d, display, NULL);
    return connection_check(*d, status);
}

static int attach(struct machine *machine, const struct connection *connection)
{
    char board[64], bus[BUS_NAME_SIZE];
    snprintf(board, sizeof board, "hd66773r bus=%s", wiring_bus(&machine->wiring, bus));

    const vtft_attachment *attachment;
    int status = attach_display(connection, board, &machine->display);
    if (!connection_display(connection))
        message_note("to get the picture and the findings, name a --display, or run this under: "
                     "vtft exec --png screen.png --");
    if (status == EXIT_PASSED)
        status =
            connection_check(machine->display, vtft_get_attachment(machine->display, &attachment));
    if (status != EXIT_PASSED)
        return status;
    if (!wiring_fits(&machine->wiring, attachment->board))
        return EXIT_USAGE;

    bus_connect(&machine->bus, &machine->wiring, &machine->ports, machine->display);
    spi_unit_connect(&machine->spi_unit, machine->cpu.avr, &machine->bus);
    return EXIT_PASSED;
}

/* Returns CPU_RUNNING if the output or the display failed first. */
static enum cpu_outcome simulate(struct machine *machine, avr_cycle_count_t end)
{
    enum cpu_outcome outcome;
    struct progress progress;
    progress_start(&progress, machine->cpu.image.path, end);
    do {
        /* The changing line would erase what the firmware prints. */
        if (!(machine->console.used && progress.on_terminal))
            progress_update(&progress, machine->cpu.avr->cycle);
        outcome = cpu_run(&machine->cpu, end);
        if (!console_flush(&machine->console) || vtft_flush(machine->display) != VTFT_OK)
            return CPU_RUNNING;
    } while (outcome == CPU_RUNNING);
    progress_finish(&progress);
    return outcome;
}

static int run(struct machine *machine, const struct settings *settings)
{
    const avr_t *avr = machine->cpu.avr;
    avr_cycle_count_t end = ns_to_cycles(avr, settings->time_ns);
    enum cpu_outcome outcome = simulate(machine, end);

    int status = link_finish(&machine->bus.link, outcome == CPU_TIME_UP ? end : avr->cycle);
    if (status != VTFT_OK)
        return connection_check(machine->display, status);
    if (outcome == CPU_RUNNING || outcome == CPU_CRASHED)
        return EXIT_FAILED;
    bool warned = bus_review(&machine->bus, &machine->ports) || machine->cpu.has_restarted;
    return warned && settings->strict ? EXIT_FAILED : EXIT_PASSED;
}

int main(int argc, char **argv)
{
    /* Static because the part, which simavr cannot free, points into it. */
    static struct machine machine;
    struct settings settings = {0};
    parse_settings(&settings, argc, argv);

    int status =
        assemble(&machine, &settings) ? attach(&machine, &settings.connection) : EXIT_USAGE;
    if (status == EXIT_PASSED)
        status = run(&machine, &settings);
    vtft_close(machine.display);
    image_free(&machine.cpu.image);
    return status;
}
