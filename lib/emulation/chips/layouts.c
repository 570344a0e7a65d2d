#include "chips/layouts.h"

/* ---- The HD66773R's registers ---- */

const struct register_layout layout_start_oscillation = {
    .name = "start oscillation",
    .role = ROLE_OSCILLATOR,
    .slots = {{FIELD_OSC, 0, 1}},
    .loose_bits = 0xFFFE,
};

const struct register_layout layout_driver_output = {
    .name = "driver output control",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_SM, 10, 1}, {FIELD_GS, 9, 1}, {FIELD_SS, 8, 1}, {FIELD_NL, 0, 5}},
};

const struct register_layout layout_drive_waveform = {
    .name = "LCD driving waveform control",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_FLD, 10, 2}, {FIELD_BC, 9, 1}, {FIELD_EOR, 8, 1}, {FIELD_NW, 0, 6}},
};

const struct register_layout layout_power_1 = {
    .name = "power control 1",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_BT, 8, 3},
              {FIELD_DC, 5, 3},
              {FIELD_AP, 2, 3},
              {FIELD_SLP, 1, 1},
              {FIELD_STB, 0, 1}},
};

const struct register_layout layout_power_2 = {
    .name = "power control 2",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_CAD, 15, 1}},
};

const struct register_layout layout_entry_mode = {
    .name = "entry mode",
    .role = ROLE_STORED,
    .slots = {{FIELD_DIT, 15, 1},
              {FIELD_BGR, 12, 1},
              {FIELD_HWM, 9, 1},
              {FIELD_ID1, 5, 1},
              {FIELD_ID0, 4, 1},
              {FIELD_AM, 3, 1},
              {FIELD_LG, 0, 3}},
};

const struct register_layout layout_compare = {
    .name = "compare register",
    .role = ROLE_STORED,
    .slots = {{FIELD_CP, 0, 16}},
};

const struct register_layout layout_display_control = {
    .name = "display control",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_PT, 11, 2},
              {FIELD_VLE2, 10, 1},
              {FIELD_VLE1, 9, 1},
              {FIELD_SPT, 8, 1},
              {FIELD_GON, 5, 1},
              {FIELD_DTE, 4, 1},
              {FIELD_CL, 3, 1},
              {FIELD_REV, 2, 1},
              {FIELD_D, 0, 2}},
};

const struct register_layout layout_frame_cycle = {
    .name = "frame cycle control",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_NO, 14, 2},
              {FIELD_SDT, 12, 2},
              {FIELD_EQ, 10, 2},
              {FIELD_DIV, 8, 2},
              {FIELD_RTN, 0, 4}},
};

const struct register_layout layout_power_3 = {
    .name = "power control 3",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_VC, 0, 3}},
};

const struct register_layout layout_power_4 = {
    .name = "power control 4",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_VRL, 8, 4}, {FIELD_PON, 4, 1}, {FIELD_VRH, 0, 4}},
};

const struct register_layout layout_power_5 = {
    .name = "power control 5",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_VCOMG, 13, 1}, {FIELD_VDV, 8, 5}, {FIELD_VCM, 0, 5}},
};

const struct register_layout layout_scan_position = {
    .name = "gate scan position",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_SCN, 0, 5}},
};

const struct register_layout layout_scroll = {
    .name = "vertical scroll control",
    .role = ROLE_SCROLL,
    .slots = {{FIELD_VL, 0, 8}},
};

const struct register_layout layout_screen_1 = {
    .name = "1st-screen drive position",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_SE1, 8, 8}, {FIELD_SS1, 0, 8}},
};

const struct register_layout layout_screen_2 = {
    .name = "2nd-screen drive position",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_SE2, 8, 8}, {FIELD_SS2, 0, 8}},
};

const struct register_layout layout_window_columns = {
    .name = "horizontal RAM address position",
    .role = ROLE_STORED,
    .slots = {{FIELD_HEA, 8, 8}, {FIELD_HSA, 0, 8}},
};

const struct register_layout layout_window_rows = {
    .name = "vertical RAM address position",
    .role = ROLE_STORED,
    .slots = {{FIELD_VEA, 8, 8}, {FIELD_VSA, 0, 8}},
};

const struct register_layout layout_write_mask = {
    .name = "RAM write data mask",
    .role = ROLE_STORED,
    .slots = {{FIELD_WM, 0, 16}},
};

