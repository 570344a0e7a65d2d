#include "referee.h"

#include <stdio.h>
#include <sys/param.h>

#include "cycles.h"
#include "handlers.h"
#include "plain_text.h"

/* Enough to keep a recorder busy, and little for its answers to wait behind. */
enum { BACKLOG_MAX_BYTES = 1 << 20 };

/* NULL unless the client's display has a referee. */
static struct hosted_display *refereed(const struct client *client)
{
    struct hosted_display *hosted = client->attachment.hosted;
    return hosted && hosted->referee ? hosted : NULL;
}

/* Its requests go on, as a referee's do at its own halt, so that it can get to resigning. */
static bool is_at_own_halt(const struct client *client)
{
    const struct hosted_display *hosted = refereed(client);
    return hosted && hosted->halter == &client->attachment &&
           halt_is_interim(hosted->audience.halt);
}

/* ---- Calls ---- */

static void make_call(struct hosted_display *hosted, Vtft__Call *call)
{
    Vtft__Event event = VTFT__EVENT__INIT;
    event.body_case = VTFT__EVENT__BODY_CALL;
    event.call = call;
    hosted->open_calls++;
    send_event_or_dismiss(hosted->referee->connection, &event);
}

/* They have had the whole of the request in which it came. */
static void tell_recorders_of_halt(struct hosted_display *hosted)
{
    Vtft__Referee terms = VTFT__REFEREE__INIT;
    terms.halt_ns = display_time_ns(hosted->display);
    Vtft__Request request = VTFT__REQUEST__INIT;
    request.body_case = VTFT__REQUEST__BODY_REFEREE;
    request.referee = &terms;
    uint8_t packed[4 + VARINT_MAX_BYTES];
    audience_note_change(&hosted->audience,
                         (struct bytes){packed, vtft__request__pack(&request, packed)});
}

static void call_halt_if_it_has_come(struct hosted_display *hosted)
{
    struct halt *halt = hosted->audience.halt;
    if (!halt_has_come(halt) || hosted->has_called_halt)
        return;
    hosted->has_called_halt = true;
    if (halt->has_failed)
        connection_dismiss_for_memory(hosted->referee->connection);
    tell_recorders_of_halt(hosted);
    if (halt->is_interim)
        return;

    Vtft__Call__Halt news = VTFT__CALL__HALT__INIT;
    news.shows_goal = halt->shows_goal;
    news.cut_a_drawing = halt->cut_a_drawing;
    news.excused = halt->excused;
    Vtft__Call call = VTFT__CALL__INIT;
    call.body_case = VTFT__CALL__BODY_HALT;
    call.halt = &news;
    make_call(hosted, &call);
}

/* ---- Entrants ---- */

void referee_note_arrival(struct client *client, const char *spool)
{
    struct hosted_display *hosted = refereed(client);
    snprintf(client->spool, sizeof client->spool, "%s", spool);
    text_make_plain(client->spool);
    if (!hosted || hosted->referee == &client->attachment)
        return;
    client->attachment.is_entrant = true;
    hosted->score.arrivals++;
}

void referee_note_departure(struct client *client)
{
    struct hosted_display *hosted = refereed(client);
    if (!hosted || !client->attachment.is_entrant)
        return;
    if (!*client->spool) {
        hosted->score.had_abrupt_departure |= !client->has_synced;
        return;
    }
    Vtft__Call__Departure departure = VTFT__CALL__DEPARTURE__INIT;
    departure.spool = client->spool;
    departure.taken_bytes = client->connection.channel.bytes_consumed;
    departure.source_file = client->attachment.file;
    Vtft__Call call = VTFT__CALL__INIT;
    call.body_case = VTFT__CALL__BODY_DEPARTURE;
    call.departure = &departure;
    make_call(hosted, &call);
}

static bool only_waits(const struct request *request)
{
    Vtft__Request__BodyCase body = request->message.body_case;
    if (body != VTFT__REQUEST__BODY_BUS)
        return body == VTFT__REQUEST__BODY_WAIT || body == VTFT__REQUEST__BODY_REMARK ||
               body == VTFT__REQUEST__BODY_SPI_CLOCK_HZ;
    for (size_t i = 0; i < request->cycles.size / sizeof(uint32_t); i++) {
        Vtft__Bus__Kind kind = cycle_kind(cycle_at(request->cycles.data, i));
        if (kind != VTFT__BUS__KIND__WAIT && kind != VTFT__BUS__KIND__LINE)
            return false;
    }
    return true;
}

void referee_note_request(struct client *client, const struct request *request, bool is_traffic)
{
    struct hosted_display *hosted = refereed(client);
    if (!hosted)
        return;
    Vtft__Request__BodyCase body = request->message.body_case;
    client->has_synced = body == VTFT__REQUEST__BODY_SYNC;
    hosted->score.requests += client->attachment.is_entrant;
    if (!hosted->score.has_traffic)
        hosted->score.has_traffic =
            body == VTFT__REQUEST__BODY_LOAD || (is_traffic && !only_waits(request));
}

/* Of the entrants that have hung up, the one that came first; or NULL. */
static const struct attachment *first_to_play_out(const struct hosted_display *hosted)
{
    const struct attachment *client, *first = NULL;
    LIST_FOREACH (client, &hosted->clients, in_hosted) /* newest first */
        if (client->is_entrant && channel_peer_is_done(&client->connection->channel))
            first = client;
    return first;
}

