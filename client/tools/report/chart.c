#include "chart.h"

#include <math.h>

#include "markup.h"

/* Mid tones, which show on both white and near-black. Neighbours in a board's list differ most. */
const char *chart_color(size_t series)
{
    static const char *const colors[] = {"#8a8f9c", "#e8710a", "#e0384e", "#2f6fed",
                                         "#0ea5c6", "#1a9e5c", "#9254de", "#c79500",
                                         "#e255a8", "#7a9a1e", "#a8694a", "#12968c"};
    return colors[series % (sizeof colors / sizeof *colors)];
}

void chart_open(FILE *out, unsigned width, unsigned height, const char *label)
{
    markup(out,
           "<svg class='chart' viewBox='0 0 %u %u' role='img' aria-label='%s' font-size='12' "
           "fill='currentColor'>\n",
           width, height, label);
}

double chart_round_step(double step)
{
    double power = pow(10, floor(log10(step))), digit = step / power;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

/* No supply comes near this; it keeps a nonsensical figure from breaking the axis. */
static double bounded(double volts)
{
    return fmax(-1e6, fmin(volts, 1e6));
}

void plot_include(struct plot *plot, double volts)
{
    plot->low_volts = fmin(plot->low_volts, bounded(volts));
    plot->high_volts = fmax(plot->high_volts, bounded(volts));
}

double plot_y(const struct plot *plot, double volts)
{
    double share = (bounded(volts) - plot->low_volts) / (plot->high_volts - plot->low_volts);
    return plot->bottom - share * (plot->bottom - plot->top);
}

void plot_draw_volts_axis(FILE *out, struct plot *plot)
{
    static const double MAX_STEPS = 8;
    plot_include(plot, 3);
    double step = fmax(1, chart_round_step((plot->high_volts - plot->low_volts) / MAX_STEPS));
    long lowest = lround(floor(plot->low_volts / step)),
         highest = lround(ceil(plot->high_volts / step));
    plot->low_volts = (double)lowest * step;
    plot->high_volts = (double)highest * step;

    for (long line = lowest; line <= highest; line++) {
        double volts = (double)line * step, y = plot_y(plot, volts);
        markup(out,
               "<path d='M%.1f %.1fH%.1f' stroke='currentColor' opacity='%.2f'/>"
               "<text x='%.1f' y='%.1f' text-anchor='end' opacity='.65'>%.0f V</text>\n",
               plot->left, y, plot->right, line == 0 ? .3 : .09, plot->left - 8, y + 4, volts);
    }
}

void chart_draw_tick(FILE *out, const struct plot *plot, double x, const char *text)
{
    markup(out,
           "<path d='M%.1f %.1fv5' stroke='currentColor' opacity='.3'/>"
           "<text x='%.1f' y='%.1f' text-anchor='middle' opacity='.65'>%s</text>\n",
           x, plot->bottom, x, plot->bottom + 20, text);
}
