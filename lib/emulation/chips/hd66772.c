/* HD66772: source driver with RAM for 176x240 dots.
 * There is no datasheet: this is inferred from public drivers, and from the HD66773R.
 * Assumed: the reset values mean the full screen. */
#include "chips/layouts.h"
#include "chips/models.h"

/* Drivers write these bits, but nothing shows what they do. */
static const struct register_layout unknown = {.name = "layout unknown", .loose_bits = 0xFFFF};
static const struct register_layout power_2 = {
    .name = "power control 2",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_CAD, 15, 1}},
    .loose_bits = 0x7FFF,
};

const struct controller_model hd66772_controller = {
    .device_code = 0x0772,
    .columns = 176,
    .rows = 240,
    .registers.chip = "HD66772",
    .registers.rows =
        {
            [0x00] = {&layout_start_oscillation, 0x0000},
            [0x01] = {&layout_source_output, 0x001D},
            [0x02] = {&layout_drive_waveform, 0x0400},
            [0x03] = {&layout_source_entry_mode, 0x0030},
            [0x04] = {&unknown, 0x0000},
            [0x05] = {&unknown, 0x0000},
            [0x07] = {&layout_display_control, 0x0000},
            [0x08] = {&unknown, 0x0000},
            [0x0A] = {&layout_gate_transfer, 0x0000},
            [0x0B] = {&layout_frame_cycle, 0x0000},
            [0x0C] = {&unknown, 0x0000},
            [0x10] = {&layout_source_power_1, 0x0000},
            [0x11] = {&power_2, 0x0000},
            [0x12] = {&layout_power_3, 0x0000},
            [0x13] = {&layout_power_4, 0x0000},
            [0x14] = {&layout_power_5, 0x0000},
            [0x21] = {&layout_address, 0x0000},
            [0x22] = {&layout_ram_data, 0x0000},
            [0x23] = {&unknown, 0x0000},
            [0x24] = {&unknown, 0x0000},
            GAMMA_ROWS,
            [0x3F] = {&unknown, 0x0000},
            [0x40] = {&layout_scan_position, 0x0000},
            [0x41] = {&layout_scroll, 0x0000},
            [0x42] = {&layout_screen_1, 0xFF00},
            [0x43] = {&layout_screen_2, 0xFF00},
            [0x44] = {&layout_window_columns, 0xAF00},
            [0x45] = {&layout_window_rows, 0xEF00},
        },
    .registers.prohibited =
        {
            [FIELD_NL] = CODE(0) | CODES_FROM(30),
            [FIELD_FLD] = CODE(0) | CODE(2),
        },
};
