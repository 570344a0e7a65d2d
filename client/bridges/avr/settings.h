/* The command line. */
#ifndef VTFT_AVR_SETTINGS_H
#define VTFT_AVR_SETTINGS_H

#include "connection.h"
#include "inputs.h"
#include "wiring.h"

#define TIME_IS_MISSING "--time is missing or 0: how long to run, such as 2s"

struct settings {
    const struct arduino *arduino; /* or NULL */
    const char *mcu;
    uint32_t clock_hz;
    uint64_t time_ns;
    const char *firmware, *eeprom;
    bool strict;
    struct wire_names wires;
    struct input_sources inputs;
    struct connection connection;
};

/* `settings` must be zeroed. It exits after --help, and on bad usage. */
void settings_parse(struct settings *settings, int argc, char **argv);

#endif
