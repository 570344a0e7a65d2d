#include "chips/dcs_scan.h"

#include <math.h>

#include "base/clock.h"

/* ---- Rows ---- */

bool dcs_is_driving(const struct dcs *chip)
{
    return chip->settings[DCS_AWAKE] && chip->settings[DCS_ON] &&
           !dcs_has_changed(chip, DCS_GATES) && !dcs_awaits_video(chip);
}

static int line_count(const struct dcs *chip)
{
    unsigned rows = chip->ram.rows;
    return (int)(dcs_has_changed(chip, DCS_NL) ? smaller(8 * (chip->settings[DCS_NL] + 1U), rows)
                                               : rows);
}

static bool is_in_partial_area(const uint16_t *settings, int pointer)
{
    bool after_start = pointer >= settings[DCS_SR], before_end = pointer <= settings[DCS_ER];
    return settings[DCS_SR] <= settings[DCS_ER] ? after_start && before_end
                                                : after_start || before_end;
}

/* Assumed: TFA and VSA alone place the area, where the three do not add up to the RAM's rows. */
static int scrolled(const uint16_t *settings, int pointer)
{
    int top = settings[DCS_TFA], height = settings[DCS_VSA];
    if (pointer < top || pointer >= top + height)
        return pointer;
    return top + ((pointer + settings[DCS_VSP] - 2 * top) % height + height) % height;
}

/* The partial and scrolling areas go by the line pointer, which ML makes count from the bottom. */
static int row_for_line(const struct dcs *chip, int line)
{
    const uint16_t *settings = chip->settings;
    int last = (int)chip->ram.rows - 1, pointer = settings[DCS_ML] ? last - line : line;
    if (settings[DCS_PARTIAL] && !is_in_partial_area(settings, pointer))
        return DCS_NO_ROW;
    if (settings[DCS_SCROLLING] && !settings[DCS_PARTIAL])
        pointer = scrolled(settings, pointer);
    return pointer > last ? DCS_NO_ROW : settings[DCS_ML] ? last - pointer : pointer;
}

/* Assumed: SCN counts in eights, as NL does, and GS reverses only the gates that are scanned. */
static int gate_for_line(const struct dcs *chip, int line)
{
    int count = line_count(chip);
    if (dcs_has_changed(chip, DCS_SM))
        line = line < count / 2 ? 2 * line : 2 * (line - count / 2) + 1;
    return 8 * chip->settings[DCS_SCN] + (dcs_reverses_gates(chip) ? count - 1 - line : line);
}

void dcs_scan(const struct dcs *chip, int16_t rows[DCS_ROWS_MAX])
{
    for (size_t gate = 0; gate < DCS_ROWS_MAX; gate++)
        rows[gate] = DCS_NO_ROW;
    for (int line = dcs_is_driving(chip) ? line_count(chip) : 0; line-- > 0;) {
        int gate = gate_for_line(chip, line);
        if (gate < (int)chip->ram.rows)
            rows[gate] = (int16_t)row_for_line(chip, line);
    }
}

/* ---- Time ---- */

static struct dcs_frame frame_of(const struct dcs *chip)
{
    const uint16_t *settings = chip->settings;
    return chip->model->frame(settings, settings[DCS_IDLE] ? 1 : settings[DCS_PARTIAL] ? 2 : 0);
}

double dcs_line_ns(const struct dcs *chip)
{
    return frame_of(chip).line_clocks * SECOND_NS / chip->fosc_hz;
}

double dcs_frame_ns(const struct dcs *chip)
{
    return dcs_line_ns(chip) * (line_count(chip) + (int)frame_of(chip).porch_lines);
}

uint16_t dcs_scan_line(const struct dcs *chip, uint64_t now_ns)
{
    if (!chip->settings[DCS_AWAKE])
        return 0;
    return (uint16_t)(fmod((double)now_ns, dcs_frame_ns(chip)) / dcs_line_ns(chip));
}

/* ---- Grey levels ---- */

static int gamma_code(const struct dcs *chip, unsigned polarity, size_t field)
{
    return dcs_field_value(&chip->commands[DCS_GAMMA + polarity]->fields[field],
                           chip->parameters[DCS_GAMMA + polarity]);
}

/* Sets the levels that hang from the ladder's ends, or else those that hang from other levels. */
static void place_taps(const struct dcs *chip, unsigned polarity, bool inner, double *shares)
{
    const struct dcs_model *model = chip->model;
    for (size_t i = 0; i < model->tap_count; i++) {
        const struct gamma_tap *tap = &model->taps[i];
        if ((tap->below != 0) != inner)
            continue;
        size_t field = model->ladders[polarity].is_upside_down ? model->tap_count - 1 - i : i;
        int code = gamma_code(chip, polarity, field);
        double above = inner ? shares[tap->above] : 1, below = inner ? shares[tap->below] : 0;
        shares[tap->level] = below + (above - below) * fmax(tap->top - code, 0) / tap->steps;
    }
}

/* How far a level lies from the tap `to` back to the tap `from`. Assumed: they are evenly spaced
 * where the datasheet does not say. */
static double blend_of(const struct dcs *chip, unsigned polarity, int level, int from, int to)
{
    for (const struct gamma_blend *blend = chip->model->blends; blend->level; blend++)
        if (blend->level == level)
            return blend->percents[gamma_code(chip, polarity, blend->field)] / 100.0;
    return (double)(to - level) / (to - from);
}

static void fill_between_taps(const struct dcs *chip, unsigned polarity, double *shares)
{
    for (int from = 0, to = 1; to < DCS_LEVELS; to++) {
        if (isnan(shares[to]))
            continue;
        for (int level = from + 1; level < to; level++)
            shares[level] = shares[to] +
                            (shares[from] - shares[to]) * blend_of(chip, polarity, level, from, to);
        from = to;
    }
}

/* Assumed: the taps make GAMSET's first curve, and the others move each level along that one. */
static double share_on_curve(const struct dcs *chip, const double *shares, size_t level)
{
    enum { LAST = DCS_LEVELS - 1 };
    const double *curves = chip->model->curves;
    if (dcs_curve(chip) == 0 || curves[dcs_curve(chip)] == 0)
        return shares[level];
    double black = dcs_is_inverted(chip) ? LAST : 0;
    double light =
        pow(fabs((double)level - black) / (double)LAST, curves[dcs_curve(chip)] / curves[0]);
    double place = fabs(black - light * (double)LAST);
    size_t below = fewer((size_t)place, LAST - 1);
    return shares[below] + (shares[below + 1] - shares[below]) * (place - (double)below);
}

void dcs_levels(const struct dcs *chip, unsigned polarity, const double *rails,
                double volts[DCS_LEVELS])
{
    double shares[DCS_LEVELS];
    for (size_t level = 0; level < DCS_LEVELS; level++)
        shares[level] = NAN;
    place_taps(chip, polarity, false, shares);
    place_taps(chip, polarity, true, shares);
    fill_between_taps(chip, polarity, shares);

    const struct dcs_ladder *ladder = &chip->model->ladders[polarity];
    for (size_t level = 0; level < DCS_LEVELS; level++)
        volts[level] = rails[ladder->bottom] +
                       (rails[ladder->top] - rails[ladder->bottom]) *
                           share_on_curve(chip, shares,
                                          ladder->is_upside_down ? DCS_LEVELS - 1 - level : level);
}
