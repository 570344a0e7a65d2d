#include "frame_stream.h"

#include <libdeflate.h>
#include <stdlib.h>

enum { STANDARD_FPS = 60, NS_PER_MS = 1000000, NS_PER_SECOND = 1000000000 };

#define NEVER UINT64_MAX

struct frame_stream {
    uv_timer_t timer;
    struct encoder *encoder;
    const struct display *display;
    enum view view;
    LIST_HEAD(, viewer) viewers;

    bool is_stale;             /* the display has been acted on since the last look */
    uint64_t looks;            /* times that it has been rendered */
    uint64_t due_ns;           /* for the next look */
    struct snapshot *encoding; /* with the pool */

    struct snapshot *newest;
    uint64_t newest_look; /* the last that showed this picture */
    uint64_t frame, fingerprint;
    size_t held_bytes;
};

/* Keeps to a steady rate, although timers come up to a millisecond late. */
static uint64_t next_due_ns(uint64_t due_ns, uint64_t interval_ns, uint64_t now_ns)
{
    bool is_on_time = now_ns >= due_ns && now_ns - due_ns <= 2 * NS_PER_MS;
    return (is_on_time ? due_ns : now_ns) + interval_ns;
}

static uint64_t shortest_interval_ns(const struct frame_stream *stream)
{
    uint64_t shortest = NS_PER_SECOND;
    const struct viewer *viewer;
    LIST_FOREACH (viewer, &stream->viewers, in_stream)
        if (viewer->interval_ns < shortest)
            shortest = viewer->interval_ns;
    return shortest;
}

/* ---- Sending ---- */

static bool is_behind(const struct viewer *viewer)
{
    const struct frame_stream *stream = viewer->stream;
    return viewer->frame != stream->frame && stream->newest_look >= viewer->first_look;
}

static bool send_frame(struct viewer *viewer)
{
    Vtft__Frame frame;
    snapshot_describe(viewer->stream->newest, &frame);
    frame.missed = viewer->missed;
    Vtft__Event event = VTFT__EVENT__INIT;
    event.body_case = VTFT__EVENT__BODY_FRAME;
    event.frame = &frame;
    if (!connection_send_event(viewer->connection, &event))
        return false;
    viewer->connection->accounts->counts[COUNT_FRAMES_SENT]++;
    viewer->missed = 0;
    viewer->fingerprint = viewer->stream->fingerprint;
    return true;
}

/* While a viewer was not ready, the picture may have changed and changed back. */
static void bring_up_to_date(struct viewer *viewer)
{
    const struct frame_stream *stream = viewer->stream;
    if (viewer->fingerprint == stream->fingerprint || send_frame(viewer))
        viewer->frame = stream->frame;
}

/* Returns when it will be worth trying again. */
static uint64_t offer_frame(struct viewer *viewer, uint64_t stream_interval_ns, uint64_t now_ns)
{
    if (!is_behind(viewer) || channel_is_congested(&viewer->connection->channel))
        return NEVER;
    /* One that sets the stream's rate must not lose a frame because this encode was the quicker. */
    uint64_t slack_ns = viewer->interval_ns == stream_interval_ns ? stream_interval_ns / 2 : 0;
    if (now_ns + slack_ns < viewer->due_ns)
        return viewer->due_ns;
    viewer->due_ns = next_due_ns(viewer->due_ns, viewer->interval_ns, now_ns);
    bring_up_to_date(viewer);
    return is_behind(viewer) ? viewer->due_ns : NEVER;
}

/* ---- Looking ---- */

static void count_missed_frame(struct frame_stream *stream)
{
    struct viewer *viewer;
    LIST_FOREACH (viewer, &stream->viewers, in_stream) {
        if (is_behind(viewer)) {
            viewer->missed++;
            stream->encoder->accounts->counts[COUNT_FRAMES_DROPPED]++;
        }
    }
}

static void adopt_snapshot(struct frame_stream *stream, struct snapshot *snapshot)
{
    const struct buffer *png = &snapshot->png;
    if (png->size == 0) {
        snapshot_destroy(snapshot);
        stream->is_stale = true;
        return;
    }
    count_missed_frame(stream);
    snapshot_destroy(stream->newest);
    stream->newest = snapshot;
    accounts_hold(stream->encoder->accounts, &stream->held_bytes,
                  snapshot_size(stream->display, stream->view));
    stream->newest_look = stream->looks;
    stream->frame++;
    stream->fingerprint = (uint64_t)libdeflate_adler32(1, png->data, png->size) << 32 |
                          libdeflate_crc32(0, png->data, png->size);
    stream->encoder->accounts->counts[COUNT_FRAMES_ENCODED]++;
}

/* Returns the picture if it is a new one. */
static struct snapshot *look(struct frame_stream *stream)
{
    const struct display *display = stream->display;
    struct snapshot *snapshot = snapshot_take(display, stream->view);
    if (!snapshot) {
        /* Out of memory, which may pass; or a load has brought a board without this view. */
        stream->is_stale = display_view_size(display, stream->view, &(uint32_t){0}, &(uint32_t){0});
        return NULL;
    }
    stream->is_stale = false;
    stream->looks++;
    if (!stream->newest || !snapshot_looks_like(snapshot, stream->newest))
        return snapshot;
    stream->newest->time_ns = snapshot->time_ns;
    stream->newest_look = stream->looks;
    snapshot_destroy(snapshot);
    return NULL;
}

