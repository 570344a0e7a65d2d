/* Register layouts that several chips share. Each chip's map gives them their indexes. */
#ifndef VTFT_LIB_CHIPS_LAYOUTS_H
#define VTFT_LIB_CHIPS_LAYOUTS_H

#include "chips/registers.h"

/* The HD66773R's registers. */
extern const struct register_layout layout_start_oscillation, layout_driver_output,
    layout_drive_waveform, layout_power_1, layout_power_2, layout_entry_mode, layout_compare,
    layout_display_control, layout_frame_cycle, layout_power_3, layout_power_4, layout_power_5,
    layout_scan_position, layout_scroll, layout_screen_1, layout_screen_2, layout_window_columns,
    layout_window_rows, layout_write_mask, layout_address, layout_ram_data, layout_gamma[10];

/* The source drivers', where they differ. */
extern const struct register_layout layout_source_output, layout_source_power_1,
    layout_source_entry_mode, layout_gate_transfer;

/* The words of the gate serial interface. */
extern const struct register_layout layout_gate_power, layout_gate_voltage_1, layout_gate_voltage_2,
    layout_gate_scan, layout_gate_interlace;

/* Runs of rows that are the same in several maps. */
/* clang-format off */
#define GAMMA_ROWS \
    [0x30] = {&layout_gamma[0], 0x0000}, \
    [0x31] = {&layout_gamma[1], 0x0000}, \
    [0x32] = {&layout_gamma[2], 0x0000}, \
    [0x33] = {&layout_gamma[3], 0x0000}, \
    [0x34] = {&layout_gamma[4], 0x0000}, \
    [0x35] = {&layout_gamma[5], 0x0000}, \
    [0x36] = {&layout_gamma[6], 0x0000}, \
    [0x37] = {&layout_gamma[7], 0x0000}

#define GATE_WORD_ROWS \
    [0] = {&layout_gate_power, 0x0000}, \
    [1] = {&layout_gate_voltage_1, 0x0000}, \
    [2] = {&layout_gate_voltage_2, 0x0000}, \
    [6] = {&layout_gate_scan, 0x03A0}, \
    [7] = {&layout_gate_interlace, 0x0001}
/* clang-format on */

#endif
