/* Shows on standard error how a long job is going: in one changing line on a terminal, and in a
 * plain line every few seconds elsewhere. A short job shows nothing. */
#ifndef VTFT_SUPPORT_PROGRESS_H
#define VTFT_SUPPORT_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

struct progress {
    const char *label;
    uint64_t total;
    uint64_t started_ns, next_ns;
    bool on_terminal;
};

/* `total` is in any unit, or 0 if it is not known: then only the time taken is shown. */
void progress_start(struct progress *progress, const char *label, uint64_t total);
/* Costs a reading of the clock. */
void progress_update(struct progress *progress, uint64_t done);
void progress_finish(struct progress *progress);

#endif
