#include "rules/voltages.h"

#include <float.h>
#include <math.h>

/* The datasheet's own worked example is 3% past its ranges. */
#define RANGE_MARGIN 0.04
/* So that rounding cannot push a setting that is exactly at a limit past it. */
#define ROUNDING_VOLTS 1e-9

/* ---- What sets a voltage ---- */

/* Points of the power tree that are no rails. */
enum { POINT_REGP = RAIL_COUNT, POINT_VCOM_AMPLITUDE, POINT_COUNT };

/* Each point is made from `base`, or from the supply `input` if that is given, by `field`. */
static const struct recipe {
    enum field field;
    unsigned base;
    enum supply input;
} recipes[POINT_COUNT] = {
    [POINT_REGP] = {FIELD_VC, .base = POINT_COUNT},
    [RAIL_VCI1] = {FIELD_NONE, .base = POINT_REGP},
    [RAIL_DDVDH] = {FIELD_BT, .base = RAIL_VCI1},
    [RAIL_VGH] = {FIELD_BT, .base = RAIL_DDVDH, .input = SUPPLY_VCI2},
    [RAIL_VGL] = {FIELD_NONE, .base = RAIL_VGH, .input = SUPPLY_VCI3},
    [RAIL_VCL] = {FIELD_NONE, .base = POINT_COUNT, .input = SUPPLY_VCI4},
    [RAIL_VREG1OUT] = {FIELD_VRH, .base = POINT_REGP},
    [RAIL_VREG2OUT] = {FIELD_VRL, .base = POINT_COUNT},
    [RAIL_VCOMH] = {FIELD_VCM, .base = RAIL_VREG1OUT},
    [RAIL_VCOML] = {FIELD_VDV, .base = RAIL_VCOMH},
    [RAIL_VGOFFH] = {FIELD_CAD, .base = RAIL_VGOFFL},
    [RAIL_VGOFFL] = {FIELD_NONE, .base = RAIL_VREG2OUT},
    [POINT_VCOM_AMPLITUDE] = {FIELD_VDV, .base = RAIL_VREG1OUT},
};

static bool is_external(const struct chipset *chips, unsigned point)
{
    return point < RAIL_COUNT && chips->ramps.targets.external[point];
}

/* " with R03h BT=010 and R0Ch VC=000": the two nearest settings, up to an external supply. */
static struct phrase cause_of(const struct voltage *voltage)
{
    const struct chipset *chips = voltage->chips;
    struct phrase cause = {""};
    enum field named = FIELD_NONE;
    unsigned count = 0;
    for (unsigned at = voltage->rail; chips && at < POINT_COUNT && count < 2;
         at = recipes[at].base) {
        const struct recipe *recipe = &recipes[at];
        if (!is_external(chips, at) && recipe->field && recipe->field != named) {
            named = recipe->field;
            phrase_append(&cause, count++ ? " and %s" : " with %s",
                          drive_phrase(chips, named).text);
        }
        enum supply supply = is_external(chips, at) ? rail_supplies[at] : recipe->input;
        if (supply != SUPPLY_VCC && chips->supplies[supply] != 0) {
            phrase_append(&cause, " from the supply %s", supply_names[supply]);
            break;
        }
    }
    return cause;
}

static const char *verb_of(const struct voltage *voltage)
{
    bool is_held = voltage->chips && voltage->subject < RAIL_COUNT &&
                   voltage->volts != voltage->chips->ramps.targets.volts[voltage->rail];
    return is_held ? "is asked for" : "is";
}

/* ---- Any voltage ---- */

static bool is_within(double volts, struct range range, double margin)
{
    return volts >= range.min - fabs(range.min) * margin - ROUNDING_VOLTS &&
           volts <= range.max + fabs(range.max) * margin + ROUNDING_VOLTS;
}

void check_absolute_maximum(struct findings *findings, const struct voltage *voltage,
                            struct range rating)
{
    if (is_within(voltage->volts, rating, 0))
        return;
    FINDINGS_ADD(findings, FINDING_RAIL_ABSOLUTE_MAX, voltage->subject,
                 "%s goes to %.2f V%s; past %.3g V the chip may be destroyed "
                 "(Absolute Maximum Ratings)",
                 voltage->name, voltage->volts, cause_of(voltage).text,
                 voltage->volts > rating.max ? rating.max : rating.min);
}

bool check_operating_range(struct findings *findings, const struct voltage *voltage,
                           struct range range, const char *section)
{
    if (is_within(voltage->volts, range, RANGE_MARGIN))
        return true;
    FINDINGS_ADD(findings, FINDING_RAIL_OUT_OF_RANGE, voltage->subject,
                 "%s %s %.2f V%s; it should be from %.3g V to %.3g V (%s)", voltage->name,
                 verb_of(voltage), voltage->volts, cause_of(voltage).text, range.min, range.max,
                 section);
    return false;
}

/* ---- The power tree ---- */

#define DIAGRAM "Pattern Diagram for Voltage Setting"

enum { SUBJECT_SUPPLY = 32, SUBJECT_DDVDH_TO_VCL = 64, SUBJECT_VCOM_AMPLITUDE };

/* A regulator is judged by what was asked of it, though it stops at the rail that feeds it. */
static struct voltage rail_voltage(const struct chipset *chips, enum rail rail)
{
    return (struct voltage){rail_names[rail], rail, chips->ramps.targets.asked_volts[rail], chips,
                            rail};
}

