/* Requests about the daemon as a whole. */
#include <stdlib.h>
#include <string.h>

#include "framing.h"
#include "handlers.h"
#include "log.h"
#include "messages.h"

bool handle_hello(struct client *client, const struct request *request, struct failure *why)
{
    const struct token *token = &client->connection.switchboard->credentials->token;
    const Vtft__Hello *hello = request->message.hello;
    if (client->connection.needs_token && token_is_set(token) &&
        !token_matches(token, hello->token))
        return FAIL(why, ERROR_DENIED, "%s",
                    hello->token[0] ? "the token is wrong" : "the daemon needs a token");
    if (hello->version != VTFT_PROTOCOL_VERSION)
        return FAIL(why, ERROR_UNSUPPORTED,
                    "the client speaks protocol version %u, and this daemon version %d",
                    hello->version, VTFT_PROTOCOL_VERSION);
    client->connection.phase = PHASE_OPEN;
    client->connection.waited_seconds = 0;

    Vtft__Welcome welcome = VTFT__WELCOME__INIT;
    welcome.version = VTFT_PROTOCOL_VERSION;
    welcome.revision = VTFT_PROTOCOL_REVISION;
    welcome.release = VTFT_RELEASE;
    welcome.max_message_bytes = (uint32_t)client->connection.accounts->limits.message_bytes;
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_WELCOME;
    response.welcome = &welcome;
    connection_reply(&client->connection, &response);
    return true;
}

bool handle_sync(struct client *client, const struct request *request, struct failure *why)
{
    (void)request, (void)why;
    connection_reply_done(&client->connection);
    return true;
}

/* ---- Displays ---- */

static bool check_name(const char *name, struct failure *why)
{
    return is_display_name(name) ||
           FAIL(why, ERROR_INVALID,
                "'%.80s' is no display name: use 1 to %d letters, digits, '.', '_' and '-', "
                "starting with a letter or digit",
                name, DISPLAY_NAME_MAX);
}

struct hosted_display *find_display(struct registry *registry, const char *name,
                                    struct failure *why)
{
    if (!check_name(name, why))
        return NULL;
    struct hosted_display *hosted = registry_find(registry, name);
    if (!hosted)
        failure_set(why, ERROR_NOT_FOUND, "there is no display named '%s'", name);
    return hosted;
}

struct hosted_display *make_display(struct registry *registry, const char *name, const char *board,
                                    uint32_t idle_seconds, struct failure *why)
{
    struct accounts *accounts = registry->accounts;
    if (accounts->counts[COUNT_DISPLAYS] >= accounts->limits.displays) {
        accounts->counts[COUNT_REFUSED_DISPLAYS]++;
        failure_set(why, ERROR_LIMIT, "the daemon is at its limit of %ju displays (--max-displays)",
                    (uintmax_t)accounts->limits.displays);
        return NULL;
    }
    struct refusal refusal = {0};
    struct display *display = display_create(board, &refusal);
    if (!display) {
        fail_as_refused(why, &refusal);
        return NULL;
    }
    return registry_add(registry, name, display, idle_seconds, why);
}

bool handle_create(struct client *client, const struct request *request, struct failure *why)
{
    struct registry *registry = &service_of(client)->registry;
    const Vtft__Create *create = request->message.create;
    if (!check_name(create->display, why))
        return false;
    if (registry_find(registry, create->display))
        return FAIL(why, ERROR_CONFLICT, "a display named '%s' already exists", create->display);
    struct hosted_display *hosted =
        make_display(registry, create->display, create->board, create->idle_seconds, why);
    if (!hosted)
        return false;
    if (hosted->keeper)
        hosted->keeper->note_change(hosted->keeper, hosted);
    log_at(LOG_DEBUG, "%s created display %s (%s)", client->connection.peer, hosted->name,
           hosted->board);
    connection_reply_done(&client->connection);
    return true;
}

bool handle_destroy(struct client *client, const struct request *request, struct failure *why)
{
    struct hosted_display *hosted =
        find_display(&service_of(client)->registry, request->message.destroy, why);
    if (!hosted)
        return false;
    if (!hosted->is_throw_away)
        log_at(LOG_DEBUG, "%s destroyed display %s", client->connection.peer, hosted->name);
    registry_destroy(hosted);
    connection_reply_done(&client->connection);
    return true;
}

