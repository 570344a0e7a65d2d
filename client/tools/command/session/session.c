#include "session.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "quantity.h"

enum { DRAIN_TIMEOUT_MS = 30000 };

const struct flag session_output_flags[] = {
    {"png", "FILE", "save the final screen", take_text, offsetof(struct session, paths.png), 0},
    {"film", "FILE", "save each picture that was shown, as an animated PNG", take_text,
     offsetof(struct session, paths.film), 0},
    {"status", NULL, "print the final rails and findings", take_switch,
     offsetof(struct session, prints_status), 0},
    {"junit", "FILE", "write JUnit XML, a case for each check", take_text,
     offsetof(struct session, paths.junit), 0},
    {"report", "FILE", "write a self-contained HTML report", take_text,
     offsetof(struct session, paths.report), 0},
    {"plot", "FILE", "write the rails over time as an SVG chart", take_text,
     offsetof(struct session, paths.plot), 0},
    {"csv", "FILE", "write that chart's samples", take_text, offsetof(struct session, paths.csv),
     0},
    {"record", "FILE", "write the display's traffic as a script", take_text,
     offsetof(struct session, paths.record), 0},
    {0},
};

const struct flag session_expect_flags[] = {
    {"expect", "GOLDEN", "compare the final screen with this PNG", take_text,
     offsetof(struct session, golden.path), 0},
    {0},
};

static char *join_words(char **words)
{
    struct array text = {0};
    for (; *words; words++) {
        const char *word = strcmp(*words, "-") == 0 ? STDIN_NAME : *words;
        memcpy(array_grow(&text, strlen(word), 1), word, strlen(word));
        ARRAY_ADD(&text, char) = words[1] ? ' ' : '\0';
    }
    return text.items;
}

enum { RESULT_PATH_COUNT = 7 };

static void list_paths(const struct session *session, const char *paths[RESULT_PATH_COUNT])
{
    const char *all[] = {session->paths.png,  session->paths.junit, session->paths.report,
                         session->paths.plot, session->paths.csv,   session->paths.record,
                         session->paths.film};
    memcpy(paths, all, sizeof all);
}

static unsigned results_on_stdout(const struct session *session)
{
    const char *paths[RESULT_PATH_COUNT];
    list_paths(session, paths);
    unsigned count = session->common.json;
    for (size_t i = 0; i < RESULT_PATH_COUNT; i++)
        count += paths[i] && names_standard_output(paths[i]);
    return count;
}

bool session_needs_stdout(const struct session *session)
{
    return results_on_stdout(session) > 0;
}

bool session_spares_input(struct session *session, const char *input)
{
    const char *paths[RESULT_PATH_COUNT];
    list_paths(session, paths);
    for (size_t i = 0; i < RESULT_PATH_COUNT; i++) {
        if (paths[i] && !output_spares_input(paths[i], input)) {
            /* That one is written even by a run that never began. */
            session->paths.junit = NULL;
            return false;
        }
    }
    return true;
}

int session_init(struct session *session, char **words)
{
    session->title = join_words(words);
    session->started_ns = monotonic_ns();
    session->verdict.common = &session->common;
    session->golden.options.view = session->common.view;
    if (session->paths.report || session->paths.plot || session->paths.csv)
        session->report = must(report_create(session->title));

    if (session->golden.path && !session_spares_input(session, session->golden.path))
        return EXIT_USAGE;
    if (results_on_stdout(session) > 1) {
        message_error("only one result can go to standard output");
        return EXIT_USAGE;
    }
    const char *paths[RESULT_PATH_COUNT];
    list_paths(session, paths);
    for (size_t i = 0; i < RESULT_PATH_COUNT; i++)
        if (paths[i] && !output_is_possible(paths[i]))
            return EXIT_USAGE;
    return EXIT_PASSED;
}

bool session_needs_private_daemon(const struct session *session)
{
    const struct connection *connection = &session->common.connection;
    return !connection_address(connection) && !connection_display(connection);
}

int session_connect(struct session *session)
{
    const struct connection *connection = &session->common.connection;
    if (!session_needs_private_daemon(session))
        return connection_open(connection, &session->d);

    /* Whoever started us may have left it ignored, and then no child could be waited for. */
    signal(SIGCHLD, SIG_DFL);
    int outcome = connection_prepare(connection, &session->d);
    if (outcome)
        return outcome;
    if (!private_daemon_start(&session->daemon, session->folder.path))
        return EXIT_DAEMON;
    int status = vtft_set(session->d, VTFT_SET_ADDRESS, session->daemon.own_address);
    return connection_check(session->d, status ? status : vtft_connect(session->d));
}

