/* The frames of one view of one display: rendered at the rate of the quickest viewer, encoded
 * once, and only if the pixels have changed. A viewer that is not ready gets the newest later. */
#ifndef VTFT_DAEMON_FRAME_STREAM_H
#define VTFT_DAEMON_FRAME_STREAM_H

#include "connection.h"
#include "encoder.h"

struct viewer {
    struct frame_stream *stream; /* or NULL */
    struct connection *connection;
    uint64_t interval_ns, due_ns;
    uint64_t first_look;  /* frames from before this look are from before it joined */
    uint64_t frame;       /* the number of the last that it was offered */
    uint64_t missed;      /* since the last that it was sent */
    uint64_t fingerprint; /* of that one */
    LIST_ENTRY(viewer) in_stream;
};

struct frame_stream *frame_stream_create(struct encoder *encoder, const struct display *display,
                                         enum view view, struct failure *why);
void frame_stream_destroy(struct frame_stream *stream);

void frame_stream_join(struct frame_stream *stream, struct viewer *viewer,
                       struct connection *connection, uint32_t max_fps);
void frame_stream_leave(struct viewer *viewer);
bool frame_stream_is_unwatched(const struct frame_stream *stream);

/* Starts on a new viewer's first frame, without waiting for the frame rate. */
void frame_stream_introduce(struct viewer *viewer);

/* The viewer's socket has room again. */
void frame_stream_resume(struct viewer *viewer);

/* `display` may be a new one, after a load. */
void frame_stream_note_change(struct frame_stream *stream, const struct display *display);

/* Gives everyone the present picture now, ready or not. */
void frame_stream_show_last_frame(struct frame_stream *stream);

#endif
