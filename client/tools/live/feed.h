/* What one browser is told about one display, as server-sent events. A feed is a client of the
 * daemon like any other, and finds its way back when the daemon or the display returns.
 *
 *     state     "live", "absent" or "lost"; then a line that says why
 *     frame     a PNG, as a data: URL
 *     views     those that the board has: "panel analog ram"
 *     displays  an <option> for each
 *     part      the id of an element; then, from the next line on, its new contents */
#ifndef VTFT_CLIENT_VIEW_FEED_H
#define VTFT_CLIENT_VIEW_FEED_H

#include <stdio.h>
#include <vtft.h>

/* NULL leaves a setting to the environment. */
struct daemon_access {
    const char *address, *token, *ca;
};

/* Frames have a feed of their own, so that a change of view keeps the rails' history. */
enum feed_kind { FEED_FRAMES, FEED_STATUS };

struct feed;

/* `display` may be empty. `access` must outlive the feed. NULL when out of memory. */
struct feed *feed_create(const struct daemon_access *access, enum feed_kind kind,
                         const char *display, vtft_view view);
void feed_destroy(struct feed *feed);

/* Waits briefly for news, and writes any. It writes something about once a second. */
void feed_step(struct feed *feed, FILE *out);

/* Close *d whatever the status. */
int daemon_connect(const struct daemon_access *access, vtft **d);

#endif
