/* Works the wiring out from what the probes do: tries each way to put the spare ones on the wires
 * that are left, and keeps those under which the traffic makes sense. */
#ifndef VTFT_IMPORT_BY_SIGNALS_H
#define VTFT_IMPORT_BY_SIGNALS_H

#include "channels.h"
#include "opening.h"

enum { MAX_CANDIDATES = 8 };

/* The wirings that explain the traffic best. */
struct candidates {
    struct wiring all[MAX_CANDIDATES];
    size_t count;
};

/* `named` is what is known already, and `board` is the user's, or NULL. */
struct candidates wire_by_signals(struct opening opening, const struct channels *channels,
                                  const char *board);

#endif
