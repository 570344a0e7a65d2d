#include "subscription.h"

#include "connection.h"
#include "messages.h"
#include "state_file.h"
#include "hosted_display.h"

/* ---- Events ---- */

/* For events that cannot be skipped: a reader gets them all, or an error. */
static void send_or_dismiss(struct connection *connection, Vtft__Event *event)
{
    struct failure why;
    uint64_t limit = connection->server->limits.queue_bytes;
    if (channel_backlog(&connection->channel) > limit) {
        failure_set(&why, ERROR_LIMIT, "over %ju bytes of events are unread (--max-queue)",
                    (uintmax_t)limit);
        connection_dismiss(connection, &why, COUNT_QUEUE_OVERFLOWS);
    } else if (!connection_send_event(connection, event)) {
        connection_dismiss_for_memory(connection);
    }
}

static void send_finding(struct connection *connection, const struct finding *finding)
{
    struct finding_message message = {.report = *finding};
    Vtft__Event event = VTFT__EVENT__INIT;
    event.body_case = VTFT__EVENT__BODY_FINDING;
    event.finding = finding_message_build(&message);
    send_or_dismiss(connection, &event);
}

static void send_traffic(struct connection *connection, struct bytes request)
{
    Vtft__Event event = VTFT__EVENT__INIT;
    event.body_case = VTFT__EVENT__BODY_TRAFFIC;
    event.traffic = (ProtobufCBinaryData){request.size, (uint8_t *)request.data};
    send_or_dismiss(connection, &event);
}

static bool has_room_for_samples(const struct connection *connection)
{
    return channel_backlog(&connection->channel) <= connection->server->limits.queue_bytes / 2;
}

/* Leaves `packed` empty when out of memory. */
static void pack_sample(const struct telemetry *telemetry, uint64_t missed, struct buffer *packed)
{
    struct telemetry_message message;
    message.report = *telemetry;
    Vtft__Event event = VTFT__EVENT__INIT;
    event.body_case = VTFT__EVENT__BODY_RAILS;
    event.rails = telemetry_message_build(&message);
    event.rails->missed = missed;
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_EVENT;
    response.event = &event;
    buffer_append_message(packed, &response.base);
}

/* `shared` starts empty, and spares all but the first of those who keep up the packing. */
static void send_sample(struct connection *connection, const struct telemetry *telemetry,
                        struct buffer *shared)
{
    uint64_t *missed = &connection->subscription.missed_samples;
    struct buffer own = {0}, *packed = *missed ? &own : shared;
    bool has_room = has_room_for_samples(connection);
    if (has_room && packed->size == 0)
        pack_sample(telemetry, *missed, packed);
    if (has_room && packed->size && connection_send_packed(connection, buffer_bytes(packed))) {
        *missed = 0;
    } else {
        ++*missed;
        connection->server->counts[COUNT_SAMPLES_DROPPED]++;
    }
    buffer_finish(&own);
}

void subscription_tell_gone(struct connection *connection)
{
    Vtft__Event event = VTFT__EVENT__INIT;
    event.body_case = VTFT__EVENT__BODY_GONE;
    event.gone = &(Vtft__Empty)VTFT__EMPTY__INIT;
    send_or_dismiss(connection, &event);
}

/* ---- How things stand ---- */

static void send_present_rails(struct connection *connection)
{
    struct telemetry telemetry;
    display_telemetry(connection->station->display, &telemetry);
    struct buffer packed = {0};
    send_sample(connection, &telemetry, &packed);
    buffer_finish(&packed);
}

static void send_rails_and_findings(struct connection *connection)
{
    const struct display *display = connection->station->display;
    if (connection->subscription.wants_rails)
        send_present_rails(connection);
    if (connection->subscription.wants_findings)
        for (size_t i = 0; i < display_finding_count(display); i++)
            send_finding(connection, display_finding(display, i));
}

static void send_state_as_traffic(struct connection *connection)
{
    struct buffer state = {0}, packed = {0};
    bool is_packed = state_file_pack_for_replay(connection->station->display, &state);
    Vtft__Request load = VTFT__REQUEST__INIT;
    load.body_case = VTFT__REQUEST__BODY_LOAD;
    load.load = (ProtobufCBinaryData){state.size, state.data};
    if (is_packed && buffer_append_message(&packed, &load.base))
        send_traffic(connection, buffer_bytes(&packed));
    else
        connection_dismiss_for_memory(connection);
    buffer_finish(&state);
    buffer_finish(&packed);
}

void subscription_introduce(struct connection *connection)
{
    struct subscription *subscription = &connection->subscription;
    if (subscription->wants_traffic && connection->station->is_touched)
        send_state_as_traffic(connection);
    if (subscription->viewer.feed)
        feed_introduce(&subscription->viewer);
    send_rails_and_findings(connection);
}

