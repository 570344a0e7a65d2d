/* Requests about the daemon as a whole. */
#include <stdlib.h>
#include <string.h>

#include "framing.h"
#include "handlers.h"
#include "log.h"
#include "messages.h"
#include "hosted_display.h"
#include "store.h"

bool handle_hello(struct connection *connection, const struct request *request, struct failure *why)
{
    const struct server *server = connection->server;
    const Vtft__Hello *hello = request->message.hello;
    if (connection->needs_token && token_is_set(&server->token) &&
        !token_matches(&server->token, hello->token))
        return FAIL(why, ERROR_DENIED, "%s",
                    hello->token[0] ? "the token is wrong" : "the daemon needs a token");
    if (hello->version != VTFT_PROTOCOL_VERSION)
        return FAIL(why, ERROR_UNSUPPORTED,
                    "the client speaks protocol version %u, and this daemon version %d",
                    hello->version, VTFT_PROTOCOL_VERSION);
    connection->phase = PHASE_OPEN;
    connection->waited_seconds = 0;

    Vtft__Welcome welcome = VTFT__WELCOME__INIT;
    welcome.version = VTFT_PROTOCOL_VERSION;
    welcome.release = VTFT_RELEASE;
    welcome.max_message_bytes = (uint32_t)server->limits.message_bytes;
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_WELCOME;
    response.welcome = &welcome;
    connection_reply(connection, &response);
    return true;
}

bool handle_sync(struct connection *connection, const struct request *request, struct failure *why)
{
    (void)request, (void)why;
    connection_reply_done(connection);
    return true;
}

/* ---- Displays ---- */

static bool check_name(const char *name, struct failure *why)
{
    return text_is_display_name(name) ||
           FAIL(why, ERROR_INVALID,
                "'%.80s' is no display name: use 1 to %d letters, digits, '.', '_' and '-', "
                "starting with a letter or digit",
                name, DISPLAY_NAME_MAX);
}

struct station *find_station(struct server *server, const char *name, struct failure *why)
{
    if (!check_name(name, why))
        return NULL;
    struct station *station = registry_find(&server->registry, name);
    if (!station)
        failure_set(why, ERROR_NOT_FOUND, "there is no display named '%s'", name);
    return station;
}

struct station *make_station(struct server *server, const char *name, const char *board,
                             uint32_t idle_seconds, struct failure *why)
{
    if (server->counts[COUNT_DISPLAYS] >= server->limits.displays) {
        server->counts[COUNT_REFUSED_DISPLAYS]++;
        failure_set(why, ERROR_LIMIT, "the daemon is at its limit of %ju displays (--max-displays)",
                    (uintmax_t)server->limits.displays);
        return NULL;
    }
    struct refusal refusal = {0};
    struct display *display = display_create(board, &refusal);
    if (!display) {
        fail_as_refused(why, &refusal);
        return NULL;
    }
    return station_create(server, name, display, idle_seconds, why);
}

bool handle_create(struct connection *connection, const struct request *request,
                   struct failure *why)
{
    struct server *server = connection->server;
    const Vtft__Create *create = request->message.create;
    if (!check_name(create->display, why))
        return false;
    if (registry_find(&server->registry, create->display))
        return FAIL(why, ERROR_CONFLICT, "a display named '%s' already exists", create->display);
    struct station *station =
        make_station(server, create->display, create->board, create->idle_seconds, why);
    if (!station)
        return false;
    if (server->store)
        store_note_change(server->store, station);
    log_at(LOG_DEBUG, "%s created display %s (%s)", connection->peer, station->name,
           station->board);
    connection_reply_done(connection);
    return true;
}

bool handle_destroy(struct connection *connection, const struct request *request,
                    struct failure *why)
{
    struct station *station = find_station(connection->server, request->message.destroy, why);
    if (!station)
        return false;
    if (!station->is_throw_away)
        log_at(LOG_DEBUG, "%s destroyed display %s", connection->peer, station->name);
    station_destroy(station);
    connection_reply_done(connection);
    return true;
}

/* ---- Lists ---- */

