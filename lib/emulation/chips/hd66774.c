/* HD66774: gate driver for 240 lines, with the power supply.
 * Source: Hitachi, HD66774 datasheet, Rev.1.0. Where its reset table and its code tables disagree
 * about BT=000 and DC=000, the code tables win. Left out: the GTEST outputs. */
#include "chips/layouts.h"
#include "chips/models.h"

const struct register_map hd66774_registers = {
    .chip = "HD66774",
    .rows = {GATE_WORD_ROWS},
    .prohibited =
        {
            [FIELD_BT] = CODE(7),
            [FIELD_AP] = CODE(6) | CODE(7),
            [FIELD_VC] = CODES_FROM(5),
            [FIELD_VDV] = CODE(15) | CODES_FROM(23),
            [FIELD_NL] = CODE(0) | CODES_FROM(30),
            [FIELD_FLD] = CODE(0) | CODE(2),
        },
};

const struct power_model hd66774_power = {
    .vc = {0.92, 0.83, 0.73, 0.68, 1.0, HALT, HALT, HALT},
    .bt = {{2, 3, 0},
           {2, 4, 0},
           {3, 3, 0},
           {3, 2, 0},
           {2, 2, 1},
           {2, 3, 1},
           {HALT, 3, 0},
           {HALT, HALT, 0}},
    .dc = {{4, 16}, {2, 16}, {1, 16}, {2, 4}, {4, 8}, {2, 8}, {1, 8}, {1, 4}},
    .dcclk_divider = 16, /* Assumed, as for the HD667P00. */
    .vrh = {1.45, 1.55, 1.65, 1.75, 1.80, 1.85, 1.90, HALT, 2.175, 2.325, 2.475, 2.625, 2.700,
            2.775, 2.850, HALT},
    .vrl = {3.0, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0, HALT, 6.5, 7.0, 7.5, 8.0, 8.5, 9.0, 9.5, HALT},
    .vreg2_hangs_from_vci = true,
    .operating = {.vcc = {1.7, 3.6}, .vci = {2.5, 3.6}, .vcl = {-3.6, -2.5}, .vreg1out = {3, 5}},
    .absolute =
        {.vcc = 7.0, .vci = 7.0, .ddvdh = 7.0, .vcl = 4.6, .ddvdh_to_vcl = 10.0, .gate = 18.5},
};