const struct register_layout layout_address = {
    .name = "RAM address",
    .role = ROLE_ADDRESS,
    .slots = {{FIELD_AD, 0, 16}},
};

const struct register_layout layout_ram_data = {
    .name = "RAM data",
    .role = ROLE_RAM_DATA,
};

const struct register_layout layout_gamma[10] = {
    {"positive gamma, fine", ROLE_GAMMA, .slots = {{FIELD_PKP1, 8, 3}, {FIELD_PKP0, 0, 3}}},
    {"positive gamma, fine", ROLE_GAMMA, .slots = {{FIELD_PKP3, 8, 3}, {FIELD_PKP2, 0, 3}}},
    {"positive gamma, fine", ROLE_GAMMA, .slots = {{FIELD_PKP5, 8, 3}, {FIELD_PKP4, 0, 3}}},
    {"positive gamma, gradient", ROLE_GAMMA, .slots = {{FIELD_PRP1, 8, 3}, {FIELD_PRP0, 0, 3}}},
    {"negative gamma, fine", ROLE_GAMMA, .slots = {{FIELD_PKN1, 8, 3}, {FIELD_PKN0, 0, 3}}},
    {"negative gamma, fine", ROLE_GAMMA, .slots = {{FIELD_PKN3, 8, 3}, {FIELD_PKN2, 0, 3}}},
    {"negative gamma, fine", ROLE_GAMMA, .slots = {{FIELD_PKN5, 8, 3}, {FIELD_PKN4, 0, 3}}},
    {"negative gamma, gradient", ROLE_GAMMA, .slots = {{FIELD_PRN1, 8, 3}, {FIELD_PRN0, 0, 3}}},
    {"positive gamma, amplitude", ROLE_GAMMA, .slots = {{FIELD_VRP1, 8, 5}, {FIELD_VRP0, 0, 4}}},
    {"negative gamma, amplitude", ROLE_GAMMA, .slots = {{FIELD_VRN1, 8, 5}, {FIELD_VRN0, 0, 4}}},
};

/* ---- The source drivers', where they differ ---- */

const struct register_layout layout_source_output = {
    .name = "driver output control",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_GS, 9, 1}, {FIELD_SS, 8, 1}, {FIELD_NL, 0, 5}},
};

const struct register_layout layout_source_power_1 = {
    .name = "power control 1",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_SAP, 11, 3},
              {FIELD_BT, 8, 3},
              {FIELD_DC, 5, 3},
              {FIELD_AP, 2, 3},
              {FIELD_SLP, 1, 1},
              {FIELD_STB, 0, 1}},
};

const struct register_layout layout_source_entry_mode = {
    .name = "entry mode",
    .role = ROLE_STORED,
    .slots = {{FIELD_BGR, 12, 1},
              {FIELD_HWM, 9, 1},
              {FIELD_ID1, 5, 1},
              {FIELD_ID0, 4, 1},
              {FIELD_AM, 3, 1},
              {FIELD_LG, 0, 3}},
};

const struct register_layout layout_gate_transfer = {
    .name = "gate serial transfer",
    .role = ROLE_TRANSFER,
    .slots = {{FIELD_TE, 8, 1}, {FIELD_IDX, 0, 3}},
};

/* ---- The words of the gate serial interface ---- */

const struct register_layout layout_gate_power = {
    .name = "power control 1",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_GON, 11, 1},
              {FIELD_VCOMG, 10, 1},
              {FIELD_BT, 7, 3},
              {FIELD_DC, 4, 3},
              {FIELD_AP, 1, 3},
              {FIELD_SLP, 0, 1}},
};

const struct register_layout layout_gate_voltage_1 = {
    .name = "voltage setting 1",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_CAD, 12, 1},
              {FIELD_VRL, 8, 4},
              {FIELD_PON, 7, 1},
              {FIELD_VRH, 3, 4},
              {FIELD_VC, 0, 3}},
};

const struct register_layout layout_gate_voltage_2 = {
    .name = "voltage setting 2",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_VDV, 5, 5}, {FIELD_VCM, 0, 5}},
};

const struct register_layout layout_gate_scan = {
    .name = "output start position and lines",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_GS, 10, 1}, {FIELD_NL, 5, 5}, {FIELD_SCN, 0, 5}},
};

const struct register_layout layout_gate_interlace = {
    .name = "scan method",
    .role = ROLE_DRIVE,
    .slots = {{FIELD_FLD, 0, 2}},
};
