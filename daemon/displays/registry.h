/* Every display by name: its making, its clients and its end. */
#ifndef VTFT_DAEMON_REGISTRY_H
#define VTFT_DAEMON_REGISTRY_H

#include "hosted_display.h"

LIST_HEAD(hosted_list, hosted_display);

struct registry {
    struct accounts *accounts;
    struct encoder encoder;
    struct keeper *keeper; /* or NULL */
    bool is_stopping;

    struct hosted_list displays;
    struct hosted_list *buckets;
    size_t bucket_count;
};

/* False when out of memory. Either way, registry_finish() follows. */
bool registry_init(struct registry *registry, uv_loop_t *loop, struct accounts *accounts);

/* Sends the last frames. From here on, no display ends for idleness. */
void registry_stop(struct registry *registry);

/* Once the loop has run dry, which it must do again. Leaves the keeper's files alone. */
void registry_finish(struct registry *registry);

/* Such a name is also safe as a file's. */
bool is_display_name(const char *text);

struct hosted_display *registry_find(const struct registry *registry, const char *name);

/* Takes the display, even on failure. A NULL name makes a throw-away one. */
struct hosted_display *registry_add(struct registry *registry, const char *name,
                                    struct display *display, uint32_t idle_seconds,
                                    struct failure *why);

/* Its clients are told, and its state file goes. */
void registry_destroy(struct hosted_display *hosted);

void attachment_begin(struct attachment *client, struct connection *connection,
                      struct hosted_display *hosted);
/* Does nothing to one that has not begun. */
void attachment_end(struct attachment *client);

#endif
