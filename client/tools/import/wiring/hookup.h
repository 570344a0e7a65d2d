/* Settles how a capture is hooked up to a display, and tells the user what was chosen for them. */
#ifndef VTFT_IMPORT_HOOKUP_H
#define VTFT_IMPORT_HOOKUP_H

#include "channels.h"
#include "decoder.h"
#include "opening.h"

struct hookup {
    const struct conversion *conversion;
    struct channels channels;
    bool is_chosen; /* at least in part, rather than given by flags */
    bool selects_high;
    unsigned wrong_mode;
};

/* These have said what is wrong when they return false. */

/* Once the channels are declared: chooses the probes. */
bool hookup_tap(struct hookup *hookup, const struct wire_names *names);
/* Once the opening has been read: completes the wiring, and describes the bus. */
bool hookup_settle(struct hookup *hookup, struct opening opening, struct bus *bus);
/* Once all has been decoded. False if there was no traffic. */
bool hookup_conclude(const struct hookup *hookup, struct decoder *decoder, uint64_t end_ns);

#endif
