#include "subscription.h"

#include "messages.h"
#include "protobuf.h"

/* ---- Events ---- */

void send_event_or_dismiss(struct connection *connection, Vtft__Event *event)
{
    struct failure why;
    uint64_t limit = connection->accounts->limits.queue_bytes;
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
    send_event_or_dismiss(connection, &event);
}

void send_traffic(struct connection *connection, struct bytes request)
{
    Vtft__Event event = VTFT__EVENT__INIT;
    event.body_case = VTFT__EVENT__BODY_TRAFFIC;
    event.traffic = (ProtobufCBinaryData){request.size, (uint8_t *)request.data};
    send_event_or_dismiss(connection, &event);
}

static bool has_room_for_samples(const struct connection *connection)
{
    return connection_has_room(connection, connection->accounts->limits.queue_bytes / 2);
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
static void send_sample(struct subscription *subscription, const struct telemetry *telemetry,
                        struct buffer *shared)
{
    struct connection *connection = subscription->connection;
    uint64_t *missed = &subscription->missed_samples;
    struct buffer own = {0}, *packed = *missed ? &own : shared;
    bool has_room = has_room_for_samples(connection);
    if (has_room && packed->size == 0)
        pack_sample(telemetry, *missed, packed);
    if (has_room && packed->size && connection_send_packed(connection, buffer_bytes(packed))) {
        *missed = 0;
    } else {
        ++*missed;
        connection->accounts->counts[COUNT_SAMPLES_DROPPED]++;
    }
    buffer_finish(&own);
}

/* ---- How things stand ---- */

static void send_present_rails(struct subscription *subscription)
{
    struct telemetry telemetry;
    display_telemetry(subscription->audience->display, &telemetry);
    struct buffer packed = {0};
    send_sample(subscription, &telemetry, &packed);
    buffer_finish(&packed);
}

static void send_rails_and_findings(struct subscription *subscription)
{
    if (subscription->wants_rails)
        send_present_rails(subscription);
    if (!subscription->wants_findings)
        return;
    const struct display *display = subscription->audience->display;
    for (size_t i = 0; i < display_finding_count(display); i++)
        send_finding(subscription->connection, display_finding(display, i));
}

void subscription_introduce(struct subscription *subscription)
{
    if (subscription->viewer.stream)
        frame_stream_introduce(&subscription->viewer);
    send_rails_and_findings(subscription);
}

void subscription_resume(struct subscription *subscription)
{
    if (subscription->missed_samples && has_room_for_samples(subscription->connection))
        send_present_rails(subscription);
    if (subscription->viewer.stream)
        frame_stream_resume(&subscription->viewer);
}

/* ---- What changes ---- */

static void on_telemetry(void *context, const struct telemetry *telemetry)
{
    struct audience *audience = context;
    struct buffer packed = {0};
    struct subscription *subscription;
    LIST_FOREACH (subscription, &audience->subscriptions, in_audience)
        if (subscription->wants_rails)
            send_sample(subscription, telemetry, &packed);
    buffer_finish(&packed);
}

static void on_finding(void *context, const struct finding *finding)
{
    struct audience *audience = context;
    struct subscription *subscription;
    LIST_FOREACH (subscription, &audience->subscriptions, in_audience)
        if (subscription->wants_findings)
            send_finding(subscription->connection, finding);
}

static void on_refresh(void *context)
{
    struct audience *audience = context;
    struct subscription *subscription;
    LIST_FOREACH (subscription, &audience->subscriptions, in_audience)
        if (subscription->film)
            film_note_refresh(subscription->film, audience->display);
    if (audience->halt)
        halt_note_refresh(audience->halt, audience->display);
}

static void on_alarm(void *context)
{
    struct audience *audience = context;
    halt_note_alarm(audience->halt, audience->display);
}

/* Sampling costs the emulation time, so it is asked only for what someone wants. */
static void observe(struct audience *audience)
{
    const struct halt *halt = halt_has_come(audience->halt) ? NULL : audience->halt;
    uint64_t alarm_ns = halt ? halt_alarm_ns(halt) : 0;
    struct display_observer observer = {
        .context = audience,
        .on_telemetry = audience->rail_count ? on_telemetry : NULL,
        .on_finding = audience->finding_count ? on_finding : NULL,
        .on_refresh = audience->film_count || (halt && halt->goal.pixels) ? on_refresh : NULL,
        .on_alarm = alarm_ns ? on_alarm : NULL,
        .alarm_ns = alarm_ns,
    };
    display_observe(audience->display, &observer);
}

void audience_set_halt(struct audience *audience, struct halt *halt)
{
    halt_destroy(audience->halt);
    audience->halt = halt;
    observe(audience);
}

void audience_set_interim_halt(struct audience *audience, uint64_t at_ns)
{
    struct halt *halt = audience->halt;
    if (halt_is_interim(halt))
        halt->phase = HALT_AHEAD;
    halt->is_interim = false;
    halt->interim_ns = at_ns;
    observe(audience);
}

void audience_keep_to_halt(struct audience *audience)
{
    if (!audience->halt || audience->halt->phase != HALT_OVERRUN)
        return;
    halt_rewind(audience->halt, audience->display);
    observe(audience);
}

void audience_note_change(struct audience *audience, struct bytes request)
{
    for (enum view view = 0; view < VIEW_COUNT; view++)
        if (audience->streams[view])
            frame_stream_note_change(audience->streams[view], audience->display);
    if (audience->traffic_count == 0 || request.size == 0)
        return;
    struct subscription *subscription;
    LIST_FOREACH (subscription, &audience->subscriptions, in_audience)
        if (subscription->wants_traffic)
            send_traffic(subscription->connection, request);
}

void audience_replace_display(struct audience *audience, struct display *display)
{
    struct subscription *subscription;
    LIST_FOREACH (subscription, &audience->subscriptions, in_audience)
        if (subscription->film)
            film_change_display(subscription->film, audience->display, display);
    audience->display = display;
}

void audience_note_new_display(struct audience *audience)
{
    audience_note_change(audience, (struct bytes){0});
    observe(audience);
    struct subscription *subscription;
    LIST_FOREACH (subscription, &audience->subscriptions, in_audience)
        send_rails_and_findings(subscription);
}

void audience_show_last_frames(struct audience *audience)
{
    for (enum view view = 0; view < VIEW_COUNT; view++)
        if (audience->streams[view])
            frame_stream_show_last_frame(audience->streams[view]);
}

/* ---- Joining and leaving ---- */

void subscription_end_film(struct subscription *subscription)
{
    if (!subscription->film)
        return;
    film_destroy(subscription->film);
    subscription->film = NULL;
    subscription->audience->film_count--;
    observe(subscription->audience);
}

static void leave_audience(struct subscription *subscription)
{
    struct audience *audience = subscription->audience;
    if (!audience)
        return;
    if (subscription->viewer.stream)
        frame_stream_leave(&subscription->viewer);
    subscription_end_film(subscription);
    audience->rail_count -= subscription->wants_rails;
    audience->finding_count -= subscription->wants_findings;
    audience->traffic_count -= subscription->wants_traffic;
    LIST_REMOVE(subscription, in_audience);
    subscription->connection->accounts->counts[COUNT_SUBSCRIBERS]--;
    *subscription = (struct subscription){0};
}

static void join_audience(struct subscription *subscription, struct audience *audience,
                          struct connection *connection, const Vtft__Subscribe *wanted)
{
    subscription->audience = audience;
    subscription->connection = connection;
    subscription->wants_rails = wanted->rails;
    audience->rail_count += subscription->wants_rails;
    subscription->wants_findings = wanted->findings;
    audience->finding_count += subscription->wants_findings;
    subscription->wants_traffic = wanted->traffic;
    audience->traffic_count += subscription->wants_traffic;
    LIST_INSERT_HEAD(&audience->subscriptions, subscription, in_audience);
    connection->accounts->counts[COUNT_SUBSCRIBERS]++;
    if (wanted->frames)
        frame_stream_join(audience->streams[wanted->view], &subscription->viewer, connection,
                          wanted->max_fps);
}

/* Follows any change in who subscribes. */
static void tidy_audience(struct audience *audience)
{
    for (enum view view = 0; view < VIEW_COUNT; view++) {
        struct frame_stream **stream = &audience->streams[view];
        if (*stream && frame_stream_is_unwatched(*stream)) {
            frame_stream_destroy(*stream);
            *stream = NULL;
        }
    }
    observe(audience);
}

bool subscription_replace(struct subscription *subscription, struct audience *audience,
                          struct connection *connection, const Vtft__Subscribe *wanted,
                          struct failure *why)
{
    struct film *film = NULL;
    if (wanted->film &&
        !(film = film_create(audience->encoder, audience->display, (enum view)wanted->view)))
        return fail_for_memory(why);
    if (wanted->frames) {
        struct frame_stream **stream = &audience->streams[wanted->view];
        if (!*stream)
            *stream = frame_stream_create(audience->encoder, audience->display,
                                          (enum view)wanted->view, why);
        if (!*stream) {
            film_destroy(film);
            return false;
        }
    }
    leave_audience(subscription);
    if (wanted->frames || wanted->rails || wanted->findings || wanted->traffic || film)
        join_audience(subscription, audience, connection, wanted);
    subscription->film = film;
    audience->film_count += film != NULL;
    tidy_audience(audience);
    return true;
}

void subscription_end(struct subscription *subscription)
{
    struct audience *audience = subscription->audience;
    leave_audience(subscription);
    if (audience)
        tidy_audience(audience);
}
