/* The end of a session: the last look at the display, the verdict, and the files asked for. */
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>

#include "film.h"
#include "junit.h"
#include "quantity.h"
#include "session.h"
#include "show/status_text.h"

enum { FRAME_TIMEOUT_MS = 30000 };

/* What the files tell. */
struct ending {
    struct session *session;
    const vtft_status *status; /* NULL if the daemon was lost */
    int outcome;
};

static int save_screen(struct session *session)
{
    const uint8_t *png;
    size_t size;
    int status = vtft_screenshot(session->d, session->common.view, &png, &size);
    if (status != VTFT_OK)
        return connection_check(session->d, status);
    if (!output_write_whole(session->paths.png, png, size))
        return EXIT_USAGE;
    note_if_blank(session->d, session->common.view, NULL, 0, &session->noted_blank);
    return EXIT_PASSED;
}

/* An earlier write's refusal must not be taken for the film's. */
static int save_film(struct session *session)
{
    if (!session->paths.film && !session->paths.report)
        return EXIT_PASSED;
    int outcome = connection_check(session->d, vtft_sync(session->d));
    return outcome ? outcome
                   : film_collect(session->d, session->paths.film,
                                  session->paths.report ? session->report : NULL);
}

/* By subscription, since a requested screenshot can raise a finding, and a report must not. */
static int show_in_report(struct session *session, vtft_view view)
{
    const vtft_event *event = NULL;
    int status = vtft_subscribe(session->d, VTFT_EVENT_FRAME, view, 0);
    do
        status = status ? status : vtft_next_event(session->d, FRAME_TIMEOUT_MS, &event);
    while (status == VTFT_OK && event && (event->type != VTFT_EVENT_FRAME || event->view != view));
    if (status == VTFT_OK && event)
        report_set_screen(session->report, view, event->data, event->size);
    return status;
}

static int stop_observing(struct session *session)
{
    if (!session_is_observing(session))
        return VTFT_OK;
    int status = vtft_subscribe(session->d, 0, VTFT_VIEW_PANEL, 0);
    status = status ? status : session_catch_up(session);

    /* Not from the attachment, since another client may have changed the board. */
    const vtft_status *now;
    status = status ? status : vtft_get_status(session->d, &now);
    vtft_view last = status == VTFT_OK && now->chip_count ? VTFT_VIEW_RAM : VTFT_VIEW_ANALOG;
    for (vtft_view view = VTFT_VIEW_PANEL; session->paths.report && view <= last; view++)
        status = status ? status : show_in_report(session, view);
    return status;
}

/* The screenshots come first, so that the status has what they raise. */
static void take_last_look(struct ending *ending)
{
    struct session *session = ending->session;
    if (session->golden.path && ending->outcome == EXIT_PASSED)
        ending->outcome = session_check_golden(session, NULL, &session->golden);
    /* A refused write is reported once more; a lost connection is reported for ever. */
    if (ending->outcome != EXIT_PASSED && vtft_sync(session->d) != VTFT_OK &&
        vtft_sync(session->d) != VTFT_OK)
        return;

    int outcome = session->paths.png ? save_screen(session) : EXIT_PASSED;
    if (outcome != EXIT_DAEMON) {
        outcome = graver(outcome, save_film(session));
        int status = stop_observing(session);
        status = status ? status : vtft_get_status(session->d, &ending->status);
        outcome = graver(outcome, connection_check(session->d, status));
    }
    ending->outcome = graver(ending->outcome, outcome);
}

static void judge(struct ending *ending)
{
    const struct session *session = ending->session;
    const struct verdict *verdict = &session->verdict;
    FILE *out = session_needs_stdout(session) ? stderr : stdout;
    if (session->prints_status) {
        status_text_print_brief(ending->status, verdict, out);
        fflush(out);
    }
    if (!session->prints_status || (out == stdout && !(is_terminal(stdout) && is_terminal(stderr))))
        verdict_print_findings(verdict, ending->status);
    verdict_print_remarks(verdict, ending->status);
    if (!verdict_passes(verdict, ending->status))
        ending->outcome = graver(ending->outcome, EXIT_FAILED);
}

