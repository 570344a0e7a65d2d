/* Requests about the attached display. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "handlers.h"
#include "messages.h"
#include "state_file.h"
#include "hosted_display.h"

/* ---- Attaching ---- */

static void reply_attached(struct connection *connection)
{
    struct station *station = connection->station;
    struct board_message board;
    display_describe(station->display, &board.report);
    Vtft__Attached attached = VTFT__ATTACHED__INIT;
    attached.display = station->name;
    attached.board = board_message_build(&board);
    attached.time_ns = display_time_ns(station->display);

    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_ATTACHED;
    response.attached = &attached;
    connection_reply(connection, &response);
}

static bool adopt_board(struct station *station, const char *spec, struct failure *why)
{
    struct refusal refusal = {0};
    struct display *display = display_create(spec, &refusal);
    if (!display)
        return fail_as_refused(why, &refusal);
    if (!station_replace_display(station, display, why))
        return false;
    audience_note_new_display(station);
    return true;
}

/* A throw-away display is made for a program before that program can say what it drives, so it is
 * less strict than a named one. */
static bool agree_on_board(struct station *station, const char *spec, struct failure *why)
{
    struct board_info wanted, present;
    struct refusal refusal = {0};
    if (!board_describe(spec, &wanted, &refusal))
        return fail_as_refused(why, &refusal);
    display_describe(station->display, &present);

    if (board_equal(&wanted, &present) ||
        (station->is_throw_away && strcasecmp(spec, present.hardware) == 0))
        return true;
    if (station->board_is_open && !station->is_touched)
        return adopt_board(station, spec, why);
    return FAIL(why, ERROR_CONFLICT, "the board '%s' differs from the display's, which is '%s'",
                spec, present.spec);
}

bool handle_attach(struct connection *connection, const struct request *request,
                   struct failure *why)
{
    const Vtft__Attach *attach = request->message.attach;
    bool is_named = attach->display[0];
    struct station *station = is_named
                                  ? find_station(connection->server, attach->display, why)
                                  : make_station(connection->server, NULL, attach->board, 0, why);
    if (!station || (is_named && attach->board[0] && !agree_on_board(station, attach->board, why)))
        return false;
    station->board_is_open = !attach->board[0] && (!is_named || station->board_is_open);

    if (station == connection->station) {
        subscription_end(connection);
    } else {
        station_detach(connection);
        station_attach(station, connection);
    }
    reply_attached(connection);
    return true;
}

/* Of a path too long to keep, the end says the most. */
static char *copy_file_name(const char *name)
{
    size_t length = strlen(name);
    if (length < FILE_NAME_SIZE)
        return strdup(name);
    char *copy = strdup(name + length - (FILE_NAME_SIZE - 1));
    if (copy)
        memset(copy, '.', 3);
    return copy;
}

bool handle_source_file(struct connection *connection, const struct request *request,
                        struct failure *why)
{
    char *file = copy_file_name(request->message.source_file);
    if (!file)
        return fail_for_memory(why);
    text_make_plain(file);
    free(connection->file);
    connection->file = file;
    connection->file_stamp = ++connection->server->last_file_stamp;
    connection_reply_done(connection);
    return true;
}

/* ---- Looking ---- */

static bool check_view(const struct display *display, Vtft__View view, struct failure *why)
{
    if ((unsigned)view >= VIEW_COUNT)
        return FAIL(why, ERROR_UNSUPPORTED, "view %d is unknown to this daemon", view);
    return display_view_size(display, (enum view)view, &(uint32_t){0}, &(uint32_t){0}) ||
           FAIL(why, ERROR_INVALID, "this board has no RAM, and so no `ram` view");
}

static void reply_screenshot(void *context, struct snapshot *snapshot)
{
    struct connection *connection = context;
    connection->screenshot = NULL;
    if (snapshot->png.size) {
        Vtft__Frame frame;
        snapshot_describe(snapshot, &frame);
        Vtft__Response response = VTFT__RESPONSE__INIT;
        response.body_case = VTFT__RESPONSE__BODY_FRAME;
        response.frame = &frame;
        connection_reply(connection, &response);
        connection->server->counts[COUNT_SCREENSHOTS]++;
    } else {
        struct failure why;
        fail_for_memory(&why);
        connection_refuse(connection, &why);
    }
    snapshot_destroy(snapshot);
}

