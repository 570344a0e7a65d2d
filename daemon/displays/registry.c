#include "registry.h"

#include <libdeflate.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "log.h"

#define LETTERS_AND_DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

enum { MOST_BUCKETS = 1 << 20 };

/* The table never grows: it is as large as the limit, and untouched pages cost nothing. */
bool registry_init(struct registry *registry, uv_loop_t *loop, struct accounts *accounts)
{
    uint64_t limit = accounts->limits.displays;
    *registry = (struct registry){.accounts = accounts};
    encoder_init(&registry->encoder, loop, accounts);
    registry->bucket_count = limit < MOST_BUCKETS ? (size_t)limit : MOST_BUCKETS;
    registry->buckets = calloc(registry->bucket_count, sizeof *registry->buckets);
    return registry->buckets != NULL;
}

void registry_stop(struct registry *registry)
{
    registry->is_stopping = true;
    struct hosted_display *hosted;
    LIST_FOREACH (hosted, &registry->displays, in_registry)
        audience_show_last_frames(&hosted->audience);
}

void registry_finish(struct registry *registry)
{
    for (struct hosted_display *hosted; (hosted = LIST_FIRST(&registry->displays));) {
        hosted->keeper = NULL;
        registry_destroy(hosted);
    }
    free(registry->buckets);
    encoder_finish(&registry->encoder);
}

/* ---- Names ---- */

bool is_display_name(const char *text)
{
    size_t length = strspn(text, LETTERS_AND_DIGITS "._-");
    return strspn(text, LETTERS_AND_DIGITS) > 0 && length <= DISPLAY_NAME_MAX && !text[length];
}

/* The name is all that keeps other jobs out, so it is never listed or logged. */
static bool make_secret_name(char name[DISPLAY_NAME_MAX + 1])
{
    uint64_t bits[2];
    if (uv_random(NULL, NULL, bits, sizeof bits, 0, NULL) != 0)
        return false;
    snprintf(name, DISPLAY_NAME_MAX + 1, "tmp-%016jx%016jx", (uintmax_t)bits[0],
             (uintmax_t)bits[1]);
    return true;
}

static struct hosted_list *bucket_of(const struct registry *registry, const char *name)
{
    return &registry->buckets[libdeflate_crc32(0, name, strlen(name)) % registry->bucket_count];
}

struct hosted_display *registry_find(const struct registry *registry, const char *name)
{
    struct hosted_display *hosted;
    LIST_FOREACH (hosted, bucket_of(registry, name), in_bucket)
        if (strcmp(hosted->name, name) == 0)
            break;
    return hosted;
}

/* ---- A display's life ---- */

static void on_idle_too_long(uv_timer_t *timer)
{
    struct hosted_display *hosted = timer->data;
    log_at(LOG_INFO, "display %s has been idle for %u s", hosted->name, hosted->idle_seconds);
    hosted->accounts->counts[COUNT_EXPIRED_DISPLAYS]++;
    registry_destroy(hosted);
}

static void start_idling(struct hosted_display *hosted)
{
    if (!hosted->idle_seconds || hosted->registry->is_stopping)
        return;
    uv_timer_start(&hosted->timer, on_idle_too_long, 1000 * (uint64_t)hosted->idle_seconds, 0);
}

struct hosted_display *registry_add(struct registry *registry, const char *name,
                                    struct display *display, uint32_t idle_seconds,
                                    struct failure *why)
{
    struct keeper *keeper = name ? registry->keeper : NULL;
    if (keeper && !keeper->check_name_is_free(keeper, name, why)) {
        display_destroy(display);
        return NULL;
    }
    struct hosted_display *hosted = calloc(1, sizeof *hosted);
    if (!hosted || (!name && !make_secret_name(hosted->name))) {
        display_destroy(display);
        free(hosted);
        fail_for_memory(why);
        return NULL;
    }
    hosted->accounts = registry->accounts;
    if (!hosted_replace_display(hosted, display, why)) {
        free(hosted);
        return NULL;
    }
    if (name)
        snprintf(hosted->name, sizeof hosted->name, "%s", name);
    hosted->registry = registry;
    hosted->keeper = keeper;
    hosted->audience.encoder = &registry->encoder;
    hosted->is_throw_away = !name;
    hosted->idle_seconds = idle_seconds;
    uv_timer_init(registry->encoder.loop, &hosted->timer);
    uv_unref((uv_handle_t *)&hosted->timer);
    hosted->timer.data = hosted;
    start_idling(hosted);

    struct hosted_list *bucket = bucket_of(registry, hosted->name);
    LIST_INSERT_HEAD(bucket, hosted, in_bucket);
    LIST_INSERT_HEAD(&registry->displays, hosted, in_registry);
    registry->accounts->counts[COUNT_DISPLAYS]++;
    return hosted;
}

static void on_closed(uv_handle_t *timer)
{
    struct hosted_display *hosted = timer->data;
    display_destroy(hosted->display);
    free(hosted->spec);
    free(hosted);
}

static void remove_client(struct hosted_display *hosted, struct attachment *client)
{
    if (hosted->player == client)
        hosted_release(hosted);
    if (hosted->locator == client)
        hosted->locator = NULL;
    if (hosted->referee == client)
        hosted_end_refereeing(hosted);
    else if (hosted->halter == client)
        hosted_end_interim_halt(hosted);
    else if (client->is_entrant)
        hosted_wake_clients(hosted);
    subscription_end(&client->subscription);
    LIST_REMOVE(client, in_hosted);
    hosted->client_count--;
    client->hosted = NULL;
    client->is_waiting = client->is_entrant = false;
}

static void evict(struct hosted_display *hosted, struct attachment *client)
{
    if (hosted->player == client) {
        struct failure why;
        failure_set(&why, ERROR_NOT_FOUND, "the display was destroyed during the request");
        connection_refuse(client->connection, &why);
    }
    Vtft__Event event = VTFT__EVENT__INIT;
    event.body_case = VTFT__EVENT__BODY_GONE;
    event.gone = &(Vtft__Empty)VTFT__EMPTY__INIT;
    send_event_or_dismiss(client->connection, &event);
    remove_client(hosted, client);
}

void registry_destroy(struct hosted_display *hosted)
{
    audience_show_last_frames(&hosted->audience);
    while (!LIST_EMPTY(&hosted->clients))
        evict(hosted, LIST_FIRST(&hosted->clients));

    if (hosted->keeper)
        hosted->keeper->remove(hosted->keeper, hosted);
    LIST_REMOVE(hosted, in_bucket);
    LIST_REMOVE(hosted, in_registry);
    hosted->accounts->counts[COUNT_DISPLAYS]--;
    accounts_hold(hosted->accounts, &hosted->held_bytes, 0);
    uv_close((uv_handle_t *)&hosted->timer, on_closed);
}

/* ---- Clients ---- */

void attachment_begin(struct attachment *client, struct connection *connection,
                      struct hosted_display *hosted)
{
    if (hosted->client_count++ == 0)
        uv_timer_stop(&hosted->timer);
    if (hosted->is_throw_away && !hosted->owner)
        hosted->owner = client;
    LIST_INSERT_HEAD(&hosted->clients, client, in_hosted);
    client->connection = connection;
    client->hosted = hosted;
}

void attachment_end(struct attachment *client)
{
    struct hosted_display *hosted = client->hosted;
    if (!hosted)
        return;
    remove_client(hosted, client);
    if (hosted->owner == client)
        registry_destroy(hosted);
    else if (hosted->client_count == 0)
        start_idling(hosted);
}
