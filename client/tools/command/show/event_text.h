/* A subscription's events for a person: a line each, or on a terminal one line that changes. */
#ifndef VTFT_CLI_SHOW_EVENT_TEXT_H
#define VTFT_CLI_SHOW_EVENT_TEXT_H

#include <vtft.h>

enum { RAILS_TEXT_SIZE = 320 };

/* Zero is the start. */
struct event_text {
    uint64_t time_ns, frames, errors, warnings;
    char rails[RAILS_TEXT_SIZE];
    bool has_rails, were_settled;
};

/* Notes the event and prints it, unless it is a sample in the middle of a ramp, or `live` and no
 * finding. Returns whether it was news. `file` is where a frame was saved, or NULL. */
bool event_text_add(struct event_text *text, const vtft_event *event, const char *file, bool live);

void event_text_show_live(const struct event_text *text);

#endif
