/* Ends the traffic at a moment of the caller's choosing, and not of the firmware's. */
#include <string.h>

#include "boards/board.h"

/* A processor pauses between the transfers of a drawing, but not for longer than the first. Nor,
 * with a slow bus or another task to run, does it leave a word unfinished for the second. */
enum { BUSY_GAP_NS = 100000, ABANDONED_NS = 50 * MS_NS };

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

static enum cut kind_of_cut(const struct display *display)
{
    uint64_t now_ns = display->clock.now_ns;
    if (now_ns > display->idle_to_ns)
        return CUT_IN_DRAWING;
    uint64_t idle_ns = now_ns - display->idle_from_ns;
    if (idle_ns >= ABANDONED_NS)
        return CUT_NONE;
    return display->idle_from_ns > 0 && idle_ns < BUSY_GAP_NS ? CUT_IN_DRAWING : CUT_AT_REST;
}

bool display_cut(struct display *display)
{
    display->findings.cut = kind_of_cut(display);
    display->findings.cut_ns = display->clock.now_ns;
    return display->findings.cut == CUT_IN_DRAWING;
}