static struct snapshot *take_screenshot(struct connection *connection, enum view view,
                                        struct failure *why)
{
    struct server *server = connection->server;
    struct snapshot *snapshot = snapshot_take(connection->station->display, view);
    if (!snapshot) {
        fail_for_memory(why);
    } else if (!snapshot_is_small(snapshot) && server->encoder.pending >= server->limits.encodes) {
        snapshot_destroy(snapshot);
        server->counts[COUNT_REFUSED_ENCODES]++;
        failure_set(why, ERROR_LIMIT,
                    "the daemon is at its limit of %ju pending pictures (--max-encodes)",
                    (uintmax_t)server->limits.encodes);
        return NULL;
    }
    return snapshot;
}

bool handle_screenshot(struct connection *connection, const struct request *request,
                       struct failure *why)
{
    struct station *station = connection->station;
    if (!check_view(station->display, request->message.screenshot->view, why))
        return false;
    enum view view = (enum view)request->message.screenshot->view;
    struct snapshot *snapshot = NULL;
    if (request->message.id && !(snapshot = take_screenshot(connection, view, why)))
        return false;

    /* A glimpse of another's half-played request is not judged: no recording could replay it. */
    if (!station->is_busy) {
        display_note_screenshot(station->display, view);
        station_changed(station, request->packed);
    }

    struct encoder *encoder = &connection->server->encoder;
    if (snapshot && snapshot_is_small(snapshot)) {
        encoder_encode(encoder, snapshot);
        reply_screenshot(connection, snapshot);
    } else if (snapshot) {
        connection->screenshot = snapshot;
        encoder_submit(encoder, snapshot, reply_screenshot, connection);
    }
    return true;
}

bool handle_status(struct connection *connection, const struct request *request,
                   struct failure *why)
{
    (void)request, (void)why;
    struct status_message status;
    display_status(connection->station->display, &status.report);
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_STATUS;
    response.status = status_message_build(&status);
    connection_reply(connection, &response);
    return true;
}

bool handle_subscribe(struct connection *connection, const struct request *request,
                      struct failure *why)
{
    const Vtft__Subscribe *wanted = request->message.subscribe;
    if (wanted->frames && !check_view(connection->station->display, wanted->view, why))
        return false;
    if (!subscription_replace(connection, wanted, why))
        return false;
    connection_reply_done(connection);
    subscription_introduce(connection);
    return true;
}

/* ---- The display as a whole ---- */

bool handle_save(struct connection *connection, const struct request *request, struct failure *why)
{
    (void)request;
    struct buffer state = {0};
    if (!state_file_pack(connection->station->display, 0, &state))
        return fail_for_memory(why);
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_STATE;
    response.state = (ProtobufCBinaryData){state.size, state.data};
    connection_reply(connection, &response);
    buffer_finish(&state);
    return true;
}

bool handle_load(struct connection *connection, const struct request *request, struct failure *why)
{
    struct server *server = connection->server;
    struct station *station = connection->station;
    struct bytes state = {request->message.load.data, request->message.load.len};
    struct display *display = state_file_unpack(state, server->limits.unpack_bytes, NULL, why);
    if (!display) {
        server->counts[COUNT_REFUSED_UNPACKS] += why->code == ERROR_LIMIT;
        return false;
    }
    if (!station_replace_display(station, display, why))
        return false;
    station_changed(station, (struct bytes){0});
    audience_note_new_display(station);
    reply_attached(connection);
    return true;
}

bool handle_clear_findings(struct connection *connection, const struct request *request,
                           struct failure *why)
{
    (void)why;
    display_clear_findings(connection->station->display);
    station_changed(connection->station, request->packed);
    connection_reply_done(connection);
    return true;
}
