#include "chart_rails.h"

#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

#include "markup.h"
#include "quantity.h"

enum { HEIGHT = 400, LABELS_PX = 156 };
static const double LABEL_SPACING_PX = 15, FLAG_SPACING_PX = 44, CAUSE_SPACING_PX = 8;

struct rails_chart {
    FILE *out;
    const struct trace *trace;
    struct plot plot;
    struct timeline timeline;
};

static double sample_x(const struct rails_chart *chart, const struct sample *sample)
{
    return timeline_x(&chart->timeline, sample->time_ns);
}

/* ---- Lines ---- */

/* Draws at most three points for each column of pixels, however many samples fall in it. */
struct pen {
    FILE *out;
    double x, y, top, bottom;
    bool crowded;
};

static void pen_leave_column(struct pen *pen)
{
    if (pen->crowded && pen->bottom - pen->top > 0.05)
        markup(pen->out, "V%.1fV%.1fV%.1f", pen->top, pen->bottom, pen->y);
}

static void pen_move(struct pen *pen, double x, double y)
{
    if (x - pen->x < 1) {
        *pen = (struct pen){pen->out, pen->x, y, fmin(pen->top, y), fmax(pen->bottom, y), true};
        return;
    }
    pen_leave_column(pen);
    markup(pen->out, "L%.1f %.1f", x, y);
    *pen = (struct pen){pen->out, x, y, y, y, false};
}

static void draw_rail(const struct rails_chart *chart, size_t rail)
{
    const struct sample *first = chart->trace->samples, *end = first + chart->trace->count;
    double y = plot_y(&chart->plot, first->volts[rail]);
    struct pen pen = {chart->out, sample_x(chart, first), y, y, y, false};
    markup(chart->out, "<path stroke='%s' d='M%.1f %.1f", chart_color(rail), pen.x, pen.y);

    for (const struct sample *sample = first + 1; sample < end; sample++) {
        double x = sample_x(chart, sample);
        /* A rail rests until a write moves it, so a jump belongs at the write, not before. */
        if (sample->cause && !sample->missed && sample->time_ns - sample[-1].time_ns > NS_PER_MS)
            pen_move(&pen, x, pen.y);
        pen_move(&pen, x, plot_y(&chart->plot, sample->volts[rail]));
    }
    pen_leave_column(&pen);
    markup(chart->out, "H%.1f'><title>%s</title></path>\n", chart->plot.right,
           chart->trace->rail_names[rail]);
}

/* ---- Names, at the ends of the lines ---- */

struct label {
    size_t rail;
    double line_y, y;
};

static int by_height(const void *a, const void *b)
{
    const struct label *one = a, *other = b;
    if (one->line_y != other->line_y)
        return one->line_y < other->line_y ? -1 : 1;
    return one->rail < other->rail ? -1 : 1;
}

/* Pushes overlapping neighbours apart, equally, until all have room. */
static void spread_labels(struct label *labels, size_t count, const struct plot *plot)
{
    for (int round = 0; round < 200; round++) {
        for (size_t i = 1; i < count; i++) {
            double overlap = fmax(0, LABEL_SPACING_PX - (labels[i].y - labels[i - 1].y));
            labels[i - 1].y = fmax(labels[i - 1].y - overlap / 2, plot->top);
            labels[i].y = fmin(labels[i].y + overlap / 2, plot->bottom);
        }
    }
}

static void draw_labels(const struct rails_chart *chart)
{
    const struct trace *trace = chart->trace;
    const float *volts = trace->samples[trace->count - 1].volts;
    struct label labels[TRACE_MAX_RAILS];
    for (size_t i = 0; i < trace->rail_count; i++)
        labels[i] =
            (struct label){i, plot_y(&chart->plot, volts[i]), plot_y(&chart->plot, volts[i])};
    qsort(labels, trace->rail_count, sizeof *labels, by_height);
    spread_labels(labels, trace->rail_count, &chart->plot);

    double x = chart->plot.right;
    for (const struct label *label = labels; label < labels + trace->rail_count; label++) {
        const char *color = chart_color(label->rail);
        markup(chart->out,
               "<path d='M%.1f %.1fl14 %.1fh3' fill='none' stroke='%s' opacity='.5'/>"
               "<text x='%.1f' y='%.1f' fill='%s' font-weight='600' font-size='11'>%s</text>"
               "<text x='%.1f' y='%.1f' text-anchor='end' font-size='11'>%.2f V</text>\n",
               x + 2, label->line_y, label->y - label->line_y, color, x + 23, label->y + 4, color,
               trace->rail_names[label->rail], x + (double)LABELS_PX - 2, label->y + 4,
               volts[label->rail]);
    }
}

/* ---- Causes ---- */

/* "R0Dh=0411h (PON=1) at 41 ms, init.vtft:12" */
static void describe_cause(FILE *out, const struct sample *sample)
{
    char time[DURATION_TEXT_SIZE];
    markup(out, "%s at %s", sample->cause->text, format_duration(sample->time_ns, time));
    if (sample->cause->line)
        markup(out, ", %s:%u", sample->cause->file, sample->cause->line);
}

/* One flag stands for the causes from `sample` on that are too close to have their own.
 * Returns the sample after them. */
