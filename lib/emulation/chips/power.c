#include "chips/power.h"

#include <math.h>

const char *const rail_names[RAIL_COUNT] = {
    "VCI1",     "DDVDH", "VGH",   "VGL",    "VCL",    "VREG1OUT",
    "VREG2OUT", "VCOMH", "VCOML", "VGOFFH", "VGOFFL",
};

/* The flows' waits: before PON, and after it. */
const uint8_t rail_rise_ms[RAIL_COUNT] = {
    [RAIL_VCI1] = 40,   [RAIL_DDVDH] = 40,     [RAIL_VGH] = 40,       [RAIL_VCL] = 40,
    [RAIL_VGL] = 100,   [RAIL_VREG1OUT] = 100, [RAIL_VREG2OUT] = 100, [RAIL_VCOMH] = 100,
    [RAIL_VCOML] = 100, [RAIL_VGOFFH] = 100,   [RAIL_VGOFFL] = 100,
};

const char *const supply_names[SUPPLY_COUNT] = {
    "VCC",   "VCI",   "VCI1",  "VCI2", "DDVDH", "VGH",   "VGL",   "VCL",
    "VREG1", "VREG2", "VGOFF", "VCI3", "VCI4",  "VCOMH", "VCOML",
};

const enum supply rail_supplies[RAIL_COUNT] = {
    [RAIL_VCI1] = SUPPLY_VCI1,      [RAIL_DDVDH] = SUPPLY_DDVDH, [RAIL_VGH] = SUPPLY_VGH,
    [RAIL_VGL] = SUPPLY_VGL,        [RAIL_VCL] = SUPPLY_VCL,     [RAIL_VREG1OUT] = SUPPLY_VREG1,
    [RAIL_VREG2OUT] = SUPPLY_VREG2, [RAIL_VCOMH] = SUPPLY_VCOMH, [RAIL_VCOML] = SUPPLY_VCOML,
    [RAIL_VGOFFL] = SUPPLY_VGOFF,
};

/* The tree is worked out from its root, each rail from those before it. */
struct tree {
    const struct power_model *model;
    const struct power_inputs *inputs;
    const uint16_t *code;
    struct rail_targets targets;
};

/* Returns the rail's voltage: an external source's if there is one, else its circuit's. */
static double regulate(struct tree *tree, enum rail rail, bool enabled, double asked, double volts)
{
    struct rail_targets *targets = &tree->targets;
    double external = rail == RAIL_VGOFFH ? 0 : tree->inputs->supplies[rail_supplies[rail]];
    targets->external[rail] = external != 0;
    targets->running[rail] = external != 0 || (enabled && tree->inputs->running);
    if (targets->running[rail]) {
        targets->asked_volts[rail] = external != 0 ? external : asked;
        targets->volts[rail] = external != 0 ? external : volts;
    }
    return targets->volts[rail];
}

static double drive(struct tree *tree, enum rail rail, bool enabled, double volts)
{
    return regulate(tree, rail, enabled, volts, volts);
}

/* A step-up circuit's input pin is wired to `usual`, unless it has a source of its own. */
static double input_volts(const struct tree *tree, enum supply input, double usual)
{
    return tree->inputs->supplies[input] != 0 ? tree->inputs->supplies[input] : usual;
}

static void drive_step_ups(struct tree *tree)
{
    const struct step_up_factors *bt = &tree->model->bt[tree->code[FIELD_BT]];
    double vci = tree->inputs->supplies[SUPPLY_VCI];

    double regp = vci * tree->model->vc[tree->code[FIELD_VC]];
    double vci1 = drive(tree, RAIL_VCI1, regp > 0, regp);

    double boosted = vci1 * bt->vci1_to_ddvdh;
    double ddvdh = drive(tree, RAIL_DDVDH, boosted > 0, boosted);

    double vci2 = input_volts(tree, SUPPLY_VCI2, ddvdh);
    double vgh = drive(tree, RAIL_VGH, vci2 * bt->vci2_to_vgh > 0,
                       vci2 * bt->vci2_to_vgh + vci1 * bt->vci1_to_vgh);

    double vci3 = input_volts(tree, SUPPLY_VCI3, vgh), vci4 = input_volts(tree, SUPPLY_VCI4, vci);
    drive(tree, RAIL_VGL, tree->code[FIELD_PON] && vci3 > 0, -vci3);
    drive(tree, RAIL_VCL, tree->code[FIELD_VCOMG] && vci4 > 0, -vci4);
}

