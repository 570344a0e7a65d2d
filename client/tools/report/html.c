/* The report as a page. It has no script, since CI servers often block them. */
#include <inttypes.h>

#include "markup.h"
#include "record.h"
#include "sections.h"

enum { CHART_WIDTH = 1160, TOP_SCREEN_PX = 320 };

static void put_left_out(FILE *out, uint64_t count, const char *what)
{
    if (count)
        markup(out, "<p class='note'>%" PRIu64 " more %s%s left out.</p>\n", count, what,
               plural(count));
}

/* ---- The verdict ---- */

static void put_count(FILE *out, const char *class, uint64_t count, const char *noun,
                      const char *suffix)
{
    if (count)
        markup(out, "<li class='%s'>%" PRIu64 " %s%s%s</li>", class, count, noun, plural(count),
               suffix);
}

static void put_tally(FILE *out, const struct report *report, const struct report_ending *ending,
                      const struct scene *scene)
{
    uint64_t errors = 0, warnings = 0, waived = 0;
    for (size_t i = 0; scene->status && i < scene->status->finding_count; i++) {
        const vtft_finding *finding = scene->status->findings[i];
        if (scene_waives(scene, finding))
            waived++;
        else if (finding->is_error)
            errors++;
        else
            warnings++;
    }
    markup(out, "<ul class='tally'>");
    if (!scene->status)
        markup(out, "<li class='error'>The daemon was lost before the end</li>");
    put_count(out, "error", report->failed.total, "check", " failed");
    put_count(out, "error", errors, "error", "");
    put_count(out, "warning", warnings, "warning", ending->strict ? " under --strict" : "");
    put_count(out, "waived", waived, "finding", " waived");
    put_count(out, "passed", report->passed.total, "check", " passed");
    markup(out, "</ul>");
}

static void put_top(FILE *out, const struct report *report, const struct report_ending *ending,
                    const struct scene *scene)
{
    const char *verdict = ending->passed ? "Passed" : "Failed";
    markup(out,
           "<!doctype html>\n<html lang='en'><head><meta charset='utf-8'>\n"
           "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
           "<meta http-equiv='Content-Security-Policy' "
           "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
           "<title>%s: %s</title>\n<style>\n",
           verdict, report->title);
    fputs(page_style, out);
    markup(out,
           "</style></head>\n<body><header class='top'><div><span class='brand'>vtft</span>"
           "<code class='subject'>%s</code></div></header>\n"
           "<main class='stack'><section class='verdict %s'>",
           report->title, ending->passed ? "passed" : "error");
    picture_write_bare(out, &report->screens[VTFT_VIEW_PANEL], "The final screen", TOP_SCREEN_PX);
    markup(out, "<div class='stack'><div class='outcome'><h1>%s</h1>", verdict);
    put_tally(out, report, ending, scene);
    markup(out, "</div>");
    if (scene->status)
        section_facts(out, scene);
    markup(out, "</div></section>\n");
}

/* ---- Checks ---- */

static void put_failed_check(FILE *out, const struct report *report, const struct check *check)
{
    markup(out, "<article class='entry error'><header><span class='badge'>failed</span><h3>%s</h3>",
           check->name);
    section_put_place(out, check->file, check->line);
    markup(out, "</header><p>%s</p>\n", check->message);
    mismatch_write(out, &check->mismatch);
    if (check->pictures_left_out)
        markup(out, "<p class='note'>Its pictures were left out, to keep this file small.</p>");
    sources_write_excerpt(out, &report->sources, check->file, check->line);
    markup(out, "</article>\n");
}

static void put_failed_checks(FILE *out, const struct report *report)
{
    const struct check_list *list = &report->failed;
    if (list->total == 0)
        return;
    section_open(out, "Failed checks", "");
    for (size_t i = 0; i < list->count; i++)
        put_failed_check(out, report, &list->kept[i]);
    put_left_out(out, list->total - list->count, "failed check");
    markup(out, "</section>\n");
}

static void put_passed_checks(FILE *out, const struct check_list *list)
{
    if (list->total == 0)
        return;
    section_open(out, "Passed checks", "");
    markup(out, "<div class='scroll tall'><table>\n");
    for (const struct check *check = list->kept; check < list->kept + list->count; check++) {
        markup(out, "<tr><td class='tick'><code>%s</code></td><td class='right'>", check->name);
        section_put_place(out, check->file, check->line);
        markup(out, "</td></tr>\n");
    }
    markup(out, "</table></div>");
    put_left_out(out, list->total - list->count, "passed check");
    markup(out, "</section>\n");
}

/* ---- Pictures ---- */

static void put_screens(FILE *out, const struct report *report)
{
    static const char *const captions[SCREEN_COUNT] = {
        [VTFT_VIEW_PANEL] = "Panel", [VTFT_VIEW_ANALOG] = "Analog", [VTFT_VIEW_RAM] = "RAM"};
    bool any = false;
    for (size_t view = 0; view < SCREEN_COUNT; view++)
        any |= report->screens[view].png != NULL;
    if (!any)
        return;
    section_open(out, "Screen", "At the end of the run");
    markup(out, "<div class='figures'>\n");
    for (size_t view = 0; view < SCREEN_COUNT; view++)
        picture_write(out, &report->screens[view], captions[view], NULL);
    markup(out, "</div></section>\n");
}

static void put_screenshots(FILE *out, const struct report *report)
{
    if (report->screenshot_total == 0)
        return;
    section_open(out, "Screenshots", "In the order taken");
    markup(out, "<div class='figures'>\n");
    for (size_t i = 0; i < report->screenshot_count; i++)
        picture_write(out, &report->screenshots[i].picture, report->screenshots[i].caption, NULL);
    markup(out, "</div>");
    put_left_out(out, report->screenshot_total - report->screenshot_count, "screenshot");
    markup(out, "</section>\n");
}

/* What went wrong comes first. */
void html_write(FILE *out, const struct report *report, const struct report_ending *ending)
{
    const struct scene scene = {.status = ending->status,
                                .trace = &report->trace,
                                .chart_width = CHART_WIDTH,
                                .sources = &report->sources,
                                .waived_ids = report->waived_ids,
                                .waived_count = report->waived_count};
    put_top(out, report, ending, &scene);
    put_failed_checks(out, report);
    if (scene.status) {
        section_findings(out, &scene);
        section_blank_reasons(out, &scene);
    }
    if (report->film.count > 0 && report->trace.count > 0 && scene.status)
        film_write(out, &report->film, &scene);
    else
        section_rails_chart(out, &scene);
    section_causes(out, &scene);
    put_screens(out, report);
    if (scene.status) {
        markup(out, "<div class='pair'>\n");
        section_rails_now(out, &scene);
        section_gamma(out, &scene);
        section_measures(out, &scene);
        section_wiring(out, &scene);
        markup(out, "</div>\n");
        section_registers(out, &scene);
    }
    put_screenshots(out, report);
    put_passed_checks(out, &report->passed);
    markup(out, "</main><footer>vtft %s</footer></body></html>\n", VTFT_RELEASE);
}
