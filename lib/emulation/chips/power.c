#include "chips/power.h"

#include <math.h>

const char *const rail_names[RAIL_COUNT] = {
    "VCI1",     "DDVDH", "VGH",   "VGL",    "VCL",    "VREG1OUT",
    "VREG2OUT", "VCOMH", "VCOML", "VGOFFH", "VGOFFL",
};

const char *const supply_names[SUPPLY_COUNT] = {
    "VCC", "VCI",   "VCI1",  "VCI2",  "DDVDH", "VGH",   "VGL",
    "VCL", "VREG1", "VREG2", "VGOFF", "VCOMH", "VCOML",
};

/* The tree is worked out from its root, each rail from those before it. */
struct tree {
    const struct power_model *model;
    const struct power_inputs *inputs;
    const uint16_t *code;
    struct rail_targets targets;
};

/* Returns the rail's voltage: an external source's if there is one, else its circuit's. */
static double drive(struct tree *tree, enum rail rail, double external, bool enabled, double volts)
{
    tree->targets.running[rail] = external != 0 || (enabled && tree->inputs->running);
    if (tree->targets.running[rail])
        tree->targets.volts[rail] = external != 0 ? external : volts;
    return tree->targets.volts[rail];
}

static void drive_step_ups(struct tree *tree)
{
    const double *supply = tree->inputs->supplies;
    const struct step_up_factors *bt = &tree->model->bt[tree->code[FIELD_BT]];
    double vci = supply[SUPPLY_VCI];

    double regp = vci * tree->model->vc[tree->code[FIELD_VC]];
    double vci1 = drive(tree, RAIL_VCI1, supply[SUPPLY_VCI1], regp > 0, regp);

    double boosted = vci1 * bt->vci1_to_ddvdh;
    double ddvdh = drive(tree, RAIL_DDVDH, supply[SUPPLY_DDVDH], boosted > 0, boosted);

    double vci2 = supply[SUPPLY_VCI2] != 0 ? supply[SUPPLY_VCI2] : ddvdh;
    double vgh = drive(tree, RAIL_VGH, supply[SUPPLY_VGH], vci2 * bt->vci2_to_vgh > 0,
                       vci2 * bt->vci2_to_vgh + vci1 * bt->vci1_to_vgh);

    drive(tree, RAIL_VGL, supply[SUPPLY_VGL], tree->code[FIELD_PON] && vgh > 0, -vgh);
    drive(tree, RAIL_VCL, supply[SUPPLY_VCL], tree->code[FIELD_VCOMG] && vci > 0, -vci);
}

/* A regulator cannot go past the rail that feeds it. */
static void drive_regulators(struct tree *tree)
{
    const double *supply = tree->inputs->supplies;
    double vci = supply[SUPPLY_VCI];
    double ddvdh = tree->targets.volts[RAIL_DDVDH];
    double vgl = tree->targets.volts[RAIL_VGL];
    double regp = vci * tree->model->vc[tree->code[FIELD_VC]];

    double vreg1 = fmin(regp * tree->model->vrh[tree->code[FIELD_VRH]], ddvdh);
    drive(tree, RAIL_VREG1OUT, supply[SUPPLY_VREG1], vreg1 > 0, vreg1);

    /* In every row of the VC tables, Vci - REGN is REGP. */
    double vrl = tree->model->vrl[tree->code[FIELD_VRL]];
    double vreg2 = fmax(tree->model->vreg2_hangs_from_vci ? vci - regp * vrl : -vci * vrl, vgl);
    drive(tree, RAIL_VREG2OUT, supply[SUPPLY_VREG2], vreg2 < 0, vreg2);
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
    const double *supply = tree->inputs->supplies;
    const uint16_t *code = tree->code;
    double vreg1 = tree->targets.volts[RAIL_VREG1OUT];
    double vreg2 = tree->targets.volts[RAIL_VREG2OUT];

    double vcomh = drive(tree, RAIL_VCOMH, supply[SUPPLY_VCOMH], vreg1 > 0,
                         vreg1 * vcm_factor(code[FIELD_VCM], tree->inputs->vcomr));
    double vcoml =
        drive(tree, RAIL_VCOML, supply[SUPPLY_VCOML], code[FIELD_VCOMG] && vreg1 > 0,
              fmax(vcomh - vreg1 * vdv_factor(code[FIELD_VDV]), tree->targets.volts[RAIL_VCL]));

    double vgoffl = drive(tree, RAIL_VGOFFL, supply[SUPPLY_VGOFF], vreg2 < 0, vreg2);
    drive(tree, RAIL_VGOFFH, 0, code[FIELD_CAD] && vgoffl < 0, vgoffl + vcomh - vcoml);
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
