#include "frame_stream.h"

#include <libdeflate.h>
#include <stdlib.h>

#include "connection.h"
#include "hosted_display.h"

enum { STANDARD_FPS = 60, NS_PER_MS = 1000000, NS_PER_SECOND = 1000000000 };

#define NEVER UINT64_MAX

struct feed {
    uv_timer_t timer;
    struct station *station;
    enum view view;
    LIST_HEAD(, viewer) viewers;

    bool is_stale;             /* the display has been acted on since the last look */
    uint64_t looks;            /* times that it has been rendered */
    uint64_t due_ns;           /* for the next look */
    struct snapshot *encoding; /* with the pool */

    struct snapshot *newest;
    uint64_t newest_look; /* the last that showed this picture */
    uint64_t frame, fingerprint;
};

/* Keeps to a steady rate, although timers come up to a millisecond late. */
static uint64_t next_due_ns(uint64_t due_ns, uint64_t interval_ns, uint64_t now_ns)
{
    bool is_on_time = now_ns >= due_ns && now_ns - due_ns <= 2 * NS_PER_MS;
    return (is_on_time ? due_ns : now_ns) + interval_ns;
}

static uint64_t shortest_interval_ns(const struct feed *feed)
{
    uint64_t shortest = NS_PER_SECOND;
    const struct viewer *viewer;
    LIST_FOREACH (viewer, &feed->viewers, in_feed)
        if (viewer->interval_ns < shortest)
            shortest = viewer->interval_ns;
    return shortest;
}

/* ---- Sending ---- */

static bool is_behind(const struct viewer *viewer)
{
    const struct feed *feed = viewer->feed;
    return viewer->frame != feed->frame && feed->newest_look >= viewer->first_look;
}

static bool send_frame(struct viewer *viewer)
{
    Vtft__Frame frame;
    snapshot_describe(viewer->feed->newest, &frame);
    frame.missed = viewer->missed;
    Vtft__Event event = VTFT__EVENT__INIT;
    event.body_case = VTFT__EVENT__BODY_FRAME;
    event.frame = &frame;
    if (!connection_send_event(viewer->connection, &event))
        return false;
    viewer->connection->server->counts[COUNT_FRAMES_SENT]++;
    viewer->missed = 0;
    viewer->fingerprint = viewer->feed->fingerprint;
    return true;
}

/* While a viewer was not ready, the picture may have changed and changed back. */
static void bring_up_to_date(struct viewer *viewer)
{
    const struct feed *feed = viewer->feed;
    if (viewer->fingerprint == feed->fingerprint || send_frame(viewer))
        viewer->frame = feed->frame;
}

/* Returns when it will be worth trying again. */
static uint64_t offer_frame(struct viewer *viewer, uint64_t feed_interval_ns, uint64_t now_ns)
{
    if (!is_behind(viewer) || channel_is_congested(&viewer->connection->channel))
        return NEVER;
    /* One that sets the feed's rate must not lose a frame because this encode was the quicker. */
    uint64_t slack_ns = viewer->interval_ns == feed_interval_ns ? feed_interval_ns / 2 : 0;
    if (now_ns + slack_ns < viewer->due_ns)
        return viewer->due_ns;
    viewer->due_ns = next_due_ns(viewer->due_ns, viewer->interval_ns, now_ns);
    bring_up_to_date(viewer);
    return is_behind(viewer) ? viewer->due_ns : NEVER;
}

/* ---- Looking ---- */

static void count_missed_frame(struct feed *feed)
{
    struct viewer *viewer;
    LIST_FOREACH (viewer, &feed->viewers, in_feed) {
        if (is_behind(viewer)) {
            viewer->missed++;
            feed->station->server->counts[COUNT_FRAMES_DROPPED]++;
        }
    }
}

static void adopt_snapshot(struct feed *feed, struct snapshot *snapshot)
{
    const struct buffer *png = &snapshot->png;
    if (png->size == 0) {
        snapshot_destroy(snapshot);
        feed->is_stale = true;
        return;
    }
    count_missed_frame(feed);
    snapshot_destroy(feed->newest);
    feed->newest = snapshot;
    feed->newest_look = feed->looks;
    feed->frame++;
    feed->fingerprint = (uint64_t)libdeflate_adler32(1, png->data, png->size) << 32 |
                        libdeflate_crc32(0, png->data, png->size);
    feed->station->server->counts[COUNT_FRAMES_ENCODED]++;
}

/* Returns the picture if it is a new one. */
static struct snapshot *look(struct feed *feed)
{
    const struct display *display = feed->station->display;
    struct snapshot *snapshot = snapshot_take(display, feed->view);
    if (!snapshot) {
        /* Out of memory, which may pass; or a load has brought a board without this view. */
        feed->is_stale = display_view_size(display, feed->view, &(uint32_t){0}, &(uint32_t){0});
        return NULL;
    }
    feed->is_stale = false;
    feed->looks++;
    if (!feed->newest || !snapshot_looks_like(snapshot, feed->newest))
        return snapshot;
    feed->newest->time_ns = snapshot->time_ns;
    feed->newest_look = feed->looks;
    snapshot_destroy(snapshot);
    return NULL;
}

