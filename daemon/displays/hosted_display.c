#include "hosted_display.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "connection.h"
#include "framing.h"
#include "log.h"
#include "server.h"
#include "store.h"

enum { WALL_CLOCK_STEP_MS = 16 };

#define UNKNOWN_FILE_STAMP UINT64_MAX

/* ---- Life ---- */

static void on_idle_too_long(uv_timer_t *timer)
{
    struct station *station = timer->data;
    log_at(LOG_INFO, "display %s has been idle for %u s", station->name, station->idle_seconds);
    station->server->counts[COUNT_EXPIRED_DISPLAYS]++;
    station_destroy(station);
}

static void start_idling(struct station *station)
{
    if (!station->idle_seconds || station->server->is_stopping)
        return;
    uv_timer_start(&station->timer, on_idle_too_long, 1000 * (uint64_t)station->idle_seconds, 0);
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

static bool install_display(struct station *station, struct display *display)
{
    struct board_info board;
    display_describe(display, &board);
    char *spec = strdup(board.spec);
    if (!spec)
        return false;

    if (station->display)
        display_destroy(station->display);
    free(station->spec);
    station->display = display;
    station->board = board.name;
    station->spec = spec;
    station->file_stamp = UNKNOWN_FILE_STAMP;
    station->has_wall_clock = board.inputs.wall_clock;
    station->wall_ns = uv_hrtime();
    return true;
}

struct station *station_create(struct server *server, const char *name, struct display *display,
                               uint32_t idle_seconds, struct failure *why)
{
    struct station *station = calloc(1, sizeof *station);
    if (!station || (!name && !make_secret_name(station->name)) ||
        !install_display(station, display)) {
        display_destroy(display);
        free(station);
        fail_for_memory(why);
        return NULL;
    }
    if (name)
        snprintf(station->name, sizeof station->name, "%s", name);
    station->server = server;
    station->is_throw_away = !name;
    station->idle_seconds = idle_seconds;
    uv_timer_init(&server->loop, &station->timer);
    uv_unref((uv_handle_t *)&station->timer);
    station->timer.data = station;
    start_idling(station);

    registry_add(&server->registry, station);
    server->counts[COUNT_DISPLAYS]++;
    return station;
}

static void on_closed(uv_handle_t *timer)
{
    struct station *station = timer->data;
    display_destroy(station->display);
    free(station->spec);
    free(station);
}

static void remove_client(struct station *station, struct connection *connection)
{
    if (connection->playback.is_suspended) {
        playback_finish(&connection->playback);
        station_set_busy(station, false);
    }
    subscription_end(connection);
    LIST_REMOVE(connection, in_station);
    station->client_count--;
    connection->station = NULL;
    connection->awaits_station = false;
}

static void evict(struct station *station, struct connection *connection)
{
    if (connection->playback.is_suspended) {
        struct failure why;
        failure_set(&why, ERROR_NOT_FOUND, "the display was destroyed during the request");
        connection_refuse(connection, &why);
    }
    subscription_tell_gone(connection);
    remove_client(station, connection);
}

void station_destroy(struct station *station)
{
    struct server *server = station->server;
    audience_show_last_frames(&station->audience);
    while (!LIST_EMPTY(&station->clients))
        evict(station, LIST_FIRST(&station->clients));

    if (server->store && !station->is_throw_away)
        store_remove(server->store, station);
    registry_remove(station);
    server->counts[COUNT_DISPLAYS]--;
    uv_close((uv_handle_t *)&station->timer, on_closed);
}

bool station_replace_display(struct station *station, struct display *display, struct failure *why)
{
    if (install_display(station, display))
        return true;
    display_destroy(display);
    return fail_for_memory(why);
}

/* ---- Clients ---- */

void station_attach(struct station *station, struct connection *connection)
{
    if (station->client_count++ == 0)
        uv_timer_stop(&station->timer);
    if (station->is_throw_away && !station->owner)
        station->owner = connection;
    LIST_INSERT_HEAD(&station->clients, connection, in_station);
    connection->station = station;
}

void station_detach(struct connection *connection)
{
    struct station *station = connection->station;
    if (!station)
        return;
    remove_client(station, connection);
    if (station->owner == connection)
        station_destroy(station);
    else if (station->client_count == 0)
        start_idling(station);
}

void station_set_busy(struct station *station, bool is_busy)
{
    station->is_busy = is_busy;
    if (is_busy)
        return;
    struct connection *client;
    LIST_FOREACH (client, &station->clients, in_station) {
        if (client->awaits_station) {
            client->awaits_station = false;
            connection_wake(client);
        }
    }
}

void station_locate(struct station *station, const struct connection *connection, uint32_t line)
{
    if (station->file_stamp != connection->file_stamp) {
        station->file_stamp = connection->file_stamp;
        display_set_file(station->display, connection->file);
    }
    display_set_line(station->display, line);
}

/* ---- Change ---- */

void station_catch_up(struct station *station)
{
    if (!station->has_wall_clock || station->is_busy)
        return;
    Vtft__Wait wait = VTFT__WAIT__INIT;
    wait.length_case = VTFT__WAIT__LENGTH_NS;
    wait.ns = uv_hrtime() - station->wall_ns;
    station->wall_ns += wait.ns;
    display_wait(station->display, wait.ns);

    Vtft__Request request = VTFT__REQUEST__INIT;
    request.body_case = VTFT__REQUEST__BODY_WAIT;
    request.wait = &wait;
    uint8_t packed[3 + VARINT_MAX_BYTES];
    station_changed(station, (struct bytes){packed, vtft__request__pack(&request, packed)});
}

static void on_clock_step(uv_timer_t *timer)
{
    station_catch_up(timer->data);
}

void station_run_clock(struct station *station)
{
    if (station->has_wall_clock && !audience_is_empty(&station->audience) &&
        !uv_is_active((uv_handle_t *)&station->timer) && !display_is_settled(station->display))
        uv_timer_start(&station->timer, on_clock_step, WALL_CLOCK_STEP_MS, 0);
}

void station_changed(struct station *station, struct bytes request)
{
    station->is_touched = true;
    if (station->server->store && !station->is_throw_away)
        store_note_change(station->server->store, station);
    if (!audience_is_empty(&station->audience)) {
        audience_note_change(&station->audience, request);
        station_run_clock(station);
    }
}
