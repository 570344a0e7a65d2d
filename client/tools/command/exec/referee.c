#include "referee.h"

#include <poll.h>
#include <stdlib.h>
#include <vtft_raw.h>

#include "quantity.h"
#include "spec.h"

/* Between looks at the command and the clock, however busy the display is. */
enum { EVENTS_PER_TURN = 256 };
enum { STILL_ROUND_TRIPS = 3, PLAY_OUT_POLL_MS = 2 };

/* Far longer than a busy machine keeps a program from running. */
#define REST_NS (500 * NS_PER_MS)

static bool has_halt(const struct referee *referee)
{
    return referee->terms.halt_ns || referee->terms.goal;
}

/* ---- Life ---- */

static int take_post(struct referee *referee)
{
    vtft *d = referee->session->d;
    int status = vtft_call_for_done(d, &REQUEST(REFEREE, .referee = &referee->terms));
    referee->spools.is_refereed = status == VTFT_OK;
    if (status == VTFT_ERROR_PROTOCOL && has_halt(referee) && vtft_sync(d) == VTFT_OK) {
        message_error("vtftd at %s is too old for --time and --until; upgrade it",
                      referee->session->attachment->address);
        return EXIT_DAEMON;
    }
    bool can_do_without =
        !has_halt(referee) && (status == VTFT_ERROR_PROTOCOL || status == VTFT_ERROR_CONFLICT);
    return can_do_without ? EXIT_PASSED : connection_check(d, status);
}

int referee_begin(struct referee *referee)
{
    struct session *session = referee->session;
    referee->spools.folder = session->folder.path;
    referee->spools.display = session->attachment->display;
    int outcome = take_post(referee);
    outcome = outcome ? outcome : connection_check(session->d, referee_read_score(referee));
    referee->began_ns = referee->score.time_ns;
    referee->score.has_traffic = false;
    return outcome;
}

void referee_finish(struct referee *referee)
{
    spools_finish(&referee->spools);
}

/* ---- Calls ---- */

static int play_on(const struct referee *referee)
{
    return vtft_call_for_done(referee->session->d, &REQUEST(PLAY_ON, .play_on = EMPTY));
}

/* A write that was rescued may be one that the daemon refuses, which is not our failure. */
static int sync_rescued(struct referee *referee)
{
    vtft *d = referee->session->d;
    if (vtft_sync(d) == VTFT_OK)
        return VTFT_OK;
    if (!referee->spools.is_refereed)
        spools_note_loss(&referee->spools, vtft_error(d));
    return vtft_sync(d);
}

static int answer_call(struct referee *referee, const Vtft__Call *call)
{
    int status = VTFT_OK;
    if (call->body_case == VTFT__CALL__BODY_HALT) {
        referee->has_halted = true;
        referee->shows_goal = call->halt->shows_goal;
        referee->cut_a_drawing = call->halt->cut_a_drawing;
        snprintf(referee->excused, sizeof referee->excused, "%s", call->halt->excused);
        return VTFT_OK;
    }
    if (call->body_case == VTFT__CALL__BODY_DEPARTURE && !referee->has_halted) {
        status = spools_rescue(&referee->spools, call->departure, referee->session->d);
        status = status ? status : sync_rescued(referee);
    }
    return status ? status : play_on(referee);
}

int referee_attend(struct referee *referee, bool *is_busy)
{
    const vtft_event *event;
    int status, count = 0;
    do {
        status = session_take_event(referee->session, &event);
        if (event && event->type == VTFT_EVENT_CALL)
            status = answer_call(referee, (const void *)event->data);
    } while (status == VTFT_OK && event && ++count < EVENTS_PER_TURN);
    *is_busy = event != NULL;
    return status;
}

int referee_send_away(struct referee *referee)
{
    return play_on(referee);
}

/* ---- The score ---- */

/* Traffic takes time, so that is the sign of it. Real time would hide it, and is left out. */
static int guess_score(struct referee *referee)
{
    const vtft_status *now;
    int status = vtft_get_status(referee->session->d, &now);
    if (status != VTFT_OK)
        return status;
    bool is_wall = spec_has_wall_clock(now->spec);
    referee->score.time_ns = referee->score.requests = is_wall ? 0 : now->telemetry->time_ns;
    referee->score.has_traffic = is_wall || referee->score.time_ns != referee->began_ns;
    return VTFT_OK;
}

