#include "event_text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "page.h"
#include "quantity.h"

static void start_line(struct page *page, const struct event_text *text, enum ink ink,
                       const char *kind)
{
    char time[DURATION_TEXT_SIZE];
    message_transient("");
    fflush(stderr);
    page_put(page, INK_FAINT, "%10s  ", format_duration(text->time_ns, time));
    page_put(page, ink, "%-8s ", kind);
    page_set_margin(page);
}

/* Returns whether a target has just moved, or the rails have just arrived. */
static bool note_rails(struct event_text *text, const vtft_telemetry *telemetry)
{
    bool settled = true;
    text->rails[0] = '\0';
    for (size_t i = 0; i < telemetry->rail_count; i++) {
        const vtft_rail *rail = telemetry->rails[i];
        size_t used = strlen(text->rails);
        if (rail->running || fabs(rail->volts) >= 0.05)
            snprintf(text->rails + used, RAILS_TEXT_SIZE - used, "%s%s=%.1f", used ? " " : "",
                     rail->name, rail->volts);
        settled &= fabs(rail->volts - rail->target) < 0.05;
    }
    if (!text->rails[0])
        snprintf(text->rails, RAILS_TEXT_SIZE, "all off");

    bool is_news = !text->has_rails || *telemetry->cause || (settled && !text->were_settled);
    text->has_rails = true;
    text->were_settled = settled;
    return is_news;
}

static void print_rails(struct page *page, const struct event_text *text, const char *cause)
{
    start_line(page, text, INK_PLAIN, "rails");
    page_fold(page, INK_PLAIN, "%s", text->rails);
    if (*cause)
        page_fold(page, INK_FAINT, "after %s", cause);
    page_end_line(page);
}

static void print_frame(struct page *page, const struct event_text *text, const vtft_event *event,
                        const char *file)
{
    start_line(page, text, INK_PLAIN, "frame");
    page_put(page, INK_PLAIN, "%" PRIu32 "x%" PRIu32, event->width, event->height);
    if (file)
        page_put(page, INK_PLAIN, " %s", file);
    if (event->missed)
        page_put(page, INK_FAINT, " (%" PRIu64 " missed)", event->missed);
    page_end_line(page);
}

static void print_finding(struct page *page, const struct event_text *text,
                          const vtft_finding *finding)
{
    start_line(page, text, finding->is_error ? INK_ERROR : INK_WARNING,
               finding->is_error ? "error" : "warning");
    if (*finding->file)
        page_put(page, INK_PLAIN, "%s:%" PRIu32 ":", finding->file, finding->line);
    page_fold(page, INK_PLAIN, "%s [%s]", finding->message, finding->id);
    page_end_line(page);
}

bool event_text_add(struct event_text *text, const vtft_event *event, const char *file, bool live)
{
    struct page page = page_on(stdout);
    text->time_ns = event->time_ns;
    if (event->type == VTFT_EVENT_FINDING) {
        *(event->finding->is_error ? &text->errors : &text->warnings) += 1;
        print_finding(&page, text, event->finding);
    } else if (event->type == VTFT_EVENT_FRAME) {
        text->frames++;
        if (!live)
            print_frame(&page, text, event, file);
    } else if (!note_rails(text, event->telemetry)) {
        return false;
    } else if (!live) {
        print_rails(&page, text, event->telemetry->cause);
    }
    fflush(stdout);
    return true;
}

void event_text_show_live(const struct event_text *text)
{
    char line[RAILS_TEXT_SIZE + 128], time[DURATION_TEXT_SIZE];
    snprintf(line, sizeof line, "%s | frame %" PRIu64 " | %" PRIu64 " err %" PRIu64 " warn | %s",
             format_duration(text->time_ns, time), text->frames, text->errors, text->warnings,
             text->rails);
    message_transient(line);
}