/* ---- Lists ---- */

static Vtft__DisplayList__Entry *build_entry(Vtft__DisplayList__Entry *entry,
                                             struct hosted_display *hosted)
{
    vtft__display_list__entry__init(entry);
    entry->display = hosted->name;
    entry->board = (char *)hosted->board;
    entry->spec = hosted->spec;
    entry->time_ns = display_time_ns(hosted->display);
    entry->clients = hosted->client_count;
    entry->idle_seconds = hosted->idle_seconds;
    return entry;
}

static int compare_entries(const void *left, const void *right)
{
    Vtft__DisplayList__Entry *const *a = left, *const *b = right;
    return strcmp((*a)->display, (*b)->display);
}

static void reply_list(struct client *client, Vtft__DisplayList__Entry *entries,
                       Vtft__DisplayList__Entry **pointers)
{
    size_t count = 0;
    struct hosted_display *hosted;
    LIST_FOREACH (hosted, &service_of(client)->registry.displays, in_registry) {
        if (!hosted->is_throw_away) {
            pointers[count] = build_entry(&entries[count], hosted);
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
    connection_reply(&client->connection, &response);
}

bool handle_list(struct client *client, const struct request *request, struct failure *why)
{
    (void)request;
    size_t count = (size_t)client->connection.accounts->counts[COUNT_DISPLAYS];
    struct arena arena = {.limit = SIZE_MAX};
    Vtft__DisplayList__Entry *entries = arena_take(&arena, count * sizeof *entries);
    Vtft__DisplayList__Entry **pointers = arena_take(&arena, count * sizeof(void *));
    if (entries && pointers)
        reply_list(client, entries, pointers);
    arena_finish(&arena);
    return (entries && pointers) || fail_for_memory(why);
}

static bool build_boards(Vtft__BoardList *list, struct arena *arena, struct failure *why)
{
    vtft__board_list__init(list);
    list->n_boards = board_count();
    list->boards = arena_take(arena, list->n_boards * sizeof(void *));
    struct board_message *boards = arena_take(arena, list->n_boards * sizeof *boards);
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

bool handle_boards(struct client *client, const struct request *request, struct failure *why)
{
    (void)request;
    struct arena arena = {.limit = SIZE_MAX};
    Vtft__BoardList list;
    bool is_built = build_boards(&list, &arena, why);
    if (is_built) {
        Vtft__Response response = VTFT__RESPONSE__INIT;
        response.body_case = VTFT__RESPONSE__BODY_BOARDS;
        response.boards = &list;
        connection_reply(&client->connection, &response);
    }
    arena_finish(&arena);
    return is_built;
}

/* Brings those gauges up to date that are not kept so. */
static void measure(const struct service *service, uint64_t counts[COUNTER_COUNT])
{
    size_t resident = 0;
    uv_resident_set_memory(&resident);
    counts[COUNT_RESIDENT_BYTES] = resident;
    counts[COUNT_UPTIME] = (uv_now(service->switchboard.loop) - service->start_ms) / 1000;
    counts[COUNT_QUEUED_BYTES] = switchboard_backlog(&service->switchboard);
}

bool handle_stats(struct client *client, const struct request *request, struct failure *why)
{
    (void)request, (void)why;
    uint64_t *counts = client->connection.accounts->counts;
    measure(service_of(client), counts);
    Vtft__Stats__Counter counters[COUNTER_COUNT], *pointers[COUNTER_COUNT];
    for (int i = 0; i < COUNTER_COUNT; i++) {
        vtft__stats__counter__init(&counters[i]);
        counters[i].name = (char *)counter_infos[i].name;
        counters[i].help = (char *)counter_infos[i].help;
        counters[i].gauge = counter_infos[i].is_gauge;
        counters[i].value = counts[i];
        pointers[i] = &counters[i];
    }
    Vtft__Stats stats = VTFT__STATS__INIT;
    stats.n_counters = COUNTER_COUNT;
    stats.counters = pointers;
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_STATS;
    response.stats = &stats;
    connection_reply(&client->connection, &response);
    return true;
}
