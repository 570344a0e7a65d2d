/* Requests about the attached display. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "handlers.h"
#include "messages.h"
#include "plain_text.h"
#include "referee.h"
#include "state_file.h"

/* A recorder gets a display's whole state as the request that would load it. */
static void send_state_as_traffic(struct subscription *subscription)
{
    struct buffer state = {0}, packed = {0};
    bool is_packed = state_file_pack_for_replay(subscription->audience->display, &state);
    Vtft__Request load = VTFT__REQUEST__INIT;
    load.body_case = VTFT__REQUEST__BODY_LOAD;
    load.load = (ProtobufCBinaryData){state.size, state.data};
    if (is_packed && buffer_append_message(&packed, &load.base))
        send_traffic(subscription->connection, buffer_bytes(&packed));
    else
        connection_dismiss_for_memory(subscription->connection);
    buffer_finish(&state);
    buffer_finish(&packed);
}

static void announce_new_display(struct hosted_display *hosted)
{
    struct subscription *subscription;
    LIST_FOREACH (subscription, &hosted->audience.subscriptions, in_audience)
        if (subscription->wants_traffic)
            send_state_as_traffic(subscription);
    audience_note_new_display(&hosted->audience);
}

/* ---- Attaching ---- */

static void reply_attached(struct client *client)
{
    struct hosted_display *hosted = client->attachment.hosted;
    struct board_message board;
    display_describe(hosted->display, &board.report);
    Vtft__Attached attached = VTFT__ATTACHED__INIT;
    attached.display = hosted->name;
    attached.board = board_message_build(&board);
    attached.time_ns = display_time_ns(hosted->display);
    attached.is_refereed = client->attachment.is_entrant;
    attached.will_halt = hosted->audience.halt != NULL;
    attached.halt_ns = attached.will_halt ? hosted->audience.halt->at_ns : 0;

    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_ATTACHED;
    response.attached = &attached;
    connection_reply(&client->connection, &response);
}

static bool adopt_board(struct hosted_display *hosted, const char *spec, struct failure *why)
{
    struct refusal refusal = {0};
    struct display *display = display_create(spec, &refusal);
    if (!display)
        return fail_as_refused(why, &refusal);
    if (!hosted_replace_display(hosted, display, why))
        return false;
    announce_new_display(hosted);
    return true;
}

/* A throw-away display is made for a program before that program can say what it drives, so it is
 * less strict than a named one. */
static bool agree_on_board(struct hosted_display *hosted, const char *spec, struct failure *why)
{
    struct board_info wanted, present;
    struct refusal refusal = {0};
    if (!board_describe(spec, &wanted, &refusal))
        return fail_as_refused(why, &refusal);
    display_describe(hosted->display, &present);

    if (board_equal(&wanted, &present) ||
        (hosted->is_throw_away && strcasecmp(spec, present.hardware) == 0))
        return true;
    if (hosted->board_is_open && !hosted->is_touched)
        return adopt_board(hosted, spec, why);
    return FAIL(why, ERROR_CONFLICT, "the board '%s' differs from the display's, which is '%s'",
                spec, present.spec);
}

bool handle_attach(struct client *client, const struct request *request, struct failure *why)
{
    const Vtft__Attach *attach = request->message.attach;
    struct registry *registry = &service_of(client)->registry;
    bool is_named = attach->display[0];
    struct hosted_display *hosted = is_named ? find_display(registry, attach->display, why)
                                             : make_display(registry, NULL, attach->board, 0, why);
    if (!hosted || (is_named && attach->board[0] && !agree_on_board(hosted, attach->board, why)))
        return false;
    hosted->board_is_open = !attach->board[0] && (!is_named || hosted->board_is_open);

    if (hosted == client->attachment.hosted) {
        subscription_end(&client->attachment.subscription);
    } else {
        attachment_end(&client->attachment);
        attachment_begin(&client->attachment, &client->connection, hosted);
    }
    referee_note_arrival(client, attach->spool);
    reply_attached(client);
    return true;
}

bool handle_source_file(struct client *client, const struct request *request, struct failure *why)
{
    /* A display keeps only the end of a long name. */
    const char *name = request->message.source_file;
    size_t length = strlen(name);
    char *file = strdup(name + (length > FILE_NAME_SIZE ? length - FILE_NAME_SIZE : 0));
    if (!file)
        return fail_for_memory(why);
    text_make_plain(file);
    struct attachment *attachment = &client->attachment;
    free(attachment->file);
    attachment->file = file;
    if (attachment->hosted)
        attachment->hosted->locator = NULL;
    connection_reply_done(&client->connection);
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
    struct client *client = context;
    client->screenshot = NULL;
    if (snapshot->png.size) {
        Vtft__Frame frame;
        snapshot_describe(snapshot, &frame);
        Vtft__Response response = VTFT__RESPONSE__INIT;
        response.body_case = VTFT__RESPONSE__BODY_FRAME;
        response.frame = &frame;
        connection_reply(&client->connection, &response);
        client->connection.accounts->counts[COUNT_SCREENSHOTS]++;
    } else {
        struct failure why;
        fail_for_memory(&why);
        connection_refuse(&client->connection, &why);
    }
    snapshot_destroy(snapshot);
}