static void encode_here(struct frame_stream *stream, struct snapshot *snapshot)
{
    encoder_encode(stream->encoder, snapshot);
    adopt_snapshot(stream, snapshot);
}

static void advance(struct frame_stream *stream);

static void on_encoded(void *context, struct snapshot *snapshot)
{
    struct frame_stream *stream = context;
    stream->encoding = NULL;
    adopt_snapshot(stream, snapshot);
    advance(stream);
}

/* With the pool full, the stream stays stale until its next turn. */
static void make_frame(struct frame_stream *stream, bool is_urgent)
{
    if (encoder_is_full(stream->encoder))
        return;
    struct snapshot *snapshot = look(stream);
    if (!snapshot)
        return;
    if (is_urgent && snapshot_is_small(snapshot)) {
        encode_here(stream, snapshot);
    } else {
        stream->encoding = snapshot;
        encoder_submit(stream->encoder, snapshot, on_encoded, stream);
    }
}

static bool wants_look(const struct frame_stream *stream)
{
    return stream->is_stale && !stream->encoding;
}

static void on_timer(uv_timer_t *timer)
{
    advance(timer->data);
}

/* Does what is due, and sets the timer for what is not. */
static void advance(struct frame_stream *stream)
{
    uint64_t now_ns = uv_hrtime();
    uint64_t interval_ns = shortest_interval_ns(stream);
    if (wants_look(stream) && now_ns >= stream->due_ns) {
        stream->due_ns = next_due_ns(stream->due_ns, interval_ns, now_ns);
        make_frame(stream, false);
    }

    uint64_t next_ns = wants_look(stream) ? stream->due_ns : NEVER;
    struct viewer *viewer;
    LIST_FOREACH (viewer, &stream->viewers, in_stream) {
        uint64_t retry_ns = offer_frame(viewer, interval_ns, now_ns);
        next_ns = retry_ns < next_ns ? retry_ns : next_ns;
    }
    if (next_ns != NEVER) {
        uint64_t delay_ms = next_ns > now_ns ? (next_ns - now_ns) / NS_PER_MS + 1 : 1;
        uv_timer_start(&stream->timer, on_timer, delay_ms, 0);
    }
}

static void advance_soon(struct frame_stream *stream)
{
    uv_timer_start(&stream->timer, on_timer, 0, 0);
}

void frame_stream_note_change(struct frame_stream *stream, const struct display *display)
{
    stream->display = display;
    if (!stream->is_stale)
        advance_soon(stream);
    stream->is_stale = true;
}

void frame_stream_introduce(struct viewer *viewer)
{
    struct frame_stream *stream = viewer->stream;
    uint64_t now_ns = uv_hrtime();
    uint64_t interval_ns = shortest_interval_ns(stream);
    if (wants_look(stream))
        make_frame(stream, true);
    stream->due_ns = stream->is_stale ? now_ns : now_ns + interval_ns;
    offer_frame(viewer, interval_ns, now_ns);
    advance_soon(stream);
}

void frame_stream_resume(struct viewer *viewer)
{
    if (is_behind(viewer))
        advance_soon(viewer->stream);
}

void frame_stream_show_last_frame(struct frame_stream *stream)
{
    if (stream->encoding) {
        encoder_abandon(stream->encoding);
        stream->encoding = NULL;
        stream->is_stale = true;
    }
    struct snapshot *snapshot = stream->is_stale ? look(stream) : NULL;
    if (snapshot)
        encode_here(stream, snapshot);

    struct viewer *viewer;
    LIST_FOREACH (viewer, &stream->viewers, in_stream)
        if (is_behind(viewer))
            bring_up_to_date(viewer);
}

/* ---- Life ---- */

struct frame_stream *frame_stream_create(struct encoder *encoder, const struct display *display,
                                         enum view view, struct failure *why)
{
    struct frame_stream *stream = calloc(1, sizeof *stream);
    if (!(stream || fail_for_memory(why)) ||
        !accounts_try_to_hold(encoder->accounts, &stream->held_bytes, snapshot_size(display, view),
                              why)) {
        free(stream);
        return NULL;
    }
    uv_timer_init(encoder->loop, &stream->timer);
    stream->timer.data = stream;
    stream->encoder = encoder;
    stream->display = display;
    stream->view = view;
    stream->is_stale = true;
    return stream;
}

static void on_closed(uv_handle_t *timer)
{
    struct frame_stream *stream = timer->data;
    snapshot_destroy(stream->newest);
    free(stream);
}

void frame_stream_destroy(struct frame_stream *stream)
{
    if (stream->encoding)
        encoder_abandon(stream->encoding);
    accounts_hold(stream->encoder->accounts, &stream->held_bytes, 0);
    uv_close((uv_handle_t *)&stream->timer, on_closed);
}

void frame_stream_join(struct frame_stream *stream, struct viewer *viewer,
                       struct connection *connection, uint32_t max_fps)
{
    *viewer = (struct viewer){
        .stream = stream,
        .connection = connection,
        .interval_ns = NS_PER_SECOND / (max_fps ? max_fps : STANDARD_FPS),
        .first_look = stream->looks + stream->is_stale,
    };
    LIST_INSERT_HEAD(&stream->viewers, viewer, in_stream);
}

void frame_stream_leave(struct viewer *viewer)
{
    LIST_REMOVE(viewer, in_stream);
    viewer->stream = NULL;
}

bool frame_stream_is_unwatched(const struct frame_stream *stream)
{
    return LIST_EMPTY(&stream->viewers);
}
