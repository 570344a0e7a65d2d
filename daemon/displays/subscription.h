/* Who hears about a display, and the events that they get. Frames have a module of their own. */
#ifndef VTFT_DAEMON_SUBSCRIPTION_H
#define VTFT_DAEMON_SUBSCRIPTION_H

#include <sys/queue.h>

#include "buffer.h"
#include "failure.h"
#include "frame_stream.h"

struct connection;
struct station;

/* A connection's side. */
struct subscription {
    bool is_active, wants_rails, wants_findings, wants_traffic;
    uint64_t missed_samples;
    struct viewer viewer;
    LIST_ENTRY(connection) in_audience;
};

/* A station's side. */
struct audience {
    LIST_HEAD(, connection) subscribers;
    size_t rail_count, finding_count, traffic_count;
    struct feed *feeds[VIEW_COUNT];
};

/* Replaces the connection's subscription, or on failure leaves it. */
bool subscription_replace(struct connection *connection, const Vtft__Subscribe *wanted,
                          struct failure *why);
void subscription_end(struct connection *connection);

/* Tells a new subscriber how things stand. */
void subscription_introduce(struct connection *connection);

/* Sends the present rails to a subscriber that has missed samples, now that it reads again. */
void subscription_resume(struct connection *connection);

void subscription_tell_gone(struct connection *connection);

static inline bool audience_is_empty(const struct audience *audience)
{
    return LIST_EMPTY(&audience->subscribers);
}

void audience_note_change(struct audience *audience, struct bytes request);

/* After a load: observes the new display, and tells everyone how it stands. */
void audience_note_new_display(struct station *station);

/* Sends what the frame rate or a slow reader has held back, as there will be no later chance. */
void audience_show_last_frames(struct audience *audience);

#endif
