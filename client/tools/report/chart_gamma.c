#include "chart.h"
#include "markup.h"

enum { WIDTH = 470, HEIGHT = 350, TICK_EVERY = 8 };

struct curve {
    const char *name;
    const char *color;
    const double *volts;
    const char *dashes; /* so that one curve shows through the other where they coincide */
};

static double level_x(const struct plot *plot, size_t level, size_t count)
{
    return plot->left + (plot->right - plot->left) * (double)level / (double)(count - 1);
}

static void draw_curve(FILE *out, const struct plot *plot, const struct curve *curve, size_t count)
{
    markup(out, "<polyline fill='none' stroke='%s' stroke-width='2' stroke-dasharray='%s' points='",
           curve->color, curve->dashes);
    for (size_t i = 0; i < count; i++)
        markup(out, "%.1f,%.1f ", level_x(plot, i, count), plot_y(plot, curve->volts[i]));
    markup(out, "'/>\n<g fill='%s'>", curve->color);
    for (size_t i = 0; i < count; i++)
        markup(out, "<circle cx='%.1f' cy='%.1f' r='2.2'><title>%zu, %s: %.3f V</title></circle>",
               level_x(plot, i, count), plot_y(plot, curve->volts[i]), i, curve->name,
               curve->volts[i]);
    markup(out, "</g>\n");
}

static void draw_legend(FILE *out, const struct curve *curve, double x)
{
    markup(out,
           "<path d='M%.1f 8h22' stroke='%s' stroke-width='2' stroke-dasharray='%s'/>"
           "<text x='%.1f' y='12'>%s</text>\n",
           x, curve->color, curve->dashes, x + 28, curve->name);
}

static void draw_levels_axis(FILE *out, const struct plot *plot, size_t count)
{
    for (size_t level = 0; level < count; level++) {
        char text[24];
        snprintf(text, sizeof text, "%zu", level);
        if (level % TICK_EVERY == 0 || level == count - 1)
            chart_draw_tick(out, plot, level_x(plot, level, count), text);
    }
}

void chart_gamma(FILE *out, const vtft_telemetry *telemetry)
{
    const struct curve curves[] = {
        {"positive", "#e8710a", telemetry->gamma_positive, "none"},
        {"negative", "#2f6fed", telemetry->gamma_negative, "5 5"},
    };
    size_t count = telemetry->gamma_count;
    struct plot plot = {.left = 40, .top = 30, .right = WIDTH - 12, .bottom = HEIGHT - 26};
    for (size_t i = 0; i < count; i++) {
        plot_include(&plot, telemetry->gamma_positive[i]);
        plot_include(&plot, telemetry->gamma_negative[i]);
    }

    chart_open(out, WIDTH, HEIGHT, "Gamma: the voltage of each grayscale level");
    plot_draw_volts_axis(out, &plot);
    draw_levels_axis(out, &plot, count);
    for (size_t i = 0; i < 2; i++) {
        draw_curve(out, &plot, &curves[i], count);
        draw_legend(out, &curves[i], plot.right - 190 + 104 * (double)i);
    }
    markup(out, "</svg>\n");
}
