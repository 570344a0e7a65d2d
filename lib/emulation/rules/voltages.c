#include "rules/voltages.h"

#include <math.h>

/* The datasheet's own worked example is 3% past its ranges. */
#define RANGE_MARGIN 0.04
/* So that rounding cannot push a setting that is exactly at a limit past it. */
#define ROUNDING_VOLTS 1e-9

static struct phrase cause_of(const struct voltage *voltage)
{
    struct phrase cause = {""};
    for (size_t i = 0; i < COUNT_OF(voltage->set_by) && voltage->set_by[i]; i++)
        phrase_append(&cause, "%s%s", i ? " and " : " with ",
                      drive_phrase(voltage->chips, voltage->set_by[i]).text);
    return cause;
}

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

void check_operating_range(struct findings *findings, const struct voltage *voltage,
                           struct range range, const char *section)
{
    if (is_within(voltage->volts, range, RANGE_MARGIN))
        return;
    FINDINGS_ADD(findings, FINDING_RAIL_OUT_OF_RANGE, voltage->subject,
                 "%s is %.2f V%s; it should be from %.3g V to %.3g V (%s)", voltage->name,
                 voltage->volts, cause_of(voltage).text, range.min, range.max, section);
}

/* ---- The power tree ---- */

enum { SUBJECT_SUPPLY = 32, SUBJECT_DDVDH_TO_VCL = 64, SUBJECT_VCOM_AMPLITUDE };

static struct voltage rail_voltage(const struct chipset *chips, enum rail rail)
{
    static const enum field set_by[RAIL_COUNT][2] = {
        [RAIL_DDVDH] = {FIELD_BT, FIELD_VC},   [RAIL_VGH] = {FIELD_BT, FIELD_VC},
        [RAIL_VGL] = {FIELD_BT, FIELD_VC},     [RAIL_VREG1OUT] = {FIELD_VRH, FIELD_VC},
        [RAIL_VREG2OUT] = {FIELD_VRL},         [RAIL_VCOMH] = {FIELD_VCM, FIELD_VRH},
        [RAIL_VCOML] = {FIELD_VDV, FIELD_VCM},
    };
    return (struct voltage){rail_names[rail],
                            rail,
                            chips->ramps.targets.volts[rail],
                            chips,
                            {set_by[rail][0], set_by[rail][1]}};
}

static struct voltage supply_voltage(const struct chipset *chips, enum supply supply)
{
    return (struct voltage){.name = supply_names[supply],
                            .subject = SUBJECT_SUPPLY + supply,
                            .volts = chips->supplies[supply]};
}

void check_rail_maximums(struct findings *findings, const struct chipset *chips)
{
    const struct power_model *model = chips->model->power;
    const double *volts = chips->ramps.targets.volts;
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
        {{"DDVDH - VCL",
          SUBJECT_DDVDH_TO_VCL,
          volts[RAIL_DDVDH] - volts[RAIL_VCL],
          chips,
          {FIELD_BT, FIELD_VC}},
         {-0.3, model->absolute.ddvdh_to_vcl}},
    };
    for (size_t i = 0; i < COUNT_OF(ratings); i++)
        check_absolute_maximum(findings, &ratings[i].voltage, ratings[i].rating);
}

void check_rail_ranges(struct findings *findings, const struct chipset *chips)
{
    const char *section = "Pattern Diagram for Voltage Setting";
    const struct power_model *model = chips->model->power;
    const struct rail_targets *targets = &chips->ramps.targets;

    struct voltage vcc = supply_voltage(chips, SUPPLY_VCC), vci = supply_voltage(chips, SUPPLY_VCI);
    check_operating_range(findings, &vcc, model->operating.vcc, section);
    check_operating_range(findings, &vci, model->operating.vci, section);

    for (enum rail rail = 0; rail < RAIL_COUNT; rail++) {
        struct range range = rail_range(model, targets, rail);
        bool repeats_vreg2out =
            rail == RAIL_VGOFFL && targets->volts[rail] == targets->volts[RAIL_VREG2OUT];
        struct voltage voltage = rail_voltage(chips, rail);
        if (targets->running[rail] && (range.min != 0 || range.max != 0) && !repeats_vreg2out)
            check_operating_range(findings, &voltage, range, section);
    }

    struct voltage amplitude = {"the Vcom amplitude",
                                SUBJECT_VCOM_AMPLITUDE,
                                targets->volts[RAIL_VCOMH] - targets->volts[RAIL_VCOML],
                                chips,
                                {FIELD_VDV, FIELD_VRH}};
    check_operating_range(findings, &amplitude, (struct range){0, 6}, section);
}
