/* Requests that a firmware's traffic becomes. */
#include <math.h>

#include "handlers.h"
#include "referee.h"

static void reply_reads(struct client *client, Vtft__Reads *reads)
{
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_READS;
    response.reads = reads;
    connection_reply(&client->connection, &response);
}

/* ---- Bulk traffic, which may take several turns ---- */

/* Returns true when it has all been played, or all that comes before a halt. */
static bool play_until(struct client *client, uint64_t end_ns)
{
    struct hosted_display *hosted = client->attachment.hosted;
    return halt_has_come(hosted->audience.halt) ||
           playback_run(&client->playback, hosted->display, end_ns);
}

static void conclude_playback(struct client *client)
{
    Vtft__Reads reads;
    playback_describe_reads(&client->playback, &reads);
    if (referee_has_halted(client)) /* so reads may be missing */
        referee_drop_request(client);
    else
        reply_reads(client, &reads);
    playback_finish(&client->playback);
}

/* Without the memory to put the rest aside, it is played at once. */
static bool begin_playback(struct client *client, const struct request *request)
{
    struct hosted_display *hosted = client->attachment.hosted;
    bool is_done = play_until(client, client->connection.turn_end_ns) ||
                   (!playback_suspend(&client->playback) && play_until(client, UINT64_MAX));
    hosted_changed(hosted, request->packed);
    if (is_done) {
        conclude_playback(client);
    } else {
        hosted->player = &client->attachment;
        client->connection.accounts->counts[COUNT_SLICED_REQUESTS]++;
    }
    return true;
}

bool handle_bulk(struct client *client, const struct request *request, struct failure *why)
{
    struct hosted_display *hosted = client->attachment.hosted;
    return playback_prepare(&client->playback, request, display_inputs(hosted->display),
                            audience_is_sampling(&hosted->audience), why) &&
           begin_playback(client, request);
}

void traffic_resume(struct client *client)
{
    if (!client->attachment.hosted) { /* destroyed, as the client has been told */
        playback_finish(&client->playback);
        return;
    }
    bool is_done = play_until(client, client->connection.turn_end_ns);
    hosted_changed(client->attachment.hosted, (struct bytes){0});
    if (is_done) {
        conclude_playback(client);
        hosted_release(client->attachment.hosted);
    }
}

/* The one request whose work is not bounded by its size. */
bool handle_fill(struct client *client, const struct request *request, struct failure *why)
{
    struct accounts *accounts = client->connection.accounts;
    uint64_t count = request->message.fill->count;
    if (count <= accounts->limits.fill_words)
        return handle_bulk(client, request, why);
    accounts->counts[COUNT_REFUSED_FILLS]++;
    return FAIL(why, ERROR_LIMIT, "a fill of %ju words is over the limit of %ju (--max-fill)",
                (uintmax_t)count, (uintmax_t)accounts->limits.fill_words);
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

bool handle_wait(struct client *client, const struct request *request, struct failure *why)
{
    const Vtft__Wait *wait = request->message.wait;
    if (wait->length_case == VTFT__WAIT__LENGTH__NOT_SET && wait->base.n_unknown_fields)
        return FAIL(why, ERROR_UNSUPPORTED, "the wait is in a unit that this daemon does not know");
    if (wait->length_case == VTFT__WAIT__LENGTH_FRAMES &&
        (!isfinite(wait->frames) || wait->frames < 0))
        return FAIL(why, ERROR_INVALID, "a wait cannot last %g frames", wait->frames);
    struct hosted_display *hosted = client->attachment.hosted;
    playback_prepare_wait(&client->playback, length_ns(hosted->display, wait),
                          audience_is_sampling(&hosted->audience));
    return begin_playback(client, request);
}

/* ---- Traffic that is one call ---- */

static bool conclude(struct client *client, const struct request *request)
{
    hosted_changed(client->attachment.hosted, request->packed);
    reply_reads(client, &(Vtft__Reads)VTFT__READS__INIT);
    return true;
}

bool handle_power(struct client *client, const struct request *request, struct failure *why)
{
    (void)why;
    display_power(client->attachment.hosted->display, request->message.power);
    return conclude(client, request);
}

bool handle_reset(struct client *client, const struct request *request, struct failure *why)
{
    (void)why;
    display_reset(client->attachment.hosted->display, request->message.reset_ns);
    return conclude(client, request);
}

bool handle_pin(struct client *client, const struct request *request, struct failure *why)
{
    const Vtft__Pin *pin = request->message.pin;
    struct refusal refusal = {0};
    if (!display_set_pin(client->attachment.hosted->display, pin->name, pin->level, &refusal))
        return fail_as_refused(why, &refusal);
    return conclude(client, request);
}

bool handle_supply(struct client *client, const struct request *request, struct failure *why)
{
    const Vtft__Supply *supply = request->message.supply;
    struct refusal refusal = {0};
    if (!display_set_supply(client->attachment.hosted->display, supply->name, supply->volts,
                            &refusal))
        return fail_as_refused(why, &refusal);
    return conclude(client, request);
}

bool handle_spi_clock(struct client *client, const struct request *request, struct failure *why)
{
    struct refusal refusal = {0};
    if (!display_set_spi_clock(client->attachment.hosted->display, request->message.spi_clock_hz,
                               &refusal))
        return fail_as_refused(why, &refusal);
    return conclude(client, request);
}

bool handle_frame(struct client *client, const struct request *request, struct failure *why)
{
    struct display *display = client->attachment.hosted->display;
    const Vtft__Picture *picture = request->message.frame;
    uint64_t pixels = (uint64_t)picture->width * picture->height;
    if (picture->rgb.len % 3 != 0 || picture->rgb.len / 3 != pixels)
        return FAIL(why, ERROR_INVALID, "%zu bytes do not make a frame of %ux%u at three a pixel",
                    picture->rgb.len, picture->width, picture->height);

    struct refusal refusal = {0};
    if (!display_frame(display, picture->rgb.data, picture->width, picture->height, &refusal))
        return fail_as_refused(why, &refusal);
    return conclude(client, request);
}

bool handle_scan_line(struct client *client, const struct request *request, struct failure *why)
{
    struct display *display = client->attachment.hosted->display;
    const Vtft__ScanLine *sent = request->message.scan_line;
    struct scan_line line = {sent->samples.data, sent->samples.len, sent->clock_ns, sent->period_ns,
                             sent->pulse_ns};
    struct refusal refusal = {0};
    if (!display_scan_line(display, &line, &refusal))
        return fail_as_refused(why, &refusal);
    return conclude(client, request);
}

bool handle_vsync(struct client *client, const struct request *request, struct failure *why)
{
    struct refusal refusal = {0};
    if (!display_takes_video(client->attachment.hosted->display, &refusal))
        return fail_as_refused(why, &refusal);
    display_vsync(client->attachment.hosted->display);
    return conclude(client, request);
}
