/* The power tree of the HD66773R, HD66774 and HD667P00: four step-up circuits, two regulators,
 * and the Vcom and Vgoff amplifiers. All voltages are the datasheets' figures for no load. */
#ifndef VTFT_LIB_CHIPS_POWER_H
#define VTFT_LIB_CHIPS_POWER_H

#include <stdbool.h>

#include "chips/fields.h"

enum rail {
    RAIL_VCI1,
    RAIL_DDVDH,
    RAIL_VGH,
    RAIL_VGL,
    RAIL_VCL,
    RAIL_VREG1OUT,
    RAIL_VREG2OUT,
    RAIL_VCOMH,
    RAIL_VCOML,
    RAIL_VGOFFH,
    RAIL_VGOFFL,
    RAIL_COUNT
};

/* After Vcc and Vci, each is an external source that stands in for a circuit; 0 V is none.
 * The HD66773R has those before SUPPLY_VCOMH. */
enum supply {
    SUPPLY_VCC,
    SUPPLY_VCI,
    SUPPLY_VCI1,
    SUPPLY_VCI2,
    SUPPLY_DDVDH,
    SUPPLY_VGH,
    SUPPLY_VGL,
    SUPPLY_VCL,
    SUPPLY_VREG1,
    SUPPLY_VREG2,
    SUPPLY_VGOFF,
    SUPPLY_VCI3,
    SUPPLY_VCI4,
    SUPPLY_VCOMH,
    SUPPLY_VCOML,
    SUPPLY_COUNT
};

extern const char *const rail_names[RAIL_COUNT];
extern const uint8_t rail_rise_ms[RAIL_COUNT];
extern const char *const supply_names[SUPPLY_COUNT];
/* The source that can take a rail's place. VGOFFH has none. */
extern const enum supply rail_supplies[RAIL_COUNT];

/* A factor of 0. Assumed: a prohibited code halts its circuit, too. */
#define HALT 0

struct range {
    double min, max;
};

/* Indexed by the codes of the fields that they are named for. */
struct power_model {
    double vc[8];
    struct step_up_factors {
        uint8_t vci1_to_ddvdh, vci2_to_vgh, vci1_to_vgh;
    } bt[8];
    struct {
        uint16_t circuit_1, circuits_2_to_4;
    } dc[8];
    unsigned dcclk_divider; /* from the oscillator */
    double vrh[16];
    double vrl[16];
    bool vreg2_hangs_from_vci; /* Vci - (Vci - REGN) x VRL, rather than -Vci x VRL */
    struct {
        struct range vcc, vci, vcl, vreg1out;
    } operating;
    struct {
        double vcc, vci, ddvdh, vcl, ddvdh_to_vcl, gate;
    } absolute; /* magnitudes */
};

struct power_inputs {
    const struct settings *settings;
    const double *supplies; /* SUPPLY_COUNT of them */
    double vcomr;           /* the trimmer, as a fraction of VREG1OUT */
    bool running;           /* the amplifiers and step-up circuits are */
};

/* Where the rails settle. A halted one is at 0 V. */
struct rail_targets {
    double volts[RAIL_COUNT];
    double
        asked_volts[RAIL_COUNT]; /* differs where a regulator is held at the rail that feeds it */
    bool running[RAIL_COUNT];
    bool external[RAIL_COUNT];
};

struct rail_targets power_targets(const struct power_model *model,
                                  const struct power_inputs *inputs);

bool rail_targets_equal(const struct rail_targets *a, const struct rail_targets *b);

/* Both ends are 0 where the datasheets give none. */
struct range rail_range(const struct power_model *model, const struct rail_targets *targets,
                        enum rail rail);

#endif
