#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "commands.h"
#include "quantity.h"
#include "record/recorder.h"
#include "show/event_text.h"
#include "user_file.h"
#include "verdict.h"

/* Between looks at the signals and the clock, however busy the display is. */
enum { EVENTS_PER_TURN = 256 };

struct watch {
    /* From the command line. */
    struct common common;
    const char *frames_folder, *record_path;
    uint64_t count, timeout_ns, max_fps;

    vtft *d;
    struct recorder *recorder;
    struct event_text text;
    bool live;
    uint64_t counted, frames_saved;
    bool is_gone, has_seen_all;
};

static const char *take_fps(const char *text, void *member)
{
    const char *problem = take_count(text, member);
    return !problem && *(uint64_t *)member > 1000 ? "is more than 1000" : problem;
}

static const struct flag flags[] = {
    {"frames", "DIR", "save each frame there, as frame-000001.png and so on", take_text,
     offsetof(struct watch, frames_folder), 0},
    {"record", "FILE", "write the display's traffic as a script", take_text,
     offsetof(struct watch, record_path), 0},
    {"count", "N", "stop after N events; or N frames, with --frames and no --json", take_count,
     offsetof(struct watch, count), 0},
    {"timeout", "TIME", "stop after this long", take_time, offsetof(struct watch, timeout_ns), 0},
    {"max-fps", "N", "take at most N frames a second: 60", take_fps,
     offsetof(struct watch, max_fps), 0},
    {0},
};

static cJSON *json_event(const struct watch *watch, const vtft_event *event, const char *file)
{
    cJSON *json = cJSON_CreateObject();
    if (event->type == VTFT_EVENT_FINDING) {
        json_add_text(json, "type", "finding");
        json_add_finding(json, event->finding);
        if (verdict_waives(&(struct verdict){.common = &watch->common}, event->finding->id))
            cJSON_ReplaceItemInObject(json, "waived", cJSON_CreateTrue());
        return json;
    }
    if (event->type == VTFT_EVENT_RAILS) {
        json_add_text(json, "type", "rails");
        json_add_telemetry(json, event->telemetry);
        json_add_text(json, "cause", event->telemetry->cause);
        json_add_text(json, "file", event->telemetry->file);
        json_add_integer(json, "line", event->telemetry->line);
    } else {
        json_add_text(json, "type", "frame");
        json_add_integer(json, "time_ns", event->time_ns);
        json_add_text(json, "view", view_name(event->view));
        json_add_integer(json, "width", event->width);
        json_add_integer(json, "height", event->height);
        json_add_text(json, "file", file ? file : "");
    }
    json_add_integer(json, "missed", event->missed);
    return json;
}

static bool has_enough(const struct watch *watch)
{
    return watch->count > 0 && watch->counted >= watch->count;
}

static int show(struct watch *watch, const vtft_event *event)
{
    char path[PATH_MAX];
    const char *file = NULL;
    if (event->type == VTFT_EVENT_FRAME && watch->frames_folder) {
        snprintf(path, sizeof path, "%s/frame-%06" PRIu64 ".png", watch->frames_folder,
                 ++watch->frames_saved);
        file = path;
        if (!output_write_whole(file, event->data, event->size))
            return EXIT_USAGE;
    }
    if (watch->common.json) {
        watch->counted++;
        return print_json(json_event(watch, event, file));
    }
    const struct verdict verdict = {.common = &watch->common};
    if (event->type == VTFT_EVENT_FINDING && verdict_waives(&verdict, event->finding->id))
        return EXIT_PASSED;
    bool is_news = event_text_add(&watch->text, event, file, watch->live);
    watch->counted += watch->frames_folder ? file != NULL : is_news;
    return ferror(stdout) ? EXIT_USAGE : EXIT_PASSED;
}

static int take_event(struct watch *watch, bool *taken)
{
    const vtft_event *event;
    int status = vtft_next_event(watch->d, 0, &event);
    *taken = status == VTFT_OK && event;
    if (!*taken)
        return connection_check(watch->d, status);
    if (event->type == VTFT_EVENT_GONE) {
        watch->is_gone = true;
        message_note("the display was destroyed");
    } else if (event->type == VTFT_EVENT_TRAFFIC) {
        recorder_add(watch->recorder, event);
    } else if (!has_enough(watch)) {
        return show(watch, event);
    }
    return EXIT_PASSED;
}