/* A regulator cannot go past the rail that feeds it. */
static void drive_regulators(struct tree *tree)
{
    double vci = tree->inputs->supplies[SUPPLY_VCI];
    double regp = vci * tree->model->vc[tree->code[FIELD_VC]];

    double asked = regp * tree->model->vrh[tree->code[FIELD_VRH]];
    double vreg1 = fmin(asked, tree->targets.volts[RAIL_DDVDH]);
    regulate(tree, RAIL_VREG1OUT, vreg1 > 0, asked, vreg1);

    /* In every row of the VC tables, Vci - REGN is REGP. */
    double vrl = tree->model->vrl[tree->code[FIELD_VRL]];
    asked = tree->model->vreg2_hangs_from_vci ? vci - regp * vrl : -vci * vrl;
    double vreg2 = fmax(asked, tree->targets.volts[RAIL_VGL]);
    regulate(tree, RAIL_VREG2OUT, vreg2 < 0, asked, vreg2);
}

/* The VCM and VDV tables are the same on all three chips: even steps that skip code 01111. */
static unsigned step_of(unsigned code)
{
    return code < 15 ? code : code - 1;
}

static double vcm_factor(unsigned code, double trimmer)
{
    return (code & 15) == 15 ? trimmer : 0.40 + 0.02 * step_of(code);
}

/* Assumed: a prohibited code acts as the last one before it. */
static double vdv_factor(unsigned code)
{
    return 0.60 + 0.03 * step_of(code < 22 ? code : 22);
}

static void drive_common(struct tree *tree)
{
    const uint16_t *code = tree->code;
    double vreg1 = tree->targets.volts[RAIL_VREG1OUT];
    double vreg2 = tree->targets.volts[RAIL_VREG2OUT];

    double vcomh = drive(tree, RAIL_VCOMH, vreg1 > 0,
                         vreg1 * vcm_factor(code[FIELD_VCM], tree->inputs->vcomr));
    double asked = vcomh - vreg1 * vdv_factor(code[FIELD_VDV]);
    double vcoml = regulate(tree, RAIL_VCOML, code[FIELD_VCOMG] && vreg1 > 0, asked,
                            fmax(asked, tree->targets.volts[RAIL_VCL]));

    double vgoffl = drive(tree, RAIL_VGOFFL, vreg2 < 0, vreg2);
    drive(tree, RAIL_VGOFFH, code[FIELD_CAD] && vgoffl < 0, vgoffl + vcomh - vcoml);
}

struct rail_targets power_targets(const struct power_model *model,
                                  const struct power_inputs *inputs)
{
    struct tree tree = {.model = model, .inputs = inputs, .code = inputs->settings->of};
    drive_step_ups(&tree);
    drive_regulators(&tree);
    drive_common(&tree);
    return tree.targets;
}

bool rail_targets_equal(const struct rail_targets *a, const struct rail_targets *b)
{
    for (enum rail rail = 0; rail < RAIL_COUNT; rail++)
        if (a->volts[rail] != b->volts[rail] || a->asked_volts[rail] != b->asked_volts[rail])
            return false;
    return true;
}

struct range rail_range(const struct power_model *model, const struct rail_targets *targets,
                        enum rail rail)
{
    switch (rail) {
    case RAIL_DDVDH:
        return (struct range){4.5, 5.5};
    case RAIL_VGH:
        return (struct range){9, 16.5};
    case RAIL_VGL:
        return (struct range){-16.5, -9};
    case RAIL_VCL:
        return model->operating.vcl;
    case RAIL_VREG1OUT:
        return model->operating.vreg1out;
    case RAIL_VREG2OUT:
    case RAIL_VGOFFH:
    case RAIL_VGOFFL:
        return (struct range){-16, -5};
    case RAIL_VCOMH:
        return (struct range){3, fmax(3, targets->volts[RAIL_VREG1OUT])};
    case RAIL_VCOML:
        return (struct range){targets->volts[RAIL_VCL], 1};
    default:
        return (struct range){0, 0};
    }
}