static bool write_junit(const struct ending *ending, FILE *out)
{
    static const char *const breakdowns[] = {
        [EXIT_USAGE] = "bad usage, unreadable input or an unwritten result; see the log",
        [EXIT_DAEMON] = "no daemon answered, or it refused; see the log"};
    const struct session *session = ending->session;
    junit_write(&(struct junit_suite){session->title, &session->verdict, ending->status,
                                      breakdowns[ending->outcome],
                                      (double)(monotonic_ns() - session->started_ns) / 1e9},
                out);
    return true;
}

static bool write_report(const struct ending *ending, FILE *out)
{
    const struct session *session = ending->session;
    for (size_t i = 0; ending->status && i < ending->status->finding_count; i++)
        if (verdict_waives(&session->verdict, ending->status->findings[i]->id))
            report_waive(session->report, ending->status->findings[i]->id);
    return report_write_html(session->report,
                             &(struct report_ending){.status = ending->status,
                                                     .passed = ending->outcome == EXIT_PASSED,
                                                     .strict = session->common.strict},
                             out);
}

static bool write_plot(const struct ending *ending, FILE *out)
{
    return report_write_plot(ending->session->report, ending->status, out);
}

static bool write_csv(const struct ending *ending, FILE *out)
{
    return report_write_csv(ending->session->report, ending->status, out);
}

/* `write` returns false if memory ran out. */
static void write_result(struct ending *ending, const char *path,
                         bool (*write)(const struct ending *ending, FILE *out))
{
    struct output output;
    if (!path)
        return;
    bool is_open = output_open(&output, path);
    if (is_open && !write(ending, output.draft.stream)) {
        message_error("cannot write %s: out of memory", path);
        draft_abandon(&output.draft);
    } else if (is_open && output_commit(&output)) {
        return;
    }
    ending->outcome = graver(ending->outcome, EXIT_USAGE);
}

/* Those that give a verdict come last, so that it covers the writing of the others. */
static void write_files(struct ending *ending)
{
    struct session *session = ending->session;
    if (!recorder_close(session->recorder, ending->status != NULL))
        ending->outcome = graver(ending->outcome, EXIT_USAGE);
    if (session->has_begun) {
        write_result(ending, session->paths.csv, write_csv);
        write_result(ending, session->paths.plot, write_plot);
        write_result(ending, session->paths.report, write_report);
    }
    /* Even a run that never began leaves its JUnit file, lest an older one be taken for its own. */
    if (session->has_begun || (session->paths.junit && !output_obstacle(session->paths.junit)))
        write_result(ending, session->paths.junit, write_junit);
}

static cJSON *make_json(const struct ending *ending)
{
    const struct session *session = ending->session;
    vtft_status status = *ending->status;
    if (session->reads) {
        status.reads = session->reads->items;
        status.read_count = session->reads->count;
    }
    return verdict_json(&session->verdict, &status, ending->outcome == EXIT_PASSED);
}

/* False if the private daemon ended badly. */
static bool let_go(struct session *session)
{
    /* A daemon that no longer answers would not notice the connection's end either. */
    if (vtft_close(session->d) == VTFT_ERROR_TIMEOUT && session->daemon.pid > 0)
        kill(session->daemon.pid, SIGKILL);
    if (session->report)
        report_destroy(session->report);
    verdict_finish(&session->verdict);
    free(session->title);
    bool ended_well = private_daemon_reap(&session->daemon);
    private_folder_remove(&session->folder);
    return ended_well;
}

int session_end(struct session *session, int outcome)
{
    struct ending ending = {session, NULL, outcome};
    if (session->has_begun)
        take_last_look(&ending);
    vtft_status status;
    if (ending.status) {
        status = *ending.status;
        verdict_add_own_findings(&session->verdict, &status);
        ending.status = &status;
        judge(&ending);
    }
    write_files(&ending);

    cJSON *json = session->common.json && ending.status ? make_json(&ending) : NULL;
    if (!let_go(session)) {
        ending.outcome = EXIT_DAEMON;
        if (json)
            cJSON_ReplaceItemInObject(json, "passed", cJSON_CreateFalse());
    }
    return json ? graver(ending.outcome, print_json(json)) : ending.outcome;
}
