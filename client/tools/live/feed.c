#include "feed.h"

#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "markup.h"
#include "quantity.h"
#include "sections.h"
#include "topic.h"

enum {
    /* Registers can change without an event, so the status is asked for on each tick. */
    TICK_MS = 200,
    TICKS_PER_ROUND = 5,
    DAEMON_TIMEOUT_MS = 5000,
    MAX_FPS = 30,
    MAX_SAMPLES = 8192,
    CHART_WIDTH = 900,
};

/* Each fills the element of live.html that has its id. */
static const struct {
    const char *id;
    void (*write)(FILE *out, const struct scene *scene);
} parts[] = {
    {"facts", section_facts},       {"blank", section_blank_reasons},
    {"findings", section_findings}, {"chart", section_rails_chart},
    {"causes", section_causes},     {"voltages", section_rails_now},
    {"gamma", section_gamma},       {"measures", section_measures},
    {"wiring", section_wiring},     {"registers", section_registers},
};

enum { PART_COUNT = sizeof parts / sizeof *parts };

struct feed {
    const struct daemon_access *access;
    _Atomic vtft_view chosen_view;
    vtft_view view; /* as last subscribed to */
    vtft *d;        /* NULL while the daemon is away */
    bool subscribed;
    uint64_t ticks, next_tick_ns;
    struct trace trace;
    struct topic state, views, displays, parts[PART_COUNT];
    char display[];
};

int daemon_connect(const struct daemon_access *access, vtft **d)
{
    int status = vtft_new(d);
    if (status == VTFT_OK && access->address)
        status = vtft_set(*d, VTFT_SET_ADDRESS, access->address);
    if (status == VTFT_OK && access->token)
        status = vtft_set(*d, VTFT_SET_TOKEN, access->token);
    if (status == VTFT_OK && access->ca)
        status = vtft_set(*d, VTFT_SET_CA, access->ca);
    if (status == VTFT_OK)
        status = vtft_set_timeout(*d, DAEMON_TIMEOUT_MS);
    return status == VTFT_OK ? vtft_connect(*d) : status;
}

struct feed *feed_create(const struct daemon_access *access, const char *display, vtft_view view)
{
    size_t name_size = strlen(display) + 1;
    struct feed *feed = malloc(sizeof *feed + name_size);
    if (!feed)
        return NULL;
    *feed = (struct feed){.access = access, .chosen_view = view, .trace.limit = MAX_SAMPLES};
    memcpy(feed->display, display, name_size);
    return feed;
}

void feed_destroy(struct feed *feed)
{
    vtft_close(feed->d);
    trace_clear(&feed->trace);
    topic_finish(&feed->state);
    topic_finish(&feed->views);
    topic_finish(&feed->displays);
    for (size_t i = 0; i < PART_COUNT; i++)
        topic_finish(&feed->parts[i]);
    free(feed);
}

void feed_choose_view(struct feed *feed, vtft_view view)
{
    feed->chosen_view = view;
}

/* ---- What is sent ---- */

static void send_state(struct feed *feed, const char *state, const char *why, FILE *out)
{
    FILE *text = topic_begin(&feed->state);
    if (!text)
        return;
    markup(text, "%s\n%s", state, why);
    topic_send(&feed->state, "state", out);
}

static void send_frame(const vtft_event *frame, FILE *out)
{
    fputs("event: frame\ndata: ", out);
    markup_png_url(out, frame->data, frame->size);
    fputs("\n\n", out);
}

static int send_views(struct feed *feed, FILE *out)
{
    const vtft_attachment *attachment;
    int status = vtft_get_attachment(feed->d, &attachment);
    FILE *text = status == VTFT_OK ? topic_begin(&feed->views) : NULL;
    if (!text)
        return status;
    fputs(attachment->board->has_registers ? "panel analog ram" : "panel analog", text);
    topic_send(&feed->views, "views", out);
    return VTFT_OK;
}

static int send_displays(struct feed *feed, FILE *out)
{
    const vtft_display *const *displays;
    size_t count;
    int status = vtft_list(feed->d, &displays, &count);
    FILE *text = status == VTFT_OK ? topic_begin(&feed->displays) : NULL;
    if (!text)
        return status;
    for (size_t i = 0; i < count; i++)
        markup(text, "<option value='%s'>%s (%s)</option>", displays[i]->name, displays[i]->name,
               displays[i]->board);
    topic_send(&feed->displays, "displays", out);
    return VTFT_OK;
}