int session_attach(struct session *session, const struct board_line *board)
{
    vtft *d = session->d;
    int status = vtft_attach(d, connection_display(&session->common.connection), board->spec);
    if (status == VTFT_OK)
        status = vtft_get_attachment(d, &session->attachment);
    bool is_boards_fault = status == VTFT_ERROR_INVALID || status == VTFT_ERROR_CONFLICT;
    if (is_boards_fault)
        return connection_check_at(d, status, board->file, board->line);
    if (status == VTFT_OK && session->common.view == VTFT_VIEW_RAM &&
        !session->attachment->board->has_registers) {
        message_error("board %s has no ram view", session->attachment->board->name);
        return EXIT_USAGE;
    }
    return connection_check(d, status);
}

int session_begin(struct session *session)
{
    int outcome = EXIT_PASSED;
    if (session->paths.record)
        outcome = recorder_open(&session->recorder, session->paths.record, session->d);
    unsigned events =
        (session->report ? VTFT_EVENT_RAILS : 0) | (session->recorder ? VTFT_EVENT_TRAFFIC : 0);
    if (session->paths.film || session->paths.report)
        events |= VTFT_EVENT_FILM;
    if (!outcome && events)
        outcome = connection_check(session->d,
                                   vtft_subscribe(session->d, events, session->common.view, 0));
    session->has_begun = outcome == EXIT_PASSED;
    return outcome;
}

bool session_is_observing(const struct session *session)
{
    return session->report || session->recorder;
}

static int take_event(struct session *session, int timeout_ms, const vtft_event **event)
{
    int status = vtft_next_event(session->d, timeout_ms, event);
    unsigned type = status == VTFT_OK && *event ? (*event)->type : 0;
    if (type == VTFT_EVENT_RAILS && session->report)
        report_add_rails(session->report, *event);
    if (type == VTFT_EVENT_TRAFFIC && session->recorder)
        recorder_add(session->recorder, *event);
    session->is_gone |= type == VTFT_EVENT_GONE;
    return status;
}

int session_take_event(struct session *session, const vtft_event **event)
{
    return take_event(session, 0, event);
}

int session_drain(struct session *session)
{
    if (!session->recorder)
        return VTFT_OK;
    int status = recorder_send_mark(session->d);
    for (const vtft_event *event; status == VTFT_OK && !session->is_gone;) {
        status = take_event(session, DRAIN_TIMEOUT_MS, &event);
        if (!event || recorder_is_mark(event))
            break;
    }
    return status;
}

int session_catch_up(struct session *session)
{
    int status = vtft_sync(session->d);
    for (const vtft_event *event; status == VTFT_OK && session_is_observing(session);)
        if ((status = take_event(session, 0, &event)) == VTFT_OK && !event)
            break;
    return status;
}

static void add_check(struct session *session, const struct step *place, struct report_check check)
{
    check.file = place ? place->file : NULL;
    check.line = place ? place->line : 0;
    check.passed = !check.message;
    struct check *added =
        verdict_add_check(&session->verdict, check.name, check.file, check.line, check.message);
    for (size_t i = 0; check.golden && i < check.golden->cause_count; i++)
        ARRAY_ADD(&added->causes, const char *) = check.golden->causes[i];
    if (session->report)
        report_add_check(session->report, &check);
}

void session_check(struct session *session, const struct step *place, const char *name,
                   const char *failure)
{
    add_check(session, place, (struct report_check){.name = name, .message = failure});
}

static int check_golden(struct session *session, const struct step *place, const char *verb,
                        const struct golden *golden, const char *failure)
{
    vtft_expect_result *result;
    int status = golden_compare(session->d, golden, &result);
    const char *file = place ? place->file : NULL;
    uint32_t line = place ? place->line : 0;

    int outcome = EXIT_PASSED;
    if (result->outcome == VTFT_EXPECT_ERROR) {
        message_at(file, line, SEVERITY_ERROR, "%s", result->message);
        outcome = exit_status_for(status);
    } else {
        char name[PATH_MAX + 16], message[2 * PATH_MAX];
        snprintf(name, sizeof name, "%s %s", verb, golden->path);
        snprintf(message, sizeof message, "%s%s%s", failure ? failure : "", failure ? "; " : "",
                 status == VTFT_OK ? "no refresh has shown the screen as it is now"
                                   : result->message);
        add_check(session, place,
                  (struct report_check){.name = name,
                                        .message = status == VTFT_OK && !failure ? NULL : message,
                                        .golden = result});
        note_if_blank(session->d, golden->options.view, file, line, &session->noted_blank);
    }
    if (result->outcome == VTFT_EXPECT_UPDATED)
        message_at(file, line, SEVERITY_NOTE, "%s", result->message);
    vtft_expect_free(result);
    return outcome;
}

int session_check_golden(struct session *session, const struct step *place,
                         const struct golden *golden)
{
    return check_golden(session, place, "expect screen", golden, NULL);
}

int session_check_until(struct session *session, const struct golden *golden, const char *failure)
{
    return check_golden(session, NULL, "until", golden, failure);
}
