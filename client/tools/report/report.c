#include <stdlib.h>
#include <string.h>

#include "chart_rails.h"
#include "record.h"

enum {
    MAX_SAMPLES = 1 << 17,
    MAX_MISMATCH_BYTES = 16 << 20,
    MAX_SCREENSHOT_BYTES = 8 << 20,
    MAX_TEXT_BYTES = 2000,
};

static void note_success(struct report *report, bool success)
{
    report->out_of_memory |= !success;
}

static char *copy_text(struct report *report, const char *text)
{
    char *copy = strndup(text ? text : "", MAX_TEXT_BYTES);
    note_success(report, copy != NULL);
    return copy;
}

struct report *report_create(const char *title)
{
    struct report *report = calloc(1, sizeof *report);
    if (!report)
        return NULL;
    report->title = copy_text(report, title);
    report->trace = (struct trace){.limit = MAX_SAMPLES, .keep_first = MAX_SAMPLES / 2};
    return report;
}

static void finish_checks(struct check_list *list)
{
    for (struct check *check = list->kept; check < list->kept + list->count; check++) {
        free(check->name);
        free(check->file);
        free(check->message);
        mismatch_finish(&check->mismatch);
    }
}

void report_destroy(struct report *report)
{
    if (!report)
        return;
    trace_clear(&report->trace);
    film_finish(&report->film);
    sources_finish(&report->sources);
    finish_checks(&report->failed);
    finish_checks(&report->passed);
    for (size_t i = 0; i < SCREEN_COUNT; i++)
        picture_finish(&report->screens[i]);
    for (size_t i = 0; i < report->screenshot_count; i++) {
        free(report->screenshots[i].caption);
        picture_finish(&report->screenshots[i].picture);
    }
    for (size_t i = 0; i < report->waived_count; i++)
        free(report->waived_ids[i]);
    free(report->waived_ids);
    free(report->title);
    free(report);
}

/* ---- Collecting ---- */

void report_add_rails(struct report *report, const vtft_event *event)
{
    note_success(report, trace_add(&report->trace, event->telemetry, event->missed));
}

static bool fits_budget(size_t *spent, size_t size, size_t budget)
{
    if (size > budget - *spent)
        return false;
    *spent += size;
    return true;
}

static void keep_mismatch(struct report *report, struct check *check,
                          const vtft_expect_result *golden)
{
    size_t size = golden->expected.size + golden->actual.size + golden->diff.size;
    if (fits_budget(&report->mismatch_bytes, size, MAX_MISMATCH_BYTES))
        note_success(report, mismatch_keep(&check->mismatch, golden));
    else
        check->pictures_left_out = true;
}

void report_add_check(struct report *report, const struct report_check *check)
{
    const vtft_expect_result *golden = check->golden;
    if (golden && check->passed)
        report_add_screenshot(report, *golden->expected.path ? golden->expected.path : check->name,
                              golden->actual.png, golden->actual.size);

    struct check_list *list = check->passed ? &report->passed : &report->failed;
    list->total++;
    if (list->count == MAX_CHECKS)
        return;
    struct check *kept = &list->kept[list->count++];
    *kept = (struct check){.name = copy_text(report, check->name),
                           .file = copy_text(report, check->file),
                           .message = copy_text(report, check->message),
                           .line = check->line};
    if (golden && !check->passed)
        keep_mismatch(report, kept, golden);
}

void report_set_screen(struct report *report, vtft_view view, const uint8_t *png, size_t size)
{
    note_success(report, picture_keep(&report->screens[view], png, size));
}

void report_set_film(struct report *report, const vtft_film *film)
{
    note_success(report, film_keep(&report->film, film));
}

void report_add_screenshot(struct report *report, const char *caption, const uint8_t *png,
                           size_t size)
{
    report->screenshot_total++;
    if (report->screenshot_count == MAX_SCREENSHOTS ||
        !fits_budget(&report->screenshot_bytes, size, MAX_SCREENSHOT_BYTES))
        return;
    struct screenshot *screenshot = &report->screenshots[report->screenshot_count++];
    screenshot->caption = copy_text(report, caption);
    note_success(report, picture_keep(&screenshot->picture, png, size));
}

void report_add_source(struct report *report, const char *file, const void *bytes, size_t size)
{
    note_success(report, sources_vouch(&report->sources, file, bytes, size));
}

void report_waive(struct report *report, const char *id)
{
    for (size_t i = 0; i < report->waived_count; i++)
        if (report->waived_ids[i] && strcmp(report->waived_ids[i], id) == 0)
            return;
    char **grown = reallocarray(report->waived_ids, report->waived_count + 1, sizeof *grown);
    note_success(report, grown != NULL);
    if (!grown)
        return;
    report->waived_ids = grown;
    grown[report->waived_count++] = copy_text(report, id);
}

/* ---- Writing ---- */

/* False if the report is not whole. */
static bool close_trace(struct report *report, const vtft_status *status)
{
    if (status)
        note_success(report, trace_extend(&report->trace, status->telemetry));
    return !report->out_of_memory;
}

static bool read_sources(struct report *report, const vtft_status *status)
{
    struct sources *sources = &report->sources;
    for (size_t i = 0; status && i < status->finding_count; i++)
        if (!sources_want(sources, status->findings[i]->file, status->findings[i]->line))
            return false;
    for (size_t i = 0; i < report->failed.count; i++)
        if (!sources_want(sources, report->failed.kept[i].file, report->failed.kept[i].line))
            return false;
    sources_read(sources);
    return true;
}

bool report_write_html(struct report *report, const struct report_ending *ending, FILE *out)
{
    if (!close_trace(report, ending->status) || !read_sources(report, ending->status))
        return false;
    html_write(out, report, ending);
    return true;
}

bool report_write_plot(struct report *report, const vtft_status *status, FILE *out)
{
    if (!close_trace(report, status))
        return false;
    chart_rails_file(out, &report->trace, report->title);
    return true;
}

bool report_write_csv(struct report *report, const vtft_status *status, FILE *out)
{
    if (!close_trace(report, status))
        return false;
    trace_write_csv(&report->trace, out);
    return true;
}
