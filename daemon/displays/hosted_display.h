/* A display as the daemon keeps it: with a name, the clients attached to it, and a lifetime. */
#ifndef VTFT_DAEMON_HOSTED_DISPLAY_H
#define VTFT_DAEMON_HOSTED_DISPLAY_H

#include "subscription.h"

enum { DISPLAY_NAME_MAX = 64 };

/* A connection's hold on a display. */
struct attachment {
    struct connection *connection;
    struct hosted_display *hosted; /* or NULL */
    struct subscription subscription;
    bool is_waiting; /* for another's long request to end, or for the referee */
    bool is_entrant; /* it came after the referee */
    char *file;      /* the source file, or NULL */
    LIST_ENTRY(attachment) in_hosted;
};

/* Whoever saves the named displays. */
struct keeper {
    void (*note_change)(struct keeper *keeper, struct hosted_display *hosted);
    void (*remove)(struct keeper *keeper, struct hosted_display *hosted);
    bool (*check_name_is_free)(struct keeper *keeper, const char *name, struct failure *why);
};

struct hosted_display {
    struct registry *registry;
    struct accounts *accounts;
    size_t held_bytes;
    char name[DISPLAY_NAME_MAX + 1];
    struct display *display;
    const char *board; /* these two spare a listing from describing each display */
    char *spec;

    bool is_throw_away;
    bool board_is_open;       /* a throw-away display whose board nobody has named */
    struct attachment *owner; /* with which a throw-away display ends */
    uint32_t idle_seconds;
    uv_timer_t timer; /* ends a display without clients; runs the wall clock for subscribers */

    LIST_HEAD(, attachment) clients;
    uint32_t client_count;
    struct audience audience;

    struct attachment *referee; /* or NULL */
    struct attachment *halter;  /* of the interim halt, or NULL */
    Vtft__Score score;
    uint32_t open_calls;
    bool has_called_halt;

    struct attachment *player;        /* of a long request, between whose slices traffic waits */
    const struct attachment *locator; /* whose source file the display has been told */
    bool is_touched;                  /* no longer as a new display of its board would be */
    bool has_wall_clock;
    uint64_t wall_ns; /* the real time up to which the display has waited */

    struct keeper *keeper; /* or NULL */
    bool is_unsaved;
    TAILQ_ENTRY(hosted_display) in_keeper;
    LIST_ENTRY(hosted_display) in_registry, in_bucket;
};

/* Takes the display, even on failure. audience_note_new_display() follows. */
bool hosted_replace_display(struct hosted_display *hosted, struct display *display,
                            struct failure *why);

/* Ends the player's long request. */
void hosted_release(struct hosted_display *hosted);
/* Lets the clients that are waiting see whether they still must. */
void hosted_wake_clients(struct hosted_display *hosted);
void hosted_end_refereeing(struct hosted_display *hosted);
void hosted_end_interim_halt(struct hosted_display *hosted);

/* Points the display's findings at the client's source file and this line. */
void hosted_locate(struct hosted_display *hosted, const struct attachment *client, uint32_t line);

/* On a wall clock, lets the display wait for the real time that has passed. */
void hosted_catch_up(struct hosted_display *hosted);

/* Keeps a wall clock moving for as long as that can show a subscriber anything. */
void hosted_run_clock(struct hosted_display *hosted);

/* Follows everything that acts on the display. `request` is what recorders get, or empty. */
void hosted_changed(struct hosted_display *hosted, struct bytes request);

static inline bool fail_as_refused(struct failure *why, const struct refusal *refusal)
{
    return refusal->out_of_memory ? fail_for_memory(why)
                                  : FAIL(why, ERROR_INVALID, "%s", refusal->text);
}

#endif
