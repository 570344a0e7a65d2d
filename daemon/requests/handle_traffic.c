/* Requests that a firmware's traffic becomes. */
#include <math.h>

#include "handlers.h"
#include "hosted_display.h"
#include "turn.h"

static void reply_reads(struct connection *connection, Vtft__Reads *reads)
{
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_READS;
    response.reads = reads;
    connection_reply(connection, &response);
}

/* ---- Bulk traffic, which may take several turns ---- */

/* Returns true when it has all been played. */
static bool play_for_a_turn(struct connection *connection)
{
    while (playback_step(&connection->playback, connection->station->display))
        if (!turn_may_go_on(connection))
            return false;
    return true;
}

static void conclude_playback(struct connection *connection)
{
    Vtft__Reads reads;
    playback_describe_reads(&connection->playback, &reads);
    reply_reads(connection, &reads);
    playback_finish(&connection->playback);
}

bool handle_bulk(struct connection *connection, const struct request *request, struct failure *why)
{
    struct station *station = connection->station;
    struct playback *playback = &connection->playback;
    if (!playback_prepare(playback, request, display_inputs(station->display),
                          station->audience.rail_count > 0, why))
        return false;

    bool is_done = play_for_a_turn(connection);
    station_changed(station, request->packed);
    if (is_done) {
        conclude_playback(connection);
    } else {
        playback_suspend(playback);
        station_set_busy(station, true);
        connection->server->counts[COUNT_SLICED_REQUESTS]++;
    }
    return true;
}

void traffic_resume(struct connection *connection)
{
    bool is_done = play_for_a_turn(connection);
    station_changed(connection->station, (struct bytes){0});
    if (is_done) {
        conclude_playback(connection);
        station_set_busy(connection->station, false);
    }
}

/* The one request whose work is not bounded by its size. */
bool handle_fill(struct connection *connection, const struct request *request, struct failure *why)
{
    struct server *server = connection->server;
    uint64_t count = request->message.fill->count;
    if (count <= server->limits.fill_words)
        return handle_bulk(connection, request, why);
    server->counts[COUNT_REFUSED_FILLS]++;
    return FAIL(why, ERROR_LIMIT, "a fill of %ju words is over the limit of %ju (--max-fill)",
                (uintmax_t)count, (uintmax_t)server->limits.fill_words);
}

/* ---- Traffic that is one call ---- */

static bool conclude(struct connection *connection, const struct request *request)
{
    station_changed(connection->station, request->packed);
    reply_reads(connection, &(Vtft__Reads)VTFT__READS__INIT);
    return true;
}

static uint64_t length_ns(const struct display *display, const Vtft__Wait *wait)
{
    uint64_t now_ns = display_time_ns(display);
    switch (wait->length_case) {
    case VTFT__WAIT__LENGTH_NS:
        return wait->ns;
    case VTFT__WAIT__LENGTH_FRAMES:
        return display_frames_ns(display, wait->frames);
    case VTFT__WAIT__LENGTH_UNTIL_NS:
        return wait->until_ns > now_ns ? wait->until_ns - now_ns : 0;
    default:
        return 0;
    }
}

bool handle_wait(struct connection *connection, const struct request *request, struct failure *why)
{
    const Vtft__Wait *wait = request->message.wait;
    if (wait->length_case == VTFT__WAIT__LENGTH__NOT_SET && wait->base.n_unknown_fields)
        return FAIL(why, ERROR_UNSUPPORTED, "the wait is in a unit that this daemon does not know");
    if (wait->length_case == VTFT__WAIT__LENGTH_FRAMES &&
        (!isfinite(wait->frames) || wait->frames < 0))
        return FAIL(why, ERROR_INVALID, "a wait cannot last %g frames", wait->frames);
    struct display *display = connection->station->display;
    display_wait(display, length_ns(display, wait));
    return conclude(connection, request);
}

bool handle_power(struct connection *connection, const struct request *request, struct failure *why)
{
    (void)why;
    display_power(connection->station->display, request->message.power);
    return conclude(connection, request);
}

bool handle_reset(struct connection *connection, const struct request *request, struct failure *why)
{
    (void)why;
    display_reset(connection->station->display, request->message.reset_ns);
    return conclude(connection, request);
}

bool handle_pin(struct connection *connection, const struct request *request, struct failure *why)
{
    const Vtft__Pin *pin = request->message.pin;
    struct refusal refusal = {0};
    if (!display_set_pin(connection->station->display, pin->name, pin->level, &refusal))
        return fail_as_refused(why, &refusal);
    return conclude(connection, request);
}

bool handle_supply(struct connection *connection, const struct request *request,
                   struct failure *why)
{
    const Vtft__Supply *supply = request->message.supply;
    struct refusal refusal = {0};
    if (!display_set_supply(connection->station->display, supply->name, supply->volts, &refusal))
        return fail_as_refused(why, &refusal);
    return conclude(connection, request);
}

static bool require_video(const struct display *display, struct failure *why)
{
    return !display_inputs(display)->has_registers ||
           FAIL(why, ERROR_INVALID,
                "this board has RAM, so it takes data words, not frames or scan lines");
}

bool handle_frame(struct connection *connection, const struct request *request, struct failure *why)
{
    struct display *display = connection->station->display;
    const Vtft__Picture *picture = request->message.frame;
    if (!require_video(display, why))
        return false;
    uint64_t pixels = (uint64_t)picture->width * picture->height;
    if (pixels == 0 || picture->rgb.len % 3 != 0 || picture->rgb.len / 3 != pixels)
        return FAIL(why, ERROR_INVALID, "%zu bytes do not make a frame of %ux%u at three a pixel",
                    picture->rgb.len, picture->width, picture->height);

    struct refusal refusal = {0};
    if (!display_frame(display, picture->rgb.data, picture->width, picture->height, &refusal))
        return fail_as_refused(why, &refusal);
    return conclude(connection, request);
}

bool handle_scan_line(struct connection *connection, const struct request *request,
                      struct failure *why)
{
    struct display *display = connection->station->display;
    const Vtft__ScanLine *sent = request->message.scan_line;
    if (!require_video(display, why))
        return false;
    if (!isfinite(sent->clock_ns) || sent->clock_ns < 0)
        return FAIL(why, ERROR_INVALID, "a clock's period cannot be %g ns", sent->clock_ns);

    struct scan_line line = {sent->samples.data, sent->samples.len, sent->clock_ns, sent->period_ns,
                             sent->pulse_ns};
    struct refusal refusal = {0};
    if (!display_scan_line(display, &line, &refusal))
        return fail_as_refused(why, &refusal);
    return conclude(connection, request);
}

bool handle_vsync(struct connection *connection, const struct request *request, struct failure *why)
{
    if (!require_video(connection->station->display, why))
        return false;
    display_vsync(connection->station->display);
    return conclude(connection, request);
}
