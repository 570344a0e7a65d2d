/* HD66770: source driver with RAM for 132x176 dots.
 * There is no datasheet: this is inferred from public drivers, and from the HD66773R. */
#include "chips/layouts.h"
#include "chips/models.h"

const struct controller_model hd66770_controller = {
    .device_code = 0x0770, /* Assumed. */
    .columns = 132,
    .rows = 176,
    .registers.chip = "HD66770",
    .registers.rows =
        {
            [0x00] = {&layout_start_oscillation, 0x0000},
            [0x01] = {&layout_source_output, 0x0015},
            [0x02] = {&layout_drive_waveform, 0x0400},
            [0x03] = {&layout_source_power_1, 0x0000},
            [0x04] = {&layout_power_2, 0x0000},
            [0x05] = {&layout_source_entry_mode, 0x0030},
            [0x06] = {&layout_compare, 0x0000},
            [0x07] = {&layout_display_control, 0x0000},
            [0x0A] = {&layout_gate_transfer, 0x0000},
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
    /* The power codes are for the chip that receives them to judge. */
    .registers.prohibited =
        {
            [FIELD_NL] = CODE(0) | CODES_FROM(22),
            [FIELD_FLD] = CODE(0) | CODE(2),
        },
};