static void refuse_encode(struct accounts *accounts, struct failure *why)
{
    if (accounts->counts[COUNT_PENDING_ENCODES] < accounts->limits.encodes) {
        accounts->counts[COUNT_REFUSED_MEMORY]++;
        accounts_explain_memory(accounts, why);
    } else {
        accounts->counts[COUNT_REFUSED_ENCODES]++;
        failure_set(why, ERROR_LIMIT,
                    "the daemon is at its limit of %ju pending pictures (--max-encodes)",
                    (uintmax_t)accounts->limits.encodes);
    }
}

static struct snapshot *take_screenshot(struct client *client, enum view view, struct failure *why)
{
    struct snapshot *snapshot = snapshot_take(client->attachment.hosted->display, view);
    if (!snapshot) {
        fail_for_memory(why);
    } else if (!snapshot_is_small(snapshot) &&
               encoder_is_full(&service_of(client)->registry.encoder)) {
        snapshot_destroy(snapshot);
        refuse_encode(client->connection.accounts, why);
        return NULL;
    }
    return snapshot;
}

bool handle_screenshot(struct client *client, const struct request *request, struct failure *why)
{
    struct hosted_display *hosted = client->attachment.hosted;
    if (!check_view(hosted->display, request->message.screenshot->view, why))
        return false;
    enum view view = (enum view)request->message.screenshot->view;
    struct snapshot *snapshot = NULL;
    if (request->message.id && !(snapshot = take_screenshot(client, view, why)))
        return false;

    /* A glimpse of another's half-played request is not judged: no recording could replay it. */
    if (!hosted->player) {
        display_note_screenshot(hosted->display, view);
        hosted_changed(hosted, request->packed);
    }

    struct encoder *encoder = &service_of(client)->registry.encoder;
    if (snapshot && snapshot_is_small(snapshot)) {
        encoder_encode(encoder, snapshot);
        reply_screenshot(client, snapshot);
    } else if (snapshot) {
        client->screenshot = snapshot;
        encoder_submit(encoder, snapshot, reply_screenshot, client);
    }
    return true;
}

bool handle_status(struct client *client, const struct request *request, struct failure *why)
{
    (void)request, (void)why;
    struct status_message status;
    display_status(client->attachment.hosted->display, &status.report);
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_STATUS;
    response.status = status_message_build(&status);
    connection_reply(&client->connection, &response);
    return true;
}

bool handle_subscribe(struct client *client, const struct request *request, struct failure *why)
{
    const Vtft__Subscribe *wanted = request->message.subscribe;
    struct hosted_display *hosted = client->attachment.hosted;
    struct subscription *subscription = &client->attachment.subscription;
    if ((wanted->frames || wanted->film) && !check_view(hosted->display, wanted->view, why))
        return false;
    if (!subscription_replace(subscription, &hosted->audience, &client->connection, wanted, why))
        return false;
    hosted_run_clock(hosted);
    connection_reply_done(&client->connection);
    if (wanted->traffic && hosted->is_touched)
        send_state_as_traffic(subscription);
    subscription_introduce(subscription);
    return true;
}

bool handle_film(struct client *client, const struct request *request, struct failure *why)
{
    (void)request;
    struct subscription *subscription = &client->attachment.subscription;
    if (!subscription->film)
        return FAIL(why, ERROR_INVALID, "no film is being made: a subscription begins one");
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_FILM;
    response.film = film_conclude(subscription->film, client->attachment.hosted->display, why);
    if (response.film)
        connection_reply(&client->connection, &response);
    subscription_end_film(subscription);
    return response.film != NULL;
}

/* ---- The display as a whole ---- */

bool handle_save(struct client *client, const struct request *request, struct failure *why)
{
    (void)request;
    struct buffer state = {0};
    if (!state_file_pack(client->attachment.hosted->display, 0, &state))
        return fail_for_memory(why);
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_STATE;
    response.state = (ProtobufCBinaryData){state.size, state.data};
    connection_reply(&client->connection, &response);
    buffer_finish(&state);
    return true;
}

bool handle_load(struct client *client, const struct request *request, struct failure *why)
{
    struct accounts *accounts = client->connection.accounts;
    struct hosted_display *hosted = client->attachment.hosted;
    struct bytes state = {request->message.load.data, request->message.load.len};
    struct display *display = state_file_unpack(state, accounts->limits.unpack_bytes, NULL, why);
    if (!display) {
        accounts->counts[COUNT_REFUSED_UNPACKS] += why->code == ERROR_LIMIT;
        if (why->code == ERROR_UNSUPPORTED) /* which to a client would mean `load` itself */
            why->code = ERROR_INVALID;
        return false;
    }
    if (!hosted_replace_display(hosted, display, why))
        return false;
    hosted_changed(hosted, (struct bytes){0});
    announce_new_display(hosted);
    reply_attached(client);
    return true;
}

bool handle_clear_findings(struct client *client, const struct request *request,
                           struct failure *why)
{
    (void)why;
    display_clear_findings(client->attachment.hosted->display);
    hosted_changed(client->attachment.hosted, request->packed);
    connection_reply_done(&client->connection);
    return true;
}
