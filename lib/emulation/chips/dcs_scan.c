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

/* Sets the levels that hang from the ladder's ends, or else those that hang from other levels. */
static void place_taps(const struct dcs *chip, unsigned polarity, bool inner, double *shares)
{
    const struct dcs_model *model = chip->model;
    const struct dcs_field *fields = chip->commands[DCS_GAMMA + polarity]->fields;
    for (size_t i = 0; i < model->tap_count; i++) {
        const struct gamma_tap *tap = &model->taps[i];
        if ((tap->below != 0) != inner)
            continue;
        size_t field = model->ladders[polarity].is_upside_down ? model->tap_count - 1 - i : i;
        int code = dcs_field_value(&fields[field], chip->parameters[DCS_GAMMA + polarity]);
        double above = inner ? shares[tap->above] : 1, below = inner ? shares[tap->below] : 0;
        shares[tap->level] = below + (above - below) * fmax(tap->top - code, 0) / tap->steps;
    }
}

/* Assumed: the levels between two taps are evenly spaced. */
static void fill_between_taps(double *shares)
{
    for (int from = 0, to = 1; to < DCS_LEVELS; to++) {
        if (isnan(shares[to]))
            continue;
        for (int level = from + 1; level < to; level++)
            shares[level] =
                shares[from] + (shares[to] - shares[from]) * (level - from) / (to - from);
        from = to;
    }
}

void dcs_levels(const struct dcs *chip, unsigned polarity, const double *rails,
                double volts[DCS_LEVELS])
{
    double shares[DCS_LEVELS];
    for (size_t level = 0; level < DCS_LEVELS; level++)
        shares[level] = NAN;
    place_taps(chip, polarity, false, shares);
    place_taps(chip, polarity, true, shares);
    fill_between_taps(shares);

    const struct dcs_ladder *ladder = &chip->model->ladders[polarity];
    for (size_t level = 0; level < DCS_LEVELS; level++)
        volts[level] = rails[ladder->bottom] +
                       (rails[ladder->top] - rails[ladder->bottom]) *
                           shares[ladder->is_upside_down ? DCS_LEVELS - 1 - level : level];
}
