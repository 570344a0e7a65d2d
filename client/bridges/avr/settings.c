#include "settings.h"

#include "quantity.h"

static const char *take_clock(const char *text, void *member)
{
    double hz;
    if (parse_frequency(text, &hz) || hz < 1e3 || hz > 1e8)
        return "is not a clock rate from 1 kHz to 100 MHz, such as 16000000 or 16MHz";
    *(uint32_t *)member = (uint32_t)(hz + 0.5);
    return NULL;
}

#define MEMBER(name) offsetof(struct settings, name), 0

static const struct flag flags[] = {
    {"arduino", "BOARD", "uno, nano, mega or leonardo: its part, clock and pin names", take_arduino,
     MEMBER(arduino)},
    {"mcu", "NAME", "the part, such as atmega328p", take_text, MEMBER(mcu)},
    {"clock", "HZ", "the rate that the CPU really runs at, whatever F_CPU says", take_clock,
     MEMBER(clock_hz)},
    {"time", "DURATION", "stop after this much of the CPU's time, such as 2s", take_time,
     MEMBER(time_ns)},
    {"eeprom", "FILE", "the EEPROM's contents: a .eep file", take_text, MEMBER(eeprom)},
    {"strict", NULL, "exit with 1 after a warning", take_switch, MEMBER(strict)},
    {0},
};

void settings_parse(struct settings *settings, int argc, char **argv)
{
    const struct usage usage = {
        "vtft-avr",
        "{--arduino BOARD | --mcu NAME --clock HZ} --time DURATION FIRMWARE",
        "Runs an AVR binary, ELF or Intel HEX, against a display. What it prints goes to standard\n"
        "output. Use it under vtft exec, which provides the display and judges it:\n\n"
        "  vtft exec --board ili9341 --png screen.png -- \\\n"
        "    vtft-avr --arduino uno --cs 10 --dc 9 --reset 8 --time 2s sketch.ino.elf",
        .min_operands = 1,
        .max_operands = 1,
        .groups = {{"Options", flags, settings},
                   {"Wiring", wiring_flags, &settings->wires},
                   {"Inputs", input_flags, &settings->inputs},
                   {"Display", connection_flags, &settings->connection}}};

    settings->firmware = flags_parse(&usage, argc, argv)[0];
    if (settings->arduino && !settings->mcu)
        settings->mcu = settings->arduino->mcu;
    if (settings->arduino && !settings->clock_hz)
        settings->clock_hz = settings->arduino->clock_hz;
    if (!settings->mcu)
        usage_error(&usage, "--mcu is missing: the part, such as atmega328p; or give --arduino");
    if (!settings->clock_hz)
        usage_error(&usage, "--clock is missing: the CPU's rate, such as 16MHz");
    if (!settings->time_ns && !connection_is_under_exec())
        usage_error(&usage, TIME_IS_MISSING);
}
