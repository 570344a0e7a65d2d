/* Who hears about a display, and the events that they get. Frames have a module of their own. */
#ifndef VTFT_DAEMON_SUBSCRIPTION_H
#define VTFT_DAEMON_SUBSCRIPTION_H

#include "film.h"
#include "frame_stream.h"
#include "halt.h"

/* A display's side. The owner sets up the first two. */
struct audience {
    struct encoder *encoder;
    struct display *display;
    LIST_HEAD(, subscription) subscriptions;
    size_t rail_count, finding_count, traffic_count, film_count;
    struct frame_stream *streams[VIEW_COUNT];
    struct halt *halt; /* or NULL */
};

/* A connection's side. */
struct subscription {
    struct audience *audience; /* NULL while there is no subscription */
    struct connection *connection;
    bool wants_rails, wants_findings, wants_traffic;
    uint64_t missed_samples;
    struct viewer viewer;
    struct film *film; /* or NULL */
    LIST_ENTRY(subscription) in_audience;
};

/* A failure leaves the subscription as it was. */
bool subscription_replace(struct subscription *subscription, struct audience *audience,
                          struct connection *connection, const Vtft__Subscribe *wanted,
                          struct failure *why);
void subscription_end(struct subscription *subscription);

void subscription_end_film(struct subscription *subscription);

/* Tells a new subscriber how things stand. */
void subscription_introduce(struct subscription *subscription);

/* Sends the present rails to a subscriber that has missed samples, now that it reads again. */
void subscription_resume(struct subscription *subscription);

/* For events that cannot be skipped: a reader gets them all, or an error. */
void send_event_or_dismiss(struct connection *connection, Vtft__Event *event);
void send_traffic(struct connection *connection, struct bytes request);

static inline bool audience_is_empty(const struct audience *audience)
{
    return LIST_EMPTY(&audience->subscriptions);
}

/* Takes the halt, and destroys the last. Either may be NULL. */
void audience_set_halt(struct audience *audience, struct halt *halt);
/* Adds one to the halt that it has. 0 takes it away, even if it has come. */
void audience_set_interim_halt(struct audience *audience, uint64_t at_ns);
/* Follows any traffic: takes back what came after the halt. */
void audience_keep_to_halt(struct audience *audience);

/* Rail samples and the pictures of refreshes are made from inside the traffic calls. */
static inline bool audience_is_sampling(const struct audience *audience)
{
    return audience->rail_count + audience->film_count > 0 ||
           (audience->halt && audience->halt->goal.pixels);
}

/* `request` is what recorders get, or empty. */
void audience_note_change(struct audience *audience, struct bytes request);

/* While the old display is still there. */
void audience_replace_display(struct audience *audience, struct display *display);

/* After a load: observes the new display, and tells everyone how it stands. */
void audience_note_new_display(struct audience *audience);

/* Sends what the frame rate or a slow reader has held back, as there will be no later chance. */
void audience_show_last_frames(struct audience *audience);

#endif
