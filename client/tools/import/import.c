#include "import.h"

#include <errno.h>
#include <string.h>

#include "convert.h"
#include "flags.h"
#include "quantity.h"
#include "user_file.h"

struct settings {
    struct conversion conversion;
    const char *output;
};

static const char *take_rate(const char *text, void *member)
{
    return parse_frequency(text, member);
}

#define SETTING(take, member) take, offsetof(struct settings, member)
#define WIRE(wire) SETTING(take_text, conversion.names.of[wire]), 0

static const struct flag general_flags[] = {
    {"cs", "NAME", "chip select; leave it out if it is tied low", WIRE(WIRE_CS)},
    {"cs-active-high", NULL, "chip select is inverted on its way to the display",
     SETTING(take_switch, conversion.cs_active_high), 0},
    {"dc", "NAME", "data or command, on an ILI9341, ST7789 or ST7735", WIRE(WIRE_DC)},
    {"reset", "NAME", "the reset line, active low", WIRE(WIRE_RESET)},
    {"board", "BOARD", "for the script's first line [the one that fits the traffic best]",
     SETTING(take_text, conversion.board), 0},
    {"sample-rate", "HZ", "for a capture that does not say how fast it was sampled",
     SETTING(take_rate, conversion.sample_rate_hz), 0},
    {"output", "FILE", "where the script goes [standard output]", SETTING(take_text, output), 'o'},
    {0},
};

static const struct flag spi_flags[] = {
    {"clock", "NAME", "the clock, in mode 0 or 3", WIRE(WIRE_CLOCK)},
    {"mosi", "NAME", "data to the display", WIRE(WIRE_MOSI)},
    {"falling-edge", NULL, "take the data as modes 1 and 2 mean it, which no display does",
     SETTING(take_switch, conversion.falling_edge), 0},
    {0},
};

static const struct flag parallel_flags[] = {
    {"data", "NAMES", "a vector, a range such as D0..D7, or a list from the lowest line up",
     WIRE(WIRE_DATA)},
    {"rs", "NAME", "register select; --dc takes its place", WIRE(WIRE_RS)},
    {"wr", "NAME", "80-style: the write strobe", WIRE(WIRE_WR)},
    {"rd", "NAME", "80-style: the read strobe, if it was captured", WIRE(WIRE_RD)},
    {"enable", "NAME", "68-style: the E strobe", WIRE(WIRE_ENABLE)},
    {"rw", "NAME", "68-style: read or write, if it was captured", WIRE(WIRE_RW)},
    {0},
};

/* Returns NULL, or what is wrong with this choice of wires. */
static const char *check_wires(const char *const *wires)
{
    bool style_80 = wires[WIRE_WR] || wires[WIRE_RD],
         style_68 = wires[WIRE_ENABLE] || wires[WIRE_RW];
    bool parallel = style_80 || style_68 || wires[WIRE_DATA] || wires[WIRE_RS];
    if (parallel && (wires[WIRE_CLOCK] || wires[WIRE_MOSI]))
        return "--clock and --mosi are for SPI, and do not go with the parallel bus's flags; on "
               "SPI, a pin marked RS is --dc";
    if (style_80 && style_68)
        return "--wr and --rd are for the 80-style bus, and do not go with --enable and --rw";
    if (wires[WIRE_RS] && wires[WIRE_DC])
        return "--rs and --dc are two names for one wire; give one of them";
    return NULL;
}

static bool convert_file(const char *path, const struct conversion *conversion, FILE *out)
{
    FILE *in = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    if (!in) {
        message_at(path, 0, SEVERITY_ERROR, "%s", strerror(errno));
        return false;
    }
    bool converted = convert(conversion, in, out);
    fclose(in);
    return converted;
}

static bool import(const char *path, const struct settings *settings)
{
    struct output output;
    if (!output_spares_input(settings->output, path) || !output_open(&output, settings->output))
        return false;
    bool converted = convert_file(path, &settings->conversion, output.draft.stream);

    /* Committing is what reports a failed write. */
    if (converted || ferror(output.draft.stream))
        return output_commit(&output);
    draft_abandon(&output.draft);
    return false;
}

int import_main(int argc, char **argv)
{
    struct settings settings = {.output = "-"};
    const struct usage usage = {
        "vtft import",
        "CAPTURE",
        "Turns what a logic analyser saw into a script, with its timing. CAPTURE is a session of\n"
        "PulseView or DSView, VCD, or CSV; - is standard input. Each NAME is a channel in it, or\n"
        "one bit of a vector, such as 'PORTB[2]'. Unless they make a whole bus, the rest\n"
        "of the wiring is worked out, from the channels' names or else from their signals.",
        .min_operands = 1,
        .max_operands = 1,
        .groups = {{"Options", general_flags, &settings},
                   {"SPI", spi_flags, &settings},
                   {"The parallel bus", parallel_flags, &settings}}};

    const char *path = flags_parse(&usage, argc, argv)[0];
    const char *problem = check_wires(settings.conversion.names.of);
    if (problem)
        usage_error(&usage, "%s", problem);
    settings.conversion.path = strcmp(path, "-") == 0 ? "standard input" : path;
    return import(path, &settings) ? EXIT_PASSED : EXIT_USAGE;
}
