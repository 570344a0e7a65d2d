#include "chips/fields.h"

const char *field_name(enum field field)
{
    static const char *const names[FIELD_COUNT] = {
        [FIELD_OSC] = "OSC",   [FIELD_SM] = "SM",       [FIELD_GS] = "GS",
        [FIELD_SS] = "SS",     [FIELD_NL] = "NL",       [FIELD_SCN] = "SCN",
        [FIELD_VL] = "VL",     [FIELD_SE1] = "SE1",     [FIELD_SS1] = "SS1",
        [FIELD_SE2] = "SE2",   [FIELD_SS2] = "SS2",     [FIELD_FLD] = "FLD",
        [FIELD_BC] = "B/C",    [FIELD_EOR] = "EOR",     [FIELD_NW] = "NW",
        [FIELD_NO] = "NO",     [FIELD_SDT] = "SDT",     [FIELD_EQ] = "EQ",
        [FIELD_DIV] = "DIV",   [FIELD_RTN] = "RTN",     [FIELD_PT] = "PT",
        [FIELD_VLE2] = "VLE2", [FIELD_VLE1] = "VLE1",   [FIELD_SPT] = "SPT",
        [FIELD_GON] = "GON",   [FIELD_DTE] = "DTE",     [FIELD_CL] = "CL",
        [FIELD_REV] = "REV",   [FIELD_D] = "D",         [FIELD_SAP] = "SAP",
        [FIELD_BT] = "BT",     [FIELD_DC] = "DC",       [FIELD_AP] = "AP",
        [FIELD_SLP] = "SLP",   [FIELD_STB] = "STB",     [FIELD_CAD] = "CAD",
        [FIELD_VC] = "VC",     [FIELD_VRL] = "VRL",     [FIELD_PON] = "PON",
        [FIELD_VRH] = "VRH",   [FIELD_VCOMG] = "VCOMG", [FIELD_VDV] = "VDV",
        [FIELD_VCM] = "VCM",   [FIELD_TE] = "TE",       [FIELD_IDX] = "IDX",
        [FIELD_DIT] = "DIT",   [FIELD_BGR] = "BGR",     [FIELD_HWM] = "HWM",
        [FIELD_ID1] = "I/D1",  [FIELD_ID0] = "I/D0",    [FIELD_AM] = "AM",
        [FIELD_LG] = "LG",     [FIELD_CP] = "CP",       [FIELD_WM] = "WM",
        [FIELD_HEA] = "HEA",   [FIELD_HSA] = "HSA",     [FIELD_VEA] = "VEA",
        [FIELD_VSA] = "VSA",   [FIELD_AD] = "AD",       [FIELD_PKP0] = "PKP0",
        [FIELD_PKP1] = "PKP1", [FIELD_PKP2] = "PKP2",   [FIELD_PKP3] = "PKP3",
        [FIELD_PKP4] = "PKP4", [FIELD_PKP5] = "PKP5",   [FIELD_PRP0] = "PRP0",
        [FIELD_PRP1] = "PRP1", [FIELD_VRP0] = "VRP0",   [FIELD_VRP1] = "VRP1",
        [FIELD_PKN0] = "PKN0", [FIELD_PKN1] = "PKN1",   [FIELD_PKN2] = "PKN2",
        [FIELD_PKN3] = "PKN3", [FIELD_PKN4] = "PKN4",   [FIELD_PKN5] = "PKN5",
        [FIELD_PRN0] = "PRN0", [FIELD_PRN1] = "PRN1",   [FIELD_VRN0] = "VRN0",
        [FIELD_VRN1] = "VRN1",
    };
    return names[field];
}
