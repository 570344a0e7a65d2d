/* The command line. */
#ifndef VTFT_AVR_SETTINGS_H
#define VTFT_AVR_SETTINGS_H

#include "connection.h"
#include "inputs.h"
#include "wiring.h"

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
