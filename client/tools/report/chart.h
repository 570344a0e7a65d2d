/* Charts as SVG. They use no style sheet, and take their ink from the text around them. */
#ifndef VTFT_CLIENT_REPORT_CHART_H
#define VTFT_CLIENT_REPORT_CHART_H

#include "trace.h"

/* An element for a page. */
void chart_gamma(FILE *out, const vtft_telemetry *telemetry);

const char *chart_color(size_t series);

/* ---- What the charts share ---- */

enum { CHART_LETTER_PX = 7 };

/* The area inside the axes. */
struct plot {
    double left, top, right, bottom;
    double low_volts, high_volts; /* start at 0 and 0 */
};

void chart_open(FILE *out, unsigned width, unsigned height, const char *label);

void plot_include(struct plot *plot, double volts);
/* Widens the range to round numbers, and draws a line at each. */
void plot_draw_volts_axis(FILE *out, struct plot *plot);
double plot_y(const struct plot *plot, double volts);

void chart_draw_tick(FILE *out, const struct plot *plot, double x, const char *text);

/* The least of 1, 2 or 5 times a power of ten that is at least `step`. */
double chart_round_step(double step);

#endif
