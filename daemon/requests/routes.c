#include "routes.h"

#include "handlers.h"
#include "referee.h"

/* What a request needs of the attached display. */
enum need {
    NOTHING,
    SIGHT,   /* it may look between the slices of another's request */
    CONTROL, /* it waits until that is done */
    TRAFFIC, /* the same, and it is the firmware's doing */
};

static const struct route {
    handler *handle;
    enum need need;
} routes[] = {
    [VTFT__REQUEST__BODY_BUS] = {handle_bulk, TRAFFIC},
    [VTFT__REQUEST__BODY_PIXELS] = {handle_bulk, TRAFFIC},
    [VTFT__REQUEST__BODY_SPI] = {handle_bulk, TRAFFIC},
    [VTFT__REQUEST__BODY_SPI_STREAM] = {handle_bulk, TRAFFIC},
    [VTFT__REQUEST__BODY_DATA_BYTES] = {handle_bulk, TRAFFIC},
    [VTFT__REQUEST__BODY_QUERY] = {handle_bulk, TRAFFIC},
    [VTFT__REQUEST__BODY_SPI_CLOCK_HZ] = {handle_spi_clock, TRAFFIC},
    [VTFT__REQUEST__BODY_FILL] = {handle_fill, TRAFFIC},
    [VTFT__REQUEST__BODY_WAIT] = {handle_wait, TRAFFIC},
    [VTFT__REQUEST__BODY_POWER] = {handle_power, TRAFFIC},
    [VTFT__REQUEST__BODY_RESET_NS] = {handle_reset, TRAFFIC},
    [VTFT__REQUEST__BODY_PIN] = {handle_pin, TRAFFIC},
    [VTFT__REQUEST__BODY_SUPPLY] = {handle_supply, TRAFFIC},
    [VTFT__REQUEST__BODY_FRAME] = {handle_frame, TRAFFIC},
    [VTFT__REQUEST__BODY_SCAN_LINE] = {handle_scan_line, TRAFFIC},
    [VTFT__REQUEST__BODY_VSYNC] = {handle_vsync, TRAFFIC},

    [VTFT__REQUEST__BODY_SOURCE_FILE] = {handle_source_file, NOTHING},
    [VTFT__REQUEST__BODY_SCREENSHOT] = {handle_screenshot, SIGHT},
    [VTFT__REQUEST__BODY_STATUS] = {handle_status, SIGHT},
    [VTFT__REQUEST__BODY_SUBSCRIBE] = {handle_subscribe, SIGHT},
    [VTFT__REQUEST__BODY_FILM] = {handle_film, SIGHT},
    [VTFT__REQUEST__BODY_SAVE] = {handle_save, CONTROL},
    [VTFT__REQUEST__BODY_LOAD] = {handle_load, CONTROL},
    [VTFT__REQUEST__BODY_CLEAR_FINDINGS] = {handle_clear_findings, CONTROL},
    [VTFT__REQUEST__BODY_REMARK] = {handle_remark, TRAFFIC},
    [VTFT__REQUEST__BODY_REFEREE] = {handle_referee, CONTROL},
    [VTFT__REQUEST__BODY_SCORE] = {handle_score, SIGHT},
    [VTFT__REQUEST__BODY_PLAY_ON] = {handle_play_on, SIGHT},
    [VTFT__REQUEST__BODY_RESIGN] = {handle_resign, CONTROL},

    [VTFT__REQUEST__BODY_HELLO] = {handle_hello, NOTHING},
    [VTFT__REQUEST__BODY_ATTACH] = {handle_attach, NOTHING},
    [VTFT__REQUEST__BODY_SYNC] = {handle_sync, NOTHING},
    [VTFT__REQUEST__BODY_CREATE] = {handle_create, NOTHING},
    [VTFT__REQUEST__BODY_DESTROY] = {handle_destroy, NOTHING},
    [VTFT__REQUEST__BODY_LIST] = {handle_list, NOTHING},
    [VTFT__REQUEST__BODY_BOARDS] = {handle_boards, NOTHING},
    [VTFT__REQUEST__BODY_STATS] = {handle_stats, NOTHING},
};

static const struct route *route_of(const struct request *request)
{
    size_t index = request->message.body_case;
    return &routes[index < sizeof routes / sizeof *routes ? index : VTFT__REQUEST__BODY__NOT_SET];
}

bool request_must_wait(const struct client *client, const struct request *request)
{
    enum need need = route_of(request)->need;
    if (need != NOTHING && referee_holds_back(client, need >= CONTROL))
        return true;
    if (!client->attachment.hosted || !client->attachment.hosted->player)
        return false;
    /* A recording cannot begin in the middle of a request. */
    const Vtft__Request *message = &request->message;
    return need >= CONTROL ||
           (message->body_case == VTFT__REQUEST__BODY_SUBSCRIBE && message->subscribe->traffic);
}

static bool prepare_display(struct client *client, const struct request *request,
                            struct failure *why)
{
    struct hosted_display *hosted = client->attachment.hosted;
    if (!hosted)
        return FAIL(why, ERROR_NOT_FOUND,
                    "no display is attached: either none was, or it has been destroyed");
    if (hosted->player)
        return true;
    /* Time alone must not spoil a new display for a recording, which would need its whole state. */
    if (hosted->is_touched || request->message.body_case != VTFT__REQUEST__BODY_SUBSCRIBE)
        hosted_catch_up(hosted);
    hosted_locate(hosted, &client->attachment, request->message.line);
    return true;
}

static bool dispatch(struct client *client, const struct request *request, struct failure *why)
{
    const struct route *route = route_of(request);
    if (!route->handle)
        return FAIL(why, ERROR_UNSUPPORTED,
                    "the request is empty, or unknown to this daemon (release " VTFT_RELEASE ")");
    if (!request_check_strings(request, why) ||
        (route->need != NOTHING && !prepare_display(client, request, why)))
        return false;
    /* A wall clock may have got there just now. */
    if (route->need == TRAFFIC && referee_has_halted(client)) {
        referee_drop_request(client);
        return true;
    }
    if (!route->handle(client, request, why))
        return false;
    referee_note_request(client, request, route->need == TRAFFIC);
    return true;
}

/* A client that awaits the answer sees the refusal there. An unknown request is taken for a newer
 * client's write. */
static bool is_unwatched_write(const struct request *request)
{
    const struct route *route = route_of(request);
    return request->message.id == 0 && (!route->handle || route->need == TRAFFIC);
}

void request_handle(struct client *client, const struct request *request)
{
    struct failure why;
    bool is_greeting = client->connection.phase == PHASE_GREETING;
    if (is_greeting != (request->message.body_case == VTFT__REQUEST__BODY_HELLO)) {
        failure_set(&why, ERROR_MALFORMED, "the first request, and no other, must be a hello");
        connection_dismiss(&client->connection, &why, COUNT_MALFORMED);
    } else if (dispatch(client, request, &why)) {
        return;
    } else if (is_greeting) {
        connection_dismiss(&client->connection, &why,
                           why.code == ERROR_DENIED ? COUNT_REFUSED_TOKENS : COUNT_MALFORMED);
    } else {
        if (is_unwatched_write(request))
            note_refused_write(client, request->message.line, &why);
        connection_refuse(&client->connection, &why);
    }
}
