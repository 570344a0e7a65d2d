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

struct feed;

/* `display` may be empty. `access` must outlive the feed. NULL when out of memory. */
struct feed *feed_create(const struct daemon_access *access, const char *display, vtft_view view);
void feed_destroy(struct feed *feed);

/* Keeps the rails' history, which a new feed would not. Any thread may call it. */
void feed_choose_view(struct feed *feed, vtft_view view);

/* Waits briefly for news, and writes any. It writes something about once a second. */
void feed_step(struct feed *feed, FILE *out);

/* Close *d whatever the status. */
int daemon_connect(const struct daemon_access *access, vtft **d);

#endif
