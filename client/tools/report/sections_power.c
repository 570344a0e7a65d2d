#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "chart_rails.h"
#include "markup.h"
#include "quantity.h"
#include "sections.h"

static void put_rail_name(FILE *out, size_t rail, const char *name)
{
    markup(out,
           "<svg class='swatch' viewBox='0 0 2 2'><circle cx='1' cy='1' r='1' fill='%s'/></svg>%s",
           chart_color(rail), name);
}

/* ---- Over time ---- */

void section_put_missed_samples(FILE *out, const struct trace *trace)
{
    uint64_t missed = trace_missed(trace);
    if (missed)
        markup(out, "<p class='note'>%" PRIu64 " sample%s left out.</p>", missed, plural(missed));
}

void section_rails_chart(FILE *out, const struct scene *scene)
{
    const struct trace *trace = scene->trace;
    if (trace->count == 0 || trace->rail_count == 0)
        return;
    section_open(out, "Rails", "In the display's time");
    markup(out, "<div class='scroll'>");
    chart_rails(out, trace, scene->chart_width);
    markup(out, "</div>");
    section_put_missed_samples(out, trace);
    markup(out, "</section>\n");
}

static void put_moved_targets(FILE *out, const struct trace *trace, const struct sample *sample)
{
    if (sample == trace->samples || sample->missed)
        return;
    for (size_t rail = 0; rail < trace->rail_count; rail++) {
        if (!sample_moves_rail(sample, rail))
            continue;
        markup(out, "<span class='move' title='from %.3f V'>", sample[-1].target[rail]);
        put_rail_name(out, rail, trace->rail_names[rail]);
        markup(out, " <b>%.2f V</b></span> ", sample->target[rail]);
    }
}

static void put_cause(FILE *out, const struct trace *trace, const struct sample *sample,
                      size_t number)
{
    char time[DURATION_TEXT_SIZE];
    markup(out,
           "<tr><td><span class='number'>%zu</span></td><td class='figure'>%s</td>"
           "<td><code>%s</code></td><td>",
           number, format_duration(sample->time_ns, time), sample->cause->text);
    put_moved_targets(out, trace, sample);
    markup(out, "</td><td class='right'>");
    section_put_place(out, sample->cause->file, sample->cause->line);
    markup(out, "</td></tr>\n");
}

void section_causes(FILE *out, const struct scene *scene)
{
    const struct trace *trace = scene->trace;
    size_t count = trace_move_count(trace), number = 0;
    if (count == 0)
        return;
    section_open(out, "What moved the rails", "");
    markup(out, "<div class='scroll tall'><table><tr><th>No.</th><th class='figure'>Time</th>"
                "<th>Write</th><th>New targets</th><th class='right'>From</th></tr>\n");
    for (size_t i = 0; i < trace->count && number < CHART_MAX_CAUSES; i++)
        if (trace->samples[i].is_move)
            put_cause(out, trace, &trace->samples[i], ++number);
    markup(out, "</table></div>");
    if (number < count)
        markup(out, "<p class='note'>%zu more left out; <code>--csv</code> lists them.</p>",
               count - number);
    markup(out, "</section>\n");
}

/* ---- At present ---- */

/* The operating range is the middle half of the gauge. */
static void put_range(FILE *out, const vtft_rail *rail)
{
    markup(out, "<td class='figure muted'>%.1f to %.1f</td><td>", rail->min, rail->max);
    if (rail->running) {
        double share = (rail->target - rail->min) / (rail->max - rail->min);
        markup(out,
               "<svg class='gauge %s' viewBox='0 0 72 10'><path d='M2 5h68'/>"
               "<path class='range' d='M18 5h36'/><circle cx='%.1f' cy='5' r='4'/></svg>",
               share < -1e-6 || share > 1 + 1e-6 ? "warning" : "passed",
               fmax(4, fmin(18 + 36 * share, 68)));
    }
}

static void put_rail(FILE *out, size_t index, const vtft_rail *rail)
{
    markup(out, "<tr><td class='rail'>");
    put_rail_name(out, index, rail->name);
    markup(out, "</td><td class='figure'><b>%.3f</b></td><td class='figure'>%.3f</td>", rail->volts,
           rail->target);
    if (rail->max > rail->min)
        put_range(out, rail);
    else
        markup(out, "<td></td><td>");
    markup(out, "%s</td></tr>\n", rail->running ? "" : "halted");
}

void section_rails_now(FILE *out, const struct scene *scene)
{
    const vtft_telemetry *telemetry = scene->status->telemetry;
    section_open(out, "Voltages", "");
    markup(out, "<div class='scroll'><table class='voltages'><tr><th>Rail</th>"
                "<th class='figure'>Volts</th><th class='figure'>Target</th>"
                "<th class='figure'>Range</th><th></th></tr>\n");
    for (size_t i = 0; i < telemetry->rail_count; i++)
        put_rail(out, i, telemetry->rails[i]);
    markup(out, "</table></div></section>\n");
}

void section_gamma(FILE *out, const struct scene *scene)
{
    const vtft_telemetry *telemetry = scene->status->telemetry;
    if (telemetry->gamma_count < 2)
        return;
    section_open(out, "Gamma", "Each grayscale level, once settled");
    chart_gamma(out, telemetry);
    markup(out, "</section>\n");
}

/* A measure's name ends in its unit. */
static void put_measure(FILE *out, const vtft_measure *measure)
{
    const char *underscore = strrchr(measure->name, '_'), *unit = underscore ? underscore + 1 : "";
    double value = measure->value;
    char time[DURATION_TEXT_SIZE];
    if (strcmp(unit, "ns") == 0 && value >= 0 && value < (double)INT64_MAX)
        markup(out, "%s", format_duration((uint64_t)llround(value), time));
    else if (strcmp(unit, "hz") == 0)
        markup(out, value < 1000 ? "%.2f Hz" : "%.2f kHz", value < 1000 ? value : value / 1000);
    else if (strcmp(unit, "volts") == 0)
        markup(out, "%.3f V", value);
    else
        markup(out, value == round(value) ? "%.0f" : "%.2f", value);
}

void section_measures(FILE *out, const struct scene *scene)
{
    const vtft_telemetry *telemetry = scene->status->telemetry;
    if (telemetry->measure_count == 0)
        return;
    section_open(out, "Measures", "");
    markup(out, "<dl class='pairs measures'>");
    for (size_t i = 0; i < telemetry->measure_count; i++) {
        markup(out, "<dt>%s</dt><dd>", telemetry->measures[i]->label);
        put_measure(out, telemetry->measures[i]);
        markup(out, "</dd>");
    }
    markup(out, "</dl></section>\n");
}