static struct voltage supply_voltage(const struct chipset *chips, enum supply supply)
{
    return (struct voltage){.name = supply_names[supply],
                            .subject = SUBJECT_SUPPLY + supply,
                            .volts = chips->supplies[supply]};
}

/* An external end takes the blame, if there is one. */
static struct voltage difference(const struct chipset *chips, const char *name, uint32_t subject,
                                 enum rail high, enum rail low, unsigned point)
{
    const double *volts = chips->ramps.targets.asked_volts;
    if (is_external(chips, high) || is_external(chips, low))
        point = is_external(chips, high) ? high : low;
    else if (low == RAIL_VCL && chips->supplies[SUPPLY_VCI4] != 0)
        point = low;
    return (struct voltage){name, subject, volts[high] - volts[low], chips, point};
}

void check_rail_maximums(struct findings *findings, const struct chipset *chips)
{
    const struct power_model *model = chips->model->power;
    const struct {
        struct voltage voltage;
        struct range rating;
    } ratings[] = {
        {supply_voltage(chips, SUPPLY_VCC), {-0.3, model->absolute.vcc}},
        {supply_voltage(chips, SUPPLY_VCI), {-0.3, model->absolute.vci}},
        {rail_voltage(chips, RAIL_DDVDH), {-0.3, model->absolute.ddvdh}},
        {rail_voltage(chips, RAIL_VGH), {-0.3, model->absolute.gate}},
        {rail_voltage(chips, RAIL_VGL), {-model->absolute.gate, 0.3}},
        {rail_voltage(chips, RAIL_VCL), {-model->absolute.vcl, 0.3}},
        {difference(chips, "DDVDH - VCL", SUBJECT_DDVDH_TO_VCL, RAIL_DDVDH, RAIL_VCL, RAIL_DDVDH),
         {-0.3, model->absolute.ddvdh_to_vcl}},
    };
    for (size_t i = 0; i < COUNT_OF(ratings); i++)
        check_absolute_maximum(findings, &ratings[i].voltage, ratings[i].rating);
}

static void check_supply_ranges(struct findings *findings, const struct chipset *chips)
{
    const struct power_model *model = chips->model->power;
    const struct {
        enum supply supply;
        struct range range;
    } inputs[] = {
        {SUPPLY_VCC, model->operating.vcc}, {SUPPLY_VCI, model->operating.vci},
        {SUPPLY_VCI1, {0, 2.75}},           {SUPPLY_VCI2, {0, 5.5}},
        {SUPPLY_VCI3, {0, 16.5}},           {SUPPLY_VCI4, model->operating.vci},
    };
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        struct voltage voltage = supply_voltage(chips, inputs[i].supply);
        if (voltage.volts != 0 || inputs[i].supply <= SUPPLY_VCI)
            check_operating_range(findings, &voltage, inputs[i].range, "Pin Functions");
    }
}

/* An external source gets no margin: nothing holds it back, and current flows the wrong way. */
static void check_order(struct findings *findings, const struct voltage *voltage)
{
    static const enum rail feeds[RAIL_COUNT] = {
        [RAIL_VREG1OUT] = RAIL_DDVDH, [RAIL_VREG2OUT] = RAIL_VGL, [RAIL_VGOFFL] = RAIL_VGL,
        [RAIL_VCOMH] = RAIL_VREG1OUT, [RAIL_VCOML] = RAIL_VCL,
    };
    const struct rail_targets *targets = &voltage->chips->ramps.targets;
    enum rail feed = feeds[voltage->rail];
    if (feed == RAIL_VCI1 || !targets->running[feed])
        return;
    double limit = targets->volts[feed];
    struct range range =
        limit > 0 ? (struct range){-DBL_MAX, limit} : (struct range){limit, DBL_MAX};
    if (is_within(voltage->volts, range, targets->external[voltage->rail] ? 0 : RANGE_MARGIN))
        return;
    FINDINGS_ADD(findings, FINDING_RAIL_OUT_OF_RANGE, voltage->subject,
                 "%s %s %.2f V%s; it should stay %s %s, which is %.2f V%s (Pin Functions)",
                 voltage->name, verb_of(voltage), voltage->volts, cause_of(voltage).text,
                 limit > 0 ? "below" : "above", rail_names[feed], limit,
                 targets->external[feed] ? " from its external supply" : "");
}

/* The gates' off level is judged once, where it comes from. */
static bool is_judged(const struct rail_targets *targets, enum rail rail)
{
    if (!targets->running[rail] || rail == RAIL_VCI1)
        return false;
    if (targets->external[rail])
        return true;
    if (rail == RAIL_VREG2OUT || rail == RAIL_VGOFFH)
        return !targets->external[RAIL_VGOFFL];
    return rail != RAIL_VGOFFL;
}

void check_rail_ranges(struct findings *findings, const struct chipset *chips)
{
    const struct rail_targets *targets = &chips->ramps.targets;
    check_supply_ranges(findings, chips);
    for (enum rail rail = 0; rail < RAIL_COUNT; rail++) {
        struct voltage voltage = rail_voltage(chips, rail);
        struct range range = rail_range(chips->model->power, targets, rail);
        if (is_judged(targets, rail) && check_operating_range(findings, &voltage, range, DIAGRAM))
            check_order(findings, &voltage);
    }
    struct voltage amplitude = difference(chips, "the Vcom amplitude", SUBJECT_VCOM_AMPLITUDE,
                                          RAIL_VCOMH, RAIL_VCOML, POINT_VCOM_AMPLITUDE);
    check_operating_range(findings, &amplitude, (struct range){0, 6}, DIAGRAM);
}