static Vtft__DisplayList__Entry *build_entry(Vtft__DisplayList__Entry *entry,
                                             struct station *station)
{
    vtft__display_list__entry__init(entry);
    entry->display = station->name;
    entry->board = (char *)station->board;
    entry->spec = station->spec;
    entry->time_ns = display_time_ns(station->display);
    entry->clients = station->client_count;
    entry->idle_seconds = station->idle_seconds;
    return entry;
}

static int compare_entries(const void *left, const void *right)
{
    Vtft__DisplayList__Entry *const *a = left, *const *b = right;
    return strcmp((*a)->display, (*b)->display);
}

static void reply_list(struct connection *connection, Vtft__DisplayList__Entry *entries,
                       Vtft__DisplayList__Entry **pointers)
{
    size_t count = 0;
    struct station *station;
    LIST_FOREACH (station, &connection->server->registry.stations, in_registry) {
        if (!station->is_throw_away) {
            pointers[count] = build_entry(&entries[count], station);
            count++;
        }
    }
    qsort(pointers, count, sizeof(void *), compare_entries);

    Vtft__DisplayList list = VTFT__DISPLAY_LIST__INIT;
    list.n_displays = count;
    list.displays = pointers;
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_LIST;
    response.list = &list;
    connection_reply(connection, &response);
}

bool handle_list(struct connection *connection, const struct request *request, struct failure *why)
{
    (void)request;
    size_t count = connection->server->counts[COUNT_DISPLAYS];
    struct arena arena;
    arena_init(&arena, SIZE_MAX);
    Vtft__DisplayList__Entry *entries = arena_allocate(&arena, count * sizeof *entries);
    Vtft__DisplayList__Entry **pointers = arena_allocate(&arena, count * sizeof(void *));
    if (entries && pointers)
        reply_list(connection, entries, pointers);
    arena_finish(&arena);
    return (entries && pointers) || fail_for_memory(why);
}

static bool build_boards(Vtft__BoardList *list, struct arena *arena, struct failure *why)
{
    vtft__board_list__init(list);
    list->n_boards = board_count();
    list->boards = arena_allocate(arena, list->n_boards * sizeof(void *));
    struct board_message *boards = arena_allocate(arena, list->n_boards * sizeof *boards);
    if (!list->boards || !boards)
        return fail_for_memory(why);

    for (size_t i = 0; i < list->n_boards; i++) {
        struct refusal refusal = {0};
        if (!board_describe(board_name(i), &boards[i].report, &refusal))
            return fail_as_refused(why, &refusal);
        list->boards[i] = board_message_build(&boards[i]);
    }
    return true;
}

bool handle_boards(struct connection *connection, const struct request *request,
                   struct failure *why)
{
    (void)request;
    struct arena arena;
    arena_init(&arena, SIZE_MAX);
    Vtft__BoardList list;
    bool is_built = build_boards(&list, &arena, why);
    if (is_built) {
        Vtft__Response response = VTFT__RESPONSE__INIT;
        response.body_case = VTFT__RESPONSE__BODY_BOARDS;
        response.boards = &list;
        connection_reply(connection, &response);
    }
    arena_finish(&arena);
    return is_built;
}

bool handle_stats(struct connection *connection, const struct request *request, struct failure *why)
{
    (void)request, (void)why;
    server_measure(connection->server);
    Vtft__Stats__Counter counters[COUNTER_COUNT], *pointers[COUNTER_COUNT];
    for (int i = 0; i < COUNTER_COUNT; i++) {
        vtft__stats__counter__init(&counters[i]);
        counters[i].name = (char *)counter_infos[i].name;
        counters[i].help = (char *)counter_infos[i].help;
        counters[i].gauge = counter_infos[i].is_gauge;
        counters[i].value = connection->server->counts[i];
        pointers[i] = &counters[i];
    }
    Vtft__Stats stats = VTFT__STATS__INIT;
    stats.n_counters = COUNTER_COUNT;
    stats.counters = pointers;
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_STATS;
    response.stats = &stats;
    connection_reply(connection, &response);
    return true;
}
