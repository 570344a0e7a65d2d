/* The frames of one view of one display: rendered at the rate of the quickest viewer, encoded
 * once, and only if the pixels have changed. A viewer that is not ready gets the newest later. */
#ifndef VTFT_DAEMON_FEED_H
#define VTFT_DAEMON_FEED_H

#include <sys/queue.h>

#include "display.h"

struct connection;
struct station;

struct viewer {
    struct feed *feed; /* or NULL */
    struct connection *connection;
    uint64_t interval_ns, due_ns;
    uint64_t first_look;  /* frames from before this look are from before it joined */
    uint64_t frame;       /* the number of the last that it was offered */
    uint64_t missed;      /* since the last that it was sent */
    uint64_t fingerprint; /* of that one */
    LIST_ENTRY(viewer) in_feed;
};

struct feed *feed_create(struct station *station, enum view view);
void feed_destroy(struct feed *feed);

void feed_join(struct feed *feed, struct viewer *viewer, struct connection *connection,
               uint32_t max_fps);
void feed_leave(struct viewer *viewer);
bool feed_is_unwatched(const struct feed *feed);

/* Starts on a new viewer's first frame, without waiting for the frame rate. */
void feed_introduce(struct viewer *viewer);

/* The viewer's socket has room again. */
void feed_resume(struct viewer *viewer);

void feed_note_change(struct feed *feed);

/* Gives everyone the present picture now, ready or not. */
void feed_show_last_frame(struct feed *feed);

#endif
