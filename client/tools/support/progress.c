#include "progress.h"

#include <math.h>

#include "message.h"
#include "quantity.h"

#define TERMINAL_DELAY_NS (500 * NS_PER_MS)
#define TERMINAL_INTERVAL_NS (100 * NS_PER_MS)
#define PLAIN_INTERVAL_NS (5 * NS_PER_S)

void progress_start(struct progress *progress, const char *label, uint64_t total)
{
    *progress = (struct progress){label, total, monotonic_ns(), 0, is_terminal(stderr)};
    progress->next_ns =
        progress->started_ns + (progress->on_terminal ? TERMINAL_DELAY_NS : PLAIN_INTERVAL_NS);
}

void progress_update(struct progress *progress, uint64_t done)
{
    uint64_t now_ns = monotonic_ns();
    if (now_ns < progress->next_ns)
        return;
    progress->next_ns = now_ns + (progress->on_terminal ? TERMINAL_INTERVAL_NS : PLAIN_INTERVAL_NS);

    char share[16] = "", text[256];
    if (progress->total > 0)
        snprintf(share, sizeof share, "%.0f%% in ",
                 floor(100 * fmin(1, (double)done / (double)progress->total)));
    snprintf(text, sizeof text, "%.200s: %s%.1f s", progress->label, share,
             (double)(now_ns - progress->started_ns) / 1e9);
    if (progress->on_terminal)
        message_transient(text);
    else
        message_note("%s", text);
}

void progress_finish(struct progress *progress)
{
    if (progress->on_terminal)
        message_transient("");
}
