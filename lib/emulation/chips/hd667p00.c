/* HD667P00: power supply for an HD66770 and an HD66771 gate driver.
 * Source: Hitachi, HD667P00 datasheet, Rev.1.0. Assumed: the HD66774's bit layout, whose field
 * names it has. Words 6 and 7 are the HD66771's, which listens on the same wires. */
#include "chips/layouts.h"
#include "chips/models.h"

const struct register_map hd667p00_registers = {
    .chip = "HD667P00",
    .neighbour = "HD66771",
    .neighbour_index = 6,
    .rows = {GATE_WORD_ROWS},
    .prohibited =
        {
            [FIELD_AP] = CODE(6) | CODE(7),
            [FIELD_VC] = CODES_FROM(4),
            [FIELD_VDV] = CODE(15) | CODES_FROM(23),
            [FIELD_NL] = CODE(0) | CODES_FROM(30),
            [FIELD_FLD] = CODE(0) | CODE(2),
        },
};

const struct power_model hd667p00_power = {
    .vc = {0.92, 0.83, 0.73, 0.68, HALT, HALT, HALT, HALT},
    .bt = {{2, 3, 0},
           {2, 4, 0},
           {3, 3, 0},
           {3, 2, 0},
           {2, 2, 1},
           {2, 3, 1},
           {HALT, 3, 0},
           {HALT, 4, 0}},
    .dc = {{1, 4}, {2, 4}, {4, 4}, {2, 16}, {1, 8}, {2, 8}, {4, 8}, {4, 16}},
    .dcclk_divider = 16, /* Assumed: it makes this table the HD66773R's. */
    .vrh = {1.45, 1.55, 1.65, 1.75, 1.80, 1.85, 1.90, HALT, 2.175, 2.325, 2.475, 2.625, 2.700,
            2.775, 2.850, HALT},
    .vrl = {3.0, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0, HALT, 6.5, 7.0, 7.5, 8.0, 8.5, 9.0, 9.5, HALT},
    .vreg2_hangs_from_vci = true,
    .operating = {.vcc = {1.8, 3.3}, .vci = {2.5, 3.3}, .vcl = {-3.3, -2.5}, .vreg1out = {4, 5}},
    /* DDVDH is rated only against VCL, which is 0 V at the highest. */
    .absolute =
        {.vcc = 7.0, .vci = 10.0, .ddvdh = 10.0, .vcl = 7.0, .ddvdh_to_vcl = 10.0, .gate = 18.5},
};