static int follow(struct watch *watch, int signals)
{
    uint64_t deadline_ns = watch->timeout_ns ? monotonic_ns() + watch->timeout_ns : UINT64_MAX;
    struct pollfd watched[] = {{signals, POLLIN, 0}, {-1, POLLIN, 0}};
    int outcome = connection_check(watch->d, vtft_descriptor(watch->d, &watched[1].fd));

    while (!outcome && !watched[0].revents && monotonic_ns() < deadline_ns) {
        bool taken = true;
        for (int i = 0; i < EVENTS_PER_TURN && taken && !outcome; i++)
            outcome = take_event(watch, &taken);
        if (outcome || watch->is_gone || has_enough(watch))
            break;
        if (watch->live)
            event_text_show_live(&watch->text);
        bool is_busy = taken || (watch->recorder && recorder_work(watch->recorder));
        poll(watched, COUNT_OF(watched), is_busy ? 0 : ms_until(deadline_ns));
    }
    return outcome;
}

/* What happened before we were told to stop still belongs in the output. */
static int take_the_rest(struct watch *watch)
{
    int status = vtft_subscribe(watch->d, 0, VTFT_VIEW_PANEL, 0), outcome = EXIT_PASSED;
    for (bool taken = true; taken && !outcome;)
        outcome = take_event(watch, &taken);
    return outcome || watch->is_gone ? outcome : connection_check(watch->d, status);
}

static int begin(struct watch *watch)
{
    const char *folder = watch->frames_folder;
    int outcome = common_join(&watch->common, &watch->d);
    if (!outcome && folder && !output_make_folder(folder))
        return EXIT_USAGE;
    if (!outcome && watch->record_path)
        outcome = recorder_open(&watch->recorder, watch->record_path, watch->d);
    if (outcome)
        return outcome;
    unsigned events = VTFT_EVENT_FRAME | VTFT_EVENT_RAILS | VTFT_EVENT_FINDING |
                      (watch->recorder ? VTFT_EVENT_TRAFFIC : 0);
    return connection_check(
        watch->d, vtft_subscribe(watch->d, events, watch->common.view, (unsigned)watch->max_fps));
}

static int watch_until_stopped(struct watch *watch)
{
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGINT);
    sigaddset(&stops, SIGTERM);
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* as by nohup */
        sigaddset(&stops, SIGHUP);
    int signals = signalfd(-1, &stops, SFD_CLOEXEC);
    if (signals >= 0)
        sigprocmask(SIG_BLOCK, &stops, NULL);

    int outcome = follow(watch, signals);
    /* A second signal ends us at once, should the daemon have stopped answering. */
    struct signalfd_siginfo info;
    while (poll(&(struct pollfd){signals, POLLIN, 0}, 1, 0) > 0 &&
           read(signals, &info, sizeof info) > 0)
        continue;
    sigprocmask(SIG_UNBLOCK, &stops, NULL);
    close(signals);

    if (!outcome && !watch->is_gone)
        outcome = take_the_rest(watch);
    watch->has_seen_all = !outcome;
    if (!outcome && !watch->is_gone)
        outcome = judge_if_strict(&watch->common, watch->d);
    return outcome;
}

int watch_main(int argc, char **argv)
{
    struct watch watch = {0};
    const struct usage usage = {
        "vtft watch", "",
        "Follows a display's frames, rails and findings until it is interrupted. On a terminal it\n"
        "keeps one line up to date; elsewhere, and with --json, it prints a line for each event.",
        .groups = {{"Options", flags, &watch}, COMMON_FLAG_GROUPS(&watch.common)}};
    flags_parse(&usage, argc, argv);
    if (watch.record_path && names_standard_output(watch.record_path))
        usage_error(&usage, "--record needs a file, since the events go to standard output");
    watch.live = !watch.common.json && is_terminal(stdout) && is_terminal(stderr);

    int outcome = begin(&watch);
    outcome = outcome ? outcome : watch_until_stopped(&watch);
    message_transient("");
    if (!recorder_close(watch.recorder, watch.has_seen_all))
        outcome = graver(outcome, EXIT_USAGE);
    vtft_close(watch.d);
    return outcome;
}
