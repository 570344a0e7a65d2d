/* The report has no script, so the slider is a row of radio buttons. Each holds its picture and its
 * cursor, and the style sheet shows those of the one that is pointed at, or else ticked. */
#include "film.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/param.h>

#include "chart_rails.h"
#include "markup.h"
#include "quantity.h"

enum { STAGE_PX = 352, CHART_PX = 800, MAX_LISTED_FINDINGS = 4 };

bool film_keep(struct film *film, const vtft_film *from)
{
    film_finish(film);
    *film = (struct film){.stills = calloc(from->picture_count + 1, sizeof *film->stills),
                          .left_out = from->left_out,
                          .step_ns = from->step_ns};
    bool is_whole = film->stills != NULL;
    for (; is_whole && film->count < from->picture_count; film->count++) {
        const vtft_still *sent = from->pictures[film->count];
        struct still *still = &film->stills[film->count];
        *still = (struct still){.time_ns = sent->time_ns, .duration_ns = sent->duration_ns};
        is_whole = picture_keep(&still->picture, sent->png, sent->size);
    }
    return is_whole;
}

void film_finish(struct film *film)
{
    for (size_t i = 0; i < film->count; i++)
        picture_finish(&film->stills[i].picture);
    free(film->stills);
    *film = (struct film){0};
}

/* ---- Findings ---- */

/* The last picture to have begun by that time. After a load, times can repeat. */
static size_t still_at(const struct film *film, uint64_t time_ns)
{
    size_t index = film->count - 1;
    while (index > 0 && film->stills[index].time_ns > time_ns)
        index--;
    return index;
}

/* Returns how many were raised while this picture stood, and lists the first few. */
static size_t findings_of(const struct film *film, size_t index, const struct scene *scene,
                          const vtft_finding *listed[MAX_LISTED_FINDINGS], const char **tone)
{
    size_t count = 0;
    *tone = "";
    for (size_t i = 0; i < scene->status->finding_count; i++) {
        const vtft_finding *finding = scene->status->findings[i];
        if (scene_waives(scene, finding) || still_at(film, finding->time_ns) != index)
            continue;
        if (count == 0 || finding->is_error)
            *tone = finding_tone(finding);
        if (count < MAX_LISTED_FINDINGS)
            listed[count] = finding;
        count++;
    }
    return count;
}

static void put_marks(FILE *out, const struct scene *scene, const struct chart_ruler *ruler)
{
    for (size_t i = 0; i < scene->status->finding_count; i++) {
        const vtft_finding *finding = scene->status->findings[i];
        char time[DURATION_TEXT_SIZE];
        if (!scene_waives(scene, finding))
            markup(out, "<i class='mark %s' style='left:%.2f%%' title='%s at %s'></i>\n",
                   finding_tone(finding), chart_ruler_percent(ruler, finding->time_ns), finding->id,
                   format_duration(finding->time_ns, time));
    }
}

/* ---- The slider ---- */

static void put_still(FILE *out, const struct film *film, size_t index)
{
    const struct still *still = &film->stills[index];
    char name[40], time[DURATION_TEXT_SIZE], duration[DURATION_TEXT_SIZE];
    snprintf(name, sizeof name, "Picture %zu", index + 1);
    markup(out, "<span class='still'>");
    picture_write_bare(out, &still->picture, name, STAGE_PX);
    markup(out, "</span><span class='caption'><b>%zu of %zu</b> from %s, for %s", index + 1,
           film->count, format_duration(still->time_ns, time),
           format_duration(still->duration_ns, duration));
}

static void put_stop(FILE *out, const struct film *film, size_t index, const struct scene *scene,
                     const struct chart_ruler *ruler)
{
    const vtft_finding *findings[MAX_LISTED_FINDINGS];
    const char *tone;
    size_t count = findings_of(film, index, scene, findings, &tone);
    markup(out, "<label class='stop %s'><input type='radio' name='film'%s>", tone,
           index + 1 == film->count ? " checked" : "");
    put_still(out, film, index);
    for (size_t i = 0; i < MIN(count, MAX_LISTED_FINDINGS); i++)
        markup(out, " <span class='badge %s'>%s</span>", finding_tone(findings[i]),
               findings[i]->id);
    if (count > MAX_LISTED_FINDINGS)
        markup(out, " and %zu more", count - MAX_LISTED_FINDINGS);

    const struct still *still = &film->stills[index];
    double left = chart_ruler_percent(ruler, still->time_ns);
    double right = chart_ruler_percent(ruler, still->time_ns + still->duration_ns);
    markup(out,
           "</span><span class='cursor'><i style='left:%.2f%%;width:%.2f%%'></i></span></label>\n",
           left, right - left);
}

static void put_thinning(FILE *out, const struct film *film)
{
    char step[DURATION_TEXT_SIZE];
    if (film->left_out)
        markup(out,
               "<p class='note'>The film was thinned to keep this file small: after its opening it "
               "has at most one picture in %s, which leaves out %" PRIu64 ".</p>",
               format_duration(film->step_ns, step), film->left_out);
}

void film_write(FILE *out, const struct film *film, const struct scene *scene)
{
    struct chart_ruler ruler;
    chart_ruler_fit(&ruler, scene->trace, CHART_PX);
    section_open(out, "Film and rails",
                 "In the display's time. Point along the slider; click to stay, then use the arrow "
                 "keys");
    markup(out, "<div class='scroll'><div class='film'><div class='ruled'>");
    chart_rails(out, scene->trace, CHART_PX);
    put_marks(out, scene, &ruler);
    markup(out, "</div><div class='slider' role='radiogroup' aria-label='The film'>\n");
    for (size_t i = 0; i < film->count; i++)
        put_stop(out, film, i, scene, &ruler);
    markup(out, "</div></div></div>");
    put_thinning(out, film);
    section_put_missed_samples(out, scene->trace);
    markup(out, "</section>\n");
}
