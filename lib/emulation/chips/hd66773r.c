/* HD66773R: controller, source driver, gate driver and power supply for 132x176 dots.
 * Source: Renesas, HD66773R datasheet, Rev.1.10. Left out: pads, and anything that depends on load.
 */
#include "chips/layouts.h"
#include "chips/models.h"

const struct controller_model hd66773r_controller = {
    .device_code = 0x0773,
    .columns = 132,
    .rows = 176,
    .registers.chip = "HD66773R",
    .registers.rows =
        {
            [0x00] = {&layout_start_oscillation, 0x0000},
            [0x01] = {&layout_driver_output, 0x0015},
            [0x02] = {&layout_drive_waveform, 0x0400},
            [0x03] = {&layout_power_1, 0x0000},
            [0x04] = {&layout_power_2, 0x0000},
            [0x05] = {&layout_entry_mode, 0x0030},
            [0x06] = {&layout_compare, 0x0000},
            [0x07] = {&layout_display_control, 0x0000},
            [0x0B] = {&layout_frame_cycle, 0x0000},
            [0x0C] = {&layout_power_3, 0x0000},
            [0x0D] = {&layout_power_4, 0x0000},
            [0x0E] = {&layout_power_5, 0x0000},
            [0x0F] = {&layout_scan_position, 0x0000},
            [0x11] = {&layout_scroll, 0x0000},
            [0x14] = {&layout_screen_1, 0xFF00},
            [0x15] = {&layout_screen_2, 0xFF00},
            [0x16] = {&layout_window_columns, 0x8300},
            [0x17] = {&layout_window_rows, 0xAF00},
            [0x20] = {&layout_write_mask, 0x0000},
            [0x21] = {&layout_address, 0x0000},
            [0x22] = {&layout_ram_data, 0x0000},
            GAMMA_ROWS,
            [0x3A] = {&layout_gamma[8], 0x0000},
            [0x3B] = {&layout_gamma[9], 0x0000},
        },
    .registers.prohibited =
        {
            [FIELD_NL] = CODE(0) | CODES_FROM(22),
            [FIELD_FLD] = CODE(0) | CODE(2),
            [FIELD_BT] = CODE(7),
            [FIELD_AP] = CODE(6) | CODE(7),
            [FIELD_VRL] = CODE(12) | CODE(13) | CODE(14),
            [FIELD_VDV] = CODE(15) | CODES_FROM(23),
        },
};

const struct power_model hd66773r_power = {
    .vc = {1.0, 0.92, 0.87, 0.83, 0.76, 0.73, 0.68, HALT},
    .bt = {{2, 3, 0},
           {2, 4, 0},
           {3, 3, 0},
           {3, 2, 0},
           {2, 2, 1},
           {2, 3, 1},
           {HALT, 3, 0},
           {HALT, HALT, 0}},
    .dc = {{16, 64}, {32, 64}, {64, 64}, {32, 256}, {16, 128}, {32, 128}, {64, 128}, {64, 256}},
    .dcclk_divider = 1, /* Assumed: the datasheet does not say what DCCLK is. */
    .vrh = {1.33, 1.45, 1.55, 1.65, 1.75, 1.80, 1.85, HALT, 1.900, 2.175, 2.325, 2.475, 2.625,
            2.700, 2.775, HALT},
    .vrl = {1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5, HALT, 5.0, 5.5, 6.0, 6.5, HALT, HALT, HALT, HALT},
    .operating = {.vcc = {2.2, 3.3}, .vci = {2.5, 3.3}, .vcl = {-3.6, -2.5}, .vreg1out = {3, 5}},
    .absolute =
        {.vcc = 4.6, .vci = 4.6, .ddvdh = 6.0, .vcl = 4.6, .ddvdh_to_vcl = 9.0, .gate = 18.5},
};
