/* The channels that a capture declares, and which of their bits the user's names mean. */
#ifndef VTFT_IMPORT_CHANNELS_H
#define VTFT_IMPORT_CHANNELS_H

#include <stddef.h>

#include "wires.h"

enum { CHANNEL_NAME_SIZE = 1024 };

struct channel {
    char *name;    /* with its scopes: "bench.lcd.db" */
    char *code;    /* VCD: the identifier that its values carry */
    size_t column; /* CSV */
    long msb, lsb; /* as declared, so either may be the greater */
};

/* Where one wire's level comes from. */
struct tap {
    enum wire wire;
    const struct channel *channel;
    unsigned long bit; /* counted from the value's last digit */
};

struct channels {
    const char *path; /* for messages */
    struct channel *all;
    size_t count, capacity;
    struct tap taps[WIRE_COUNT];
    size_t tap_count;
    unsigned data_lines;
};

/* These have said what is wrong when they return false. */

/* Copies the strings. */
bool channels_add(struct channels *channels, struct channel channel);
bool channels_tap(struct channels *channels, const struct wire_names *names);

void channels_free(struct channels *channels);

#endif