int referee_read_score(struct referee *referee)
{
    if (!referee->spools.is_refereed)
        return guess_score(referee);
    Vtft__Response *response;
    int status =
        vtft_call(referee->session->d, &REQUEST(SCORE, .score = EMPTY), ANSWER(SCORE), &response);
    if (status == VTFT_OK)
        referee->score = *response->score;
    return status;
}

/* ---- The end ---- */

/* A round trip, and the events that came before its answer. */
static int take_round(struct referee *referee, bool *is_still)
{
    uint64_t requests = referee->score.requests;
    int status = referee_read_score(referee);
    *is_still = referee->score.requests == requests;
    for (bool is_busy = true; is_busy && status == VTFT_OK;)
        status = referee_attend(referee, &is_busy);
    return status;
}

/* The daemon serves its clients in turn, so traffic that is on its way shows within a few round
 * trips. Over a network it may not, but then a spool tells. */
static int await_stillness(struct referee *referee, uint64_t deadline_ns)
{
    int status = VTFT_OK;
    for (int still = 0; status == VTFT_OK && still < STILL_ROUND_TRIPS && !referee->has_halted;) {
        bool is_still;
        status = take_round(referee, &is_still);
        spools_look(&referee->spools, false);
        bool is_due = referee->score.is_playing_out || referee->spools.awaits_departure;
        still = is_still && !is_due ? still + 1 : 0;
        if (still == 0 && monotonic_ns() > deadline_ns) {
            spools_note_loss(&referee->spools, "traffic was still on its way when time ran out");
            break;
        }
        if (is_due)
            poll(NULL, 0, PLAY_OUT_POLL_MS);
    }
    return status;
}

int referee_await_traffic(struct referee *referee, uint64_t deadline_ns)
{
    int status = referee->spools.is_refereed ? VTFT_OK : session_drain(referee->session);
    status = status ? status : await_stillness(referee, deadline_ns);
    if (status == VTFT_OK && !referee->spools.is_refereed) {
        status = spools_rescue_unrefereed(&referee->spools, referee->session->d);
        status = status ? status : sync_rescued(referee);
    }
    referee->spools.has_halted = referee->has_halted;
    spools_look(&referee->spools, true);
    return status ? status : referee_read_score(referee);
}

int referee_let_frame_pass(struct referee *referee)
{
    bool is_still;
    int status = vtft_wait_frames(referee->session->d, 1);
    return status ? status : take_round(referee, &is_still);
}

/* The command's buffer cannot be taken from it while it lives, so a copy plays on a twin of the
 * display. */
static int rehearse(struct referee *referee, const char *spool, vtft *twin)
{
    const uint8_t *state;
    size_t size;
    int status = vtft_attach(twin, NULL, NULL);
    status = status ? status : vtft_save(referee->session->d, &state, &size);
    status = status ? status : vtft_load(twin, state, size);
    status =
        status ? status : vtft_call_for_done(twin, &REQUEST(REFEREE, .referee = &referee->terms));
    status = status ? status : spools_copy_unsent(&referee->spools, spool, twin);
    status = status ? status : vtft_wait_frames(twin, 1);
    Vtft__Response *response;
    return status ? status
                  : vtft_call(twin, &REQUEST(SCORE, .score = EMPTY), ANSWER(SCORE), &response);
}

bool referee_foresees_goal(struct referee *referee)
{
    const char *spool = referee->terms.goal ? spools_find_resting(&referee->spools, REST_NS) : NULL;
    if (!spool)
        return false;
    vtft *twin;
    const vtft_event *event = NULL;
    /* The command's settings are in our environment too. */
    if (vtft_new(&twin) == VTFT_OK && vtft_connect(twin) == VTFT_OK) {
        rehearse(referee, spool, twin);
        vtft_next_event(twin, 0, &event);
    }
    const Vtft__Call *call =
        event && event->type == VTFT_EVENT_CALL ? (const void *)event->data : NULL;
    bool shows_goal = call && call->body_case == VTFT__CALL__BODY_HALT && call->halt->shows_goal;
    vtft_close(twin);
    return shows_goal;
}