static void encode_here(struct feed *feed, struct snapshot *snapshot)
{
    encoder_encode(&feed->station->server->encoder, snapshot);
    adopt_snapshot(feed, snapshot);
}

static void advance(struct feed *feed);

static void on_encoded(void *context, struct snapshot *snapshot)
{
    struct feed *feed = context;
    feed->encoding = NULL;
    adopt_snapshot(feed, snapshot);
    advance(feed);
}

/* With the pool full, the feed stays stale until its next turn. */
static void make_frame(struct feed *feed, bool is_urgent)
{
    struct server *server = feed->station->server;
    if (server->encoder.pending >= server->limits.encodes)
        return;
    struct snapshot *snapshot = look(feed);
    if (!snapshot)
        return;
    if (is_urgent && snapshot_is_small(snapshot)) {
        encode_here(feed, snapshot);
    } else {
        feed->encoding = snapshot;
        encoder_submit(&server->encoder, snapshot, on_encoded, feed);
    }
}

static bool wants_look(const struct feed *feed)
{
    return feed->is_stale && !feed->encoding;
}

static void on_timer(uv_timer_t *timer)
{
    advance(timer->data);
}

/* Does what is due, and sets the timer for what is not. */
static void advance(struct feed *feed)
{
    uint64_t now_ns = uv_hrtime();
    uint64_t interval_ns = shortest_interval_ns(feed);
    if (wants_look(feed) && now_ns >= feed->due_ns) {
        feed->due_ns = next_due_ns(feed->due_ns, interval_ns, now_ns);
        make_frame(feed, false);
    }

    uint64_t next_ns = wants_look(feed) ? feed->due_ns : NEVER;
    struct viewer *viewer;
    LIST_FOREACH (viewer, &feed->viewers, in_feed) {
        uint64_t retry_ns = offer_frame(viewer, interval_ns, now_ns);
        next_ns = retry_ns < next_ns ? retry_ns : next_ns;
    }
    if (next_ns != NEVER) {
        uint64_t delay_ms = next_ns > now_ns ? (next_ns - now_ns) / NS_PER_MS + 1 : 1;
        uv_timer_start(&feed->timer, on_timer, delay_ms, 0);
    }
}

static void advance_soon(struct feed *feed)
{
    uv_timer_start(&feed->timer, on_timer, 0, 0);
}

void feed_note_change(struct feed *feed)
{
    if (!feed->is_stale)
        advance_soon(feed);
    feed->is_stale = true;
}

void feed_introduce(struct viewer *viewer)
{
    struct feed *feed = viewer->feed;
    uint64_t now_ns = uv_hrtime();
    uint64_t interval_ns = shortest_interval_ns(feed);
    if (wants_look(feed))
        make_frame(feed, true);
    feed->due_ns = feed->is_stale ? now_ns : now_ns + interval_ns;
    offer_frame(viewer, interval_ns, now_ns);
    advance_soon(feed);
}

void feed_resume(struct viewer *viewer)
{
    if (is_behind(viewer))
        advance_soon(viewer->feed);
}

void feed_show_last_frame(struct feed *feed)
{
    if (feed->encoding) {
        encoder_abandon(feed->encoding);
        feed->encoding = NULL;
        feed->is_stale = true;
    }
    struct snapshot *snapshot = feed->is_stale ? look(feed) : NULL;
    if (snapshot)
        encode_here(feed, snapshot);

    struct viewer *viewer;
    LIST_FOREACH (viewer, &feed->viewers, in_feed)
        if (is_behind(viewer))
            bring_up_to_date(viewer);
}

/* ---- Life ---- */

struct feed *feed_create(struct station *station, enum view view)
{
    struct feed *feed = calloc(1, sizeof *feed);
    if (!feed)
        return NULL;
    uv_timer_init(&station->server->loop, &feed->timer);
    feed->timer.data = feed;
    feed->station = station;
    feed->view = view;
    feed->is_stale = true;
    return feed;
}

static void on_closed(uv_handle_t *timer)
{
    struct feed *feed = timer->data;
    snapshot_destroy(feed->newest);
    free(feed);
}

void feed_destroy(struct feed *feed)
{
    if (feed->encoding)
        encoder_abandon(feed->encoding);
    uv_close((uv_handle_t *)&feed->timer, on_closed);
}

void feed_join(struct feed *feed, struct viewer *viewer, struct connection *connection,
               uint32_t max_fps)
{
    *viewer = (struct viewer){
        .feed = feed,
        .connection = connection,
        .interval_ns = NS_PER_SECOND / (max_fps ? max_fps : STANDARD_FPS),
        .first_look = feed->looks + feed->is_stale,
    };
    LIST_INSERT_HEAD(&feed->viewers, viewer, in_feed);
}

void feed_leave(struct viewer *viewer)
{
    LIST_REMOVE(viewer, in_feed);
    viewer->feed = NULL;
}

bool feed_is_unwatched(const struct feed *feed)
{
    return LIST_EMPTY(&feed->viewers);
}