static bool is_ready_for_entrants(const struct hosted_display *hosted)
{
    const struct connection *referee = hosted->referee->connection;
    return hosted->open_calls == 0 &&
           connection_has_room(referee,
                               MIN(BACKLOG_MAX_BYTES, referee->accounts->limits.queue_bytes / 4));
}

bool referee_holds_back(const struct client *client, bool changes_display)
{
    const struct hosted_display *hosted = refereed(client);
    if (!hosted || hosted->referee == &client->attachment || is_at_own_halt(client))
        return false;
    if (!client->attachment.is_entrant)
        return referee_has_halted(client) && changes_display;
    if (referee_has_halted(client) || !is_ready_for_entrants(hosted))
        return true;
    /* What one program wrote before it died comes before what the next does. */
    const struct attachment *first = hosted->client_count > 2 ? first_to_play_out(hosted) : NULL;
    return first && first != &client->attachment;
}

bool referee_has_halted(const struct client *client)
{
    return refereed(client) && halt_has_come(client->attachment.hosted->audience.halt);
}

static void refuse_as_ended(struct connection *connection)
{
    struct failure why;
    failure_set(&why, ERROR_ENDED, "the run has reached its --time, --until or halt");
    connection_refuse(connection, &why);
}

void referee_drop_request(struct client *client)
{
    if (client->connection.request_id && (!client->attachment.is_entrant || is_at_own_halt(client)))
        refuse_as_ended(&client->connection);
}

void referee_follow_turn(struct client *client)
{
    struct hosted_display *hosted = refereed(client);
    if (!hosted)
        return;
    call_halt_if_it_has_come(hosted);
    if (hosted->referee == &client->attachment && is_ready_for_entrants(hosted))
        hosted_wake_clients(hosted);
}

/* ---- The referee's requests ---- */

static bool add_interim_halt(struct client *client, uint64_t at_ns, struct failure *why)
{
    struct hosted_display *hosted = client->attachment.hosted;
    struct audience *audience = &hosted->audience;
    if (hosted->halter)
        return FAIL(why, ERROR_CONFLICT, "another script is on its way to a halt on this display");
    if (!audience->halt)
        audience_set_halt(audience, halt_create(&(Vtft__Referee)VTFT__REFEREE__INIT,
                                                client->connection.accounts, why));
    if (!audience->halt)
        return false;
    hosted->halter = &client->attachment;
    audience_set_interim_halt(audience, at_ns);
    connection_reply_done(&client->connection);
    return true;
}

bool handle_referee(struct client *client, const struct request *request, struct failure *why)
{
    struct hosted_display *hosted = client->attachment.hosted;
    const Vtft__Referee *wanted = request->message.referee;
    if (hosted->referee && wanted->is_interim)
        return add_interim_halt(client, wanted->halt_ns, why);
    if (hosted->referee)
        return FAIL(why, ERROR_CONFLICT, "another vtft exec is judging this display");
    struct halt *halt = NULL;
    if ((wanted->halt_ns || wanted->goal) &&
        !(halt = halt_create(wanted, client->connection.accounts, why)))
        return false;

    audience_set_halt(&hosted->audience, halt);
    hosted->referee = &client->attachment;
    hosted->score = (Vtft__Score)VTFT__SCORE__INIT;
    hosted->open_calls = 0;
    hosted->has_called_halt = false;
    connection_reply_done(&client->connection);
    return true;
}

static bool require_referee(const struct client *client, struct failure *why)
{
    return client->attachment.hosted->referee == &client->attachment ||
           FAIL(why, ERROR_INVALID, "this connection is not the display's referee");
}

bool handle_score(struct client *client, const struct request *request, struct failure *why)
{
    (void)request;
    struct hosted_display *hosted = client->attachment.hosted;
    if (!require_referee(client, why))
        return false;
    call_halt_if_it_has_come(hosted);
    hosted->score.time_ns = display_time_ns(hosted->display);
    hosted->score.is_playing_out = first_to_play_out(hosted) != NULL;

    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_SCORE;
    response.score = &hosted->score;
    connection_reply(&client->connection, &response);
    return true;
}

static void send_entrants_away(struct hosted_display *hosted)
{
    struct attachment *client;
    LIST_FOREACH (client, &hosted->clients, in_hosted) {
        bool only_watches = client->subscription.audience && !client->is_waiting;
        if (!client->is_entrant || only_watches)
            continue;
        client->connection->request_id = 0;
        refuse_as_ended(client->connection);
        connection_leave(client->connection);
    }
}

bool handle_play_on(struct client *client, const struct request *request, struct failure *why)
{
    (void)request;
    struct hosted_display *hosted = client->attachment.hosted;
    if (!require_referee(client, why))
        return false;
    hosted->open_calls -= hosted->open_calls > 0;
    if (hosted->has_called_halt && !halt_is_interim(hosted->audience.halt) &&
        hosted->open_calls == 0)
        send_entrants_away(hosted);
    connection_reply_done(&client->connection);
    return true;
}

bool handle_resign(struct client *client, const struct request *request, struct failure *why)
{
    (void)request;
    struct hosted_display *hosted = client->attachment.hosted;
    bool is_halter = hosted->halter == &client->attachment;
    if (!is_halter && !require_referee(client, why))
        return false;
    call_halt_if_it_has_come(hosted);
    (is_halter ? hosted_end_interim_halt : hosted_end_refereeing)(hosted);
    connection_reply_done(&client->connection);
    return true;
}