static const struct sample *draw_flag(const struct rails_chart *chart, const struct sample *sample,
                                      size_t *number)
{
    const struct sample *end = chart->trace->samples + chart->trace->count;
    double x = sample_x(chart, sample);
    size_t first = *number + 1;
    markup(chart->out, "<g><title>");
    for (; sample < end && sample_x(chart, sample) < x + FLAG_SPACING_PX; sample++) {
        if (!sample->is_move || *number == CHART_MAX_CAUSES)
            continue;
        markup(chart->out, "%zu. ", ++*number);
        describe_cause(chart->out, sample);
        markup(chart->out, "\n");
    }

    char text[48];
    snprintf(text, sizeof text, first == *number ? "%zu" : "%zu\u2013%zu", first, *number);
    double width = first == *number ? 22 : FLAG_SPACING_PX - 4;
    markup(chart->out,
           "</title><rect x='%.1f' y='2' width='%.1f' height='18' rx='9' opacity='.1'/>"
           "<text x='%.1f' y='15' text-anchor='middle' font-size='10' font-weight='600'>%s</text>"
           "</g>\n",
           x - width / 2, width, x, text);
    return sample;
}

static void draw_causes(const struct rails_chart *chart)
{
    const struct sample *first = chart->trace->samples, *end = first + chart->trace->count;
    markup(chart->out, "<path stroke='currentColor' opacity='.22' stroke-dasharray='2 3' d='M0 0");
    double drawn_x = 0;
    for (const struct sample *sample = first; sample < end; sample++) {
        if (sample->is_move && sample_x(chart, sample) >= drawn_x + CAUSE_SPACING_PX) {
            drawn_x = sample_x(chart, sample);
            markup(chart->out, "M%.1f 21V%.1f", drawn_x, chart->plot.bottom);
        }
    }
    markup(chart->out, "'/>\n");

    size_t number = 0;
    for (const struct sample *sample = first; sample < end && number < CHART_MAX_CAUSES;)
        sample = sample->is_move ? draw_flag(chart, sample, &number) : sample + 1;
}

/* ---- The whole ---- */

static struct plot plot_of(unsigned width)
{
    return (struct plot){.left = 46, .top = 34, .right = width - LABELS_PX, .bottom = HEIGHT - 26};
}

void chart_ruler_fit(struct chart_ruler *ruler, const struct trace *trace, unsigned width)
{
    struct plot plot = plot_of(width);
    timeline_fit(&ruler->timeline, trace, &plot);
    ruler->width = width;
}

double chart_ruler_percent(const struct chart_ruler *ruler, uint64_t time_ns)
{
    return 100 * timeline_x(&ruler->timeline, time_ns) / ruler->width;
}

static void draw(FILE *out, const struct trace *trace, unsigned width)
{
    struct rails_chart chart = {.out = out, .trace = trace, .plot = plot_of(width)};
    for (size_t i = 0; i < trace->count; i++)
        for (size_t rail = 0; rail < trace->rail_count; rail++)
            plot_include(&chart.plot, trace->samples[i].volts[rail]);
    timeline_fit(&chart.timeline, trace, &chart.plot);

    plot_draw_volts_axis(out, &chart.plot);
    timeline_draw(out, &chart.timeline, &chart.plot);
    draw_causes(&chart);
    markup(out, "<g class='rails' fill='none' stroke-width='1.8' stroke-linejoin='round'>\n");
    for (size_t rail = 0; rail < trace->rail_count; rail++)
        draw_rail(&chart, rail);
    markup(out, "</g>\n");
    draw_labels(&chart);
}

void chart_rails(FILE *out, const struct trace *trace, unsigned width)
{
    chart_open(out, width, HEIGHT, "The rails over time");
    draw(out, trace, width);
    markup(out, "</svg>\n");
}

enum { FILE_WIDTH = 1100, FILE_MARGIN = 24, FILE_HEADING_PX = 36, KEY_LINE_PX = 18 };

static void draw_key(FILE *out, const struct trace *trace)
{
    size_t number = 0, y = HEIGHT + 8;
    for (size_t i = 0; i < trace->count && number < CHART_MAX_CAUSES; i++) {
        if (!trace->samples[i].is_move)
            continue;
        y += KEY_LINE_PX;
        markup(out, "<text x='38' y='%zu' text-anchor='end' font-weight='600'>%zu</text>", y,
               ++number);
        markup(out, "<text x='46' y='%zu'>", y);
        describe_cause(out, &trace->samples[i]);
        markup(out, "</text>\n");
    }
    if (number < trace_move_count(trace))
        markup(out, "<text x='46' y='%zu'>and %zu more</text>\n", y + KEY_LINE_PX,
               trace_move_count(trace) - number);
}

void chart_rails_file(FILE *out, const struct trace *trace, const char *title)
{
    size_t key_lines = MIN(trace_move_count(trace), CHART_MAX_CAUSES + 1);
    size_t height = 2 * FILE_MARGIN + FILE_HEADING_PX + HEIGHT + 8 + KEY_LINE_PX * key_lines;
    unsigned width = FILE_WIDTH + 2 * FILE_MARGIN;
    markup(out,
           "<?xml version='1.0' encoding='UTF-8'?>\n"
           "<svg xmlns='http://www.w3.org/2000/svg' width='%u' height='%zu' viewBox='0 0 %u %zu' "
           "color='#1b2130' fill='currentColor' font-family='system-ui, sans-serif' "
           "font-size='12'>\n<title>Rails: %s</title>\n"
           "<rect width='100%%' height='100%%' fill='#fff'/>\n"
           "<text x='%u' y='%u' font-size='15'><tspan font-weight='600'>Rails</tspan> %s</text>\n"
           "<g transform='translate(%u %u)'>\n",
           width, height, width, height, title, FILE_MARGIN, FILE_MARGIN + 12, title, FILE_MARGIN,
           FILE_MARGIN + FILE_HEADING_PX);
    if (trace->count > 0)
        draw(out, trace, FILE_WIDTH);
    draw_key(out, trace);
    markup(out, "</g>\n</svg>\n");
}
