/* The channels that a capture declares, and which of their bits a name means. */
#ifndef VTFT_IMPORT_CHANNELS_H
#define VTFT_IMPORT_CHANNELS_H

#include <stddef.h>

#include "wiring.h"

enum { CHANNEL_NAME_SIZE = 1024 };

struct channel {
    char *name;    /* with its scopes: "bench.lcd.db" */
    long msb, lsb; /* as declared, so either may be the greater */

    /* Where its values are, as its format sees fit. */
    char *code;
    size_t column;
    unsigned shift; /* of its lowest bit, in a value that it shares */
    bool packed;    /* CSV: the value is a number rather than a level */
    bool unsized;   /* CSV: it is one bit, unless the user names a bit of it */
};

/* Where one probe's level comes from. */
struct tap {
    const struct channel *channel;
    unsigned long bit; /* counted from the value's last digit */
    bool indexed;      /* it was named as a bit of its channel */
};

struct channels {
    const char *path; /* for messages */
    struct channel *all;
    size_t count, capacity;
    struct tap taps[MAX_PROBES];
    unsigned tap_count;
    uint32_t long_shots; /* spare probes whose names say nothing, beside a bus whose names do */
    struct wiring wiring;
};

/* These two have said what is wrong when they return false. */

/* Copies the strings. */
bool channels_add(struct channels *channels, struct channel channel);
bool channels_tap(struct channels *channels, const struct wire_names *names);

/* Taps a bit that is on no wire yet, if it is not tapped already and a probe is left. */
void channels_tap_spare(struct channels *channels, const struct channel *channel,
                        unsigned long bit);
/* A note on standard error. */
void channels_list(const struct channels *channels);
void channels_free(struct channels *channels);

/* The channel that a name means, or NULL. */
const struct channel *channels_find(const struct channels *channels, const char *name);
unsigned long channel_width(const struct channel *channel);
/* Without its scopes. */
const char *channel_own_name(const struct channel *channel);
bool same_signal(const struct channel *a, const struct channel *b);
bool is_bus_width(unsigned long lines);
/* As a flag would give it. Returns `name`. */
const char *tap_name(const struct tap *tap, char name[CHANNEL_NAME_SIZE]);

/* A name with a number in it: "db[" 3 "]". */
struct numbered {
    int prefix_length;
    long number;
    const char *suffix;
};

/* Looks no further than `end`, if that is not NULL. */
bool find_last_number(const char *name, const char *end, struct numbered *found);

#endif
