/* Ends the traffic at a moment of the caller's choosing, and not of the firmware's. */
#include <string.h>

#include "boards/board.h"

/* A processor pauses between transfers too, but not for so long. */
enum { BUSY_GAP_NS = 100000 };

size_t display_size(const struct display *display)
{
    return display->build.size;
}

/* A display points into itself, so the copy is of use only back in its place. */
void display_keep_moment(struct display *display, void *moment)
{
    display->observer = (struct display_observer){0};
    display->refresh_ns = NEVER;
    memcpy(moment, display, display->build.size);
}

void display_rewind(struct display *display, const void *moment)
{
    memcpy(display, moment, display->build.size);
}

bool display_cut(struct display *display)
{
    uint64_t now_ns = display->clock.now_ns;
    bool is_busy = now_ns > display->idle_to_ns ||
                   (display->idle_from_ns > 0 && now_ns - display->idle_from_ns < BUSY_GAP_NS);
    display->findings.cut = is_busy ? CUT_IN_DRAWING : CUT_AT_REST;
    display->findings.cut_ns = now_ns;
    return is_busy;
}