void subscription_resume(struct connection *connection)
{
    struct subscription *subscription = &connection->subscription;
    if (subscription->missed_samples && has_room_for_samples(connection))
        send_present_rails(connection);
    if (subscription->viewer.feed)
        feed_resume(&subscription->viewer);
}

/* ---- What changes ---- */

static void on_telemetry(void *context, const struct telemetry *telemetry)
{
    struct audience *audience = context;
    struct buffer packed = {0};
    struct connection *connection;
    LIST_FOREACH (connection, &audience->subscribers, subscription.in_audience)
        if (connection->subscription.wants_rails)
            send_sample(connection, telemetry, &packed);
    buffer_finish(&packed);
}

static void on_finding(void *context, const struct finding *finding)
{
    struct audience *audience = context;
    struct connection *connection;
    LIST_FOREACH (connection, &audience->subscribers, subscription.in_audience)
        if (connection->subscription.wants_findings)
            send_finding(connection, finding);
}

/* Sampling costs the emulation time, so it is asked only for what someone wants. */
static void observe(struct station *station)
{
    struct audience *audience = &station->audience;
    struct display_observer observer = {
        .context = audience,
        .on_telemetry = audience->rail_count ? on_telemetry : NULL,
        .on_finding = audience->finding_count ? on_finding : NULL,
    };
    display_observe(station->display, &observer);
}

void audience_note_change(struct audience *audience, struct bytes request)
{
    for (enum view view = 0; view < VIEW_COUNT; view++)
        if (audience->feeds[view])
            feed_note_change(audience->feeds[view]);
    if (audience->traffic_count == 0 || request.size == 0)
        return;
    struct connection *connection;
    LIST_FOREACH (connection, &audience->subscribers, subscription.in_audience)
        if (connection->subscription.wants_traffic)
            send_traffic(connection, request);
}

void audience_note_new_display(struct station *station)
{
    observe(station);
    struct connection *connection;
    LIST_FOREACH (connection, &station->audience.subscribers, subscription.in_audience) {
        if (connection->subscription.wants_traffic)
            send_state_as_traffic(connection);
        send_rails_and_findings(connection);
    }
}

void audience_show_last_frames(struct audience *audience)
{
    for (enum view view = 0; view < VIEW_COUNT; view++)
        if (audience->feeds[view])
            feed_show_last_frame(audience->feeds[view]);
}

/* ---- Joining and leaving ---- */

static void leave_audience(struct connection *connection)
{
    struct subscription *subscription = &connection->subscription;
    struct audience *audience = &connection->station->audience;
    if (!subscription->is_active)
        return;
    if (subscription->viewer.feed)
        feed_leave(&subscription->viewer);
    audience->rail_count -= subscription->wants_rails;
    audience->finding_count -= subscription->wants_findings;
    audience->traffic_count -= subscription->wants_traffic;
    LIST_REMOVE(connection, subscription.in_audience);
    connection->server->counts[COUNT_SUBSCRIBERS]--;
    *subscription = (struct subscription){0};
}

static void join_audience(struct connection *connection, const Vtft__Subscribe *wanted)
{
    struct subscription *subscription = &connection->subscription;
    struct audience *audience = &connection->station->audience;
    subscription->is_active = true;
    subscription->wants_rails = wanted->rails;
    subscription->wants_findings = wanted->findings;
    subscription->wants_traffic = wanted->traffic;
    audience->rail_count += subscription->wants_rails;
    audience->finding_count += subscription->wants_findings;
    audience->traffic_count += subscription->wants_traffic;
    LIST_INSERT_HEAD(&audience->subscribers, connection, subscription.in_audience);
    connection->server->counts[COUNT_SUBSCRIBERS]++;
    if (wanted->frames)
        feed_join(audience->feeds[wanted->view], &subscription->viewer, connection,
                  wanted->max_fps);
}

/* Follows any change in who subscribes. */
static void tidy_audience(struct station *station)
{
    for (enum view view = 0; view < VIEW_COUNT; view++) {
        struct feed **feed = &station->audience.feeds[view];
        if (*feed && feed_is_unwatched(*feed)) {
            feed_destroy(*feed);
            *feed = NULL;
        }
    }
    observe(station);
    station_run_clock(station);
}

bool subscription_replace(struct connection *connection, const Vtft__Subscribe *wanted,
                          struct failure *why)
{
    struct station *station = connection->station;
    if (wanted->frames) {
        struct feed **feed = &station->audience.feeds[wanted->view];
        if (!*feed)
            *feed = feed_create(station, (enum view)wanted->view);
        if (!*feed)
            return fail_for_memory(why);
    }
    leave_audience(connection);
    if (wanted->frames || wanted->rails || wanted->findings || wanted->traffic)
        join_audience(connection, wanted);
    tidy_audience(station);
    return true;
}

void subscription_end(struct connection *connection)
{
    leave_audience(connection);
    tidy_audience(connection->station);
}