static void send_parts(struct feed *feed, const vtft_status *status, FILE *out)
{
    const struct scene scene = {
        .status = status, .trace = &feed->trace, .chart_width = CHART_WIDTH};
    for (size_t i = 0; i < PART_COUNT; i++) {
        FILE *text = topic_begin(&feed->parts[i]);
        if (!text)
            return;
        fprintf(text, "%s\n", parts[i].id);
        parts[i].write(text, &scene);
        topic_send(&feed->parts[i], "part", out);
    }
}

/* ---- Listening to the daemon ---- */

static int take_event(struct feed *feed, const vtft_event *event, FILE *out)
{
    if (event->type == VTFT_EVENT_FRAME)
        send_frame(event, out);
    else if (event->type == VTFT_EVENT_GONE)
        feed->subscribed = false;
    else if (event->type == VTFT_EVENT_RAILS &&
             !trace_add(&feed->trace, event->telemetry, event->missed))
        return VTFT_ERROR_NO_MEMORY;
    return VTFT_OK;
}

static int wait_for_event(struct feed *feed, int timeout_ms, FILE *out)
{
    if (!feed->subscribed) {
        poll(NULL, 0, timeout_ms);
        return VTFT_OK;
    }
    const vtft_event *event;
    int status = vtft_next_event(feed->d, timeout_ms, &event);
    return status == VTFT_OK && event ? take_event(feed, event, out) : status;
}

/* A board may lack the view. The page chooses another when it hears that. */
static int subscribe(struct feed *feed)
{
    feed->view = feed->chosen_view;
    int status = vtft_subscribe(feed->d, VTFT_EVENT_FRAME | VTFT_EVENT_RAILS, feed->view, MAX_FPS);
    return status == VTFT_ERROR_INVALID
               ? vtft_subscribe(feed->d, VTFT_EVENT_RAILS, VTFT_VIEW_PANEL, 0)
               : status;
}

static int attach(struct feed *feed)
{
    /* An empty name would make a throw-away display. */
    int status = *feed->display ? vtft_attach(feed->d, feed->display, NULL) : VTFT_ERROR_NOT_FOUND;
    if (status == VTFT_OK)
        status = subscribe(feed);
    feed->subscribed = status == VTFT_OK;
    trace_clear(&feed->trace);
    return status;
}

static int refresh(struct feed *feed, FILE *out)
{
    const vtft_status *now;
    int status = vtft_get_status(feed->d, &now);
    if (status != VTFT_OK)
        return status;
    if (!trace_extend(&feed->trace, now->telemetry))
        return VTFT_ERROR_NO_MEMORY;
    send_parts(feed, now, out);
    send_state(feed, "live", "", out);
    return send_views(feed, out);
}

/* Once a round: mends what is broken, and writes, which is how a closed browser is noticed. */
static int keep_up(struct feed *feed, FILE *out)
{
    fputs(":\n\n", out);
    int status = feed->d ? vtft_sync(feed->d) : daemon_connect(feed->access, &feed->d);
    if (status == VTFT_OK)
        status = send_displays(feed, out);
    return status == VTFT_OK && !feed->subscribed ? attach(feed) : status;
}

static int tick(struct feed *feed, FILE *out)
{
    int status = feed->ticks++ % TICKS_PER_ROUND == 0 ? keep_up(feed, out) : VTFT_OK;
    if (status == VTFT_OK && feed->subscribed && feed->view != feed->chosen_view)
        status = subscribe(feed);
    if (status == VTFT_OK && feed->subscribed)
        status = refresh(feed, out);
    feed->next_tick_ns = monotonic_ns() + TICK_MS * NS_PER_MS;
    return status;
}

static void fall_back(struct feed *feed, int status, FILE *out)
{
    feed->subscribed = false;
    if (status == VTFT_ERROR_NOT_FOUND || status == VTFT_ERROR_INVALID) {
        send_state(feed, "absent", *feed->display ? vtft_error(feed->d) : "", out);
        return;
    }
    send_state(feed, "lost", vtft_error(feed->d), out);
    vtft_close(feed->d);
    feed->d = NULL;
}

void feed_step(struct feed *feed, FILE *out)
{
    uint64_t now_ns = monotonic_ns();
    int status =
        now_ns >= feed->next_tick_ns
            ? tick(feed, out)
            : wait_for_event(feed, (int)((feed->next_tick_ns - now_ns) / NS_PER_MS) + 1, out);
    if (status != VTFT_OK)
        fall_back(feed, status, out);
}
