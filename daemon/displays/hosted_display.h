/* A display as the daemon keeps it: with a name, the clients attached to it, and a lifetime. */
#ifndef VTFT_DAEMON_STATION_H
#define VTFT_DAEMON_STATION_H

#include <sys/queue.h>
#include <uv.h>

#include "buffer.h"
#include "display.h"
#include "failure.h"
#include "subscription.h"
#include "text.h"

struct connection;
struct server;

struct station {
    struct server *server;
    char name[DISPLAY_NAME_MAX + 1];
    struct display *display;
    const char *board; /* these two spare a listing from describing each display */
    char *spec;

    bool is_throw_away;
    bool board_is_open;       /* a throw-away display whose board nobody has named */
    struct connection *owner; /* with whose attachment a throw-away display ends */
    uint32_t idle_seconds;
    uv_timer_t timer; /* ends a station without clients; runs the wall clock for subscribers */

    LIST_HEAD(, connection) clients;
    uint32_t client_count;
    struct audience audience;

    /* Between the slices of one client's long request, other traffic waits. */
    bool is_busy;
    bool is_touched;     /* no longer as a new display of its board would be */
    uint64_t file_stamp; /* of the source file that the display has been told */
    bool has_wall_clock;
    uint64_t wall_ns; /* the real time up to which the display has waited */

    bool is_unsaved;
    TAILQ_ENTRY(station) in_store;
    LIST_ENTRY(station) in_registry, in_bucket;
};

/* Takes the display, even on failure. A NULL name makes a throw-away station. */
struct station *station_create(struct server *server, const char *name, struct display *display,
                               uint32_t idle_seconds, struct failure *why);

/* Its clients are told, and its state file goes. */
void station_destroy(struct station *station);

/* Takes the display, even on failure. */
bool station_replace_display(struct station *station, struct display *display, struct failure *why);

void station_attach(struct station *station, struct connection *connection);
/* Does nothing to a connection that is attached to none. */
void station_detach(struct connection *connection);

void station_set_busy(struct station *station, bool is_busy);

/* Points the display's findings at the client's source file and this line. */
void station_locate(struct station *station, const struct connection *connection, uint32_t line);

/* On a wall clock, lets the display wait for the real time that has passed. */
void station_catch_up(struct station *station);

/* Keeps a wall clock moving for as long as that can show a subscriber anything. */
void station_run_clock(struct station *station);

/* Follows everything that acts on the display. `request` is what recorders get, or empty. */
void station_changed(struct station *station, struct bytes request);

#endif
