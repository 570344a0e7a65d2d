#include "timeline.h"

#include <math.h>
#include <sys/param.h>

#include "markup.h"
#include "quantity.h"

static const double CUT_PX = 26, TICK_SPACING_PX = 100;

/* Longer than any wait of the datasheets' flows. */
#define QUIET_NS (500 * NS_PER_MS)
/* Each span shows this much of the quiet on either side. */
#define MARGIN_NS (20 * NS_PER_MS)

/* Cuts at every gap of more than `quiet_ns`. False if there are too many. */
static bool find_spans(struct timeline *timeline, const struct trace *trace, uint64_t quiet_ns)
{
    struct span *span = timeline->spans;
    span->from_ns = span->to_ns = trace->samples[0].time_ns;
    for (size_t i = 1; i < trace->count; i++) {
        uint64_t time_ns = trace->samples[i].time_ns;
        if (time_ns - span->to_ns > quiet_ns) {
            span->to_ns += MARGIN_NS;
            if (++span == timeline->spans + TIMELINE_MAX_SPANS)
                return false;
            span->from_ns = time_ns - MARGIN_NS;
        }
        span->to_ns = time_ns;
    }
    timeline->span_count = (size_t)(span - timeline->spans) + 1;
    return true;
}

void timeline_fit(struct timeline *timeline, const struct trace *trace, const struct plot *plot)
{
    for (uint64_t quiet_ns = QUIET_NS; !find_spans(timeline, trace, quiet_ns);)
        quiet_ns *= 2;
    if (timeline->spans[0].to_ns == timeline->spans[0].from_ns)
        timeline->spans[0].to_ns += NS_PER_MS;

    double shown_ns = 0;
    for (size_t i = 0; i < timeline->span_count; i++)
        shown_ns += (double)(timeline->spans[i].to_ns - timeline->spans[i].from_ns);
    double cuts_px = (double)(timeline->span_count - 1) * CUT_PX;
    timeline->px_per_ns = (plot->right - plot->left - cuts_px) / shown_ns;

    double left = plot->left;
    for (size_t i = 0; i < timeline->span_count; i++) {
        struct span *span = &timeline->spans[i];
        span->left = left;
        left += (double)(span->to_ns - span->from_ns) * timeline->px_per_ns + CUT_PX;
    }
}

double timeline_x(const struct timeline *timeline, uint64_t time_ns)
{
    const struct span *last = &timeline->spans[timeline->span_count - 1], *span = last;
    time_ns = MIN(MAX(time_ns, timeline->spans[0].from_ns), last->to_ns);
    while (time_ns < span->from_ns)
        span--;
    double x =
        span->left + (double)(MIN(time_ns, span->to_ns) - span->from_ns) * timeline->px_per_ns;
    if (time_ns > span->to_ns)
        x += CUT_PX * (double)(time_ns - span->to_ns) / (double)(span[1].from_ns - span->to_ns);
    return x;
}

/* With as many digits as tell one tick from the next. */
static int format_tick(char *text, size_t size, uint64_t time_ns, uint64_t step_ns)
{
    bool in_seconds = time_ns >= NS_PER_S || step_ns >= NS_PER_S;
    double unit_ns = (double)(in_seconds ? NS_PER_S : NS_PER_MS);
    int decimals = (int)MAX(0, ceil(log10(unit_ns / (double)step_ns) - 1e-9));
    return snprintf(text, size, "%.*f %s", decimals, (double)time_ns / unit_ns,
                    in_seconds ? "s" : "ms");
}

static void draw_ticks(FILE *out, const struct timeline *timeline, const struct plot *plot)
{
    uint64_t step_ns = (uint64_t)MAX(1, chart_round_step(TICK_SPACING_PX / timeline->px_per_ns));
    double taken_up_to = 0;
    for (size_t i = 0; i < timeline->span_count; i++) {
        const struct span *span = &timeline->spans[i];
        uint64_t first = span->from_ns / step_ns + (span->from_ns % step_ns != 0);
        for (uint64_t tick = first; tick <= span->to_ns / step_ns; tick++) {
            char text[40];
            double half_width =
                format_tick(text, sizeof text, tick * step_ns, step_ns) * CHART_LETTER_PX / 2.0;
            double x = timeline_x(timeline, tick * step_ns);
            if (x - half_width < taken_up_to)
                continue;
            chart_draw_tick(out, plot, x, text);
            taken_up_to = x + half_width + (double)CHART_LETTER_PX;
        }
    }
}

static void draw_cut(FILE *out, const struct span *before, const struct plot *plot)
{
    const struct span *after = before + 1;
    char length[DURATION_TEXT_SIZE];
    markup(out,
           "<rect x='%.1f' y='%.1f' width='%.0f' height='%.1f' fill='currentColor' opacity='.06'/>"
           "<text transform='translate(%.1f %.1f) rotate(-90)' opacity='.6' font-size='11'>"
           "%s not drawn</text>\n",
           after->left - CUT_PX, plot->top, CUT_PX, plot->bottom - plot->top,
           after->left - CUT_PX / 2.0 + 4, plot->bottom - 6,
           format_duration(after->from_ns - before->to_ns, length));
}

void timeline_draw(FILE *out, const struct timeline *timeline, const struct plot *plot)
{
    draw_ticks(out, timeline, plot);
    for (size_t i = 0; i + 1 < timeline->span_count; i++)
        draw_cut(out, &timeline->spans[i], plot);
}
