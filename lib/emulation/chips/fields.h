/* Every register field of the family, under the HD66773R datasheet's name. Chips place them at
 * their own indexes and bits; the engines read them from here and never see a layout. */
#ifndef VTFT_LIB_CHIPS_FIELDS_H
#define VTFT_LIB_CHIPS_FIELDS_H

#include <stdint.h>

/* Findings use these as subjects, which are saved with a display: add at the end. */
/* clang-format off */
enum field {
    FIELD_NONE,
    FIELD_OSC,
    /* Scan */
    FIELD_SM, FIELD_GS, FIELD_SS, FIELD_NL, FIELD_SCN, FIELD_VL,
    FIELD_SE1, FIELD_SS1, FIELD_SE2, FIELD_SS2,
    FIELD_FLD, FIELD_BC, FIELD_EOR, FIELD_NW,
    FIELD_NO, FIELD_SDT, FIELD_EQ, FIELD_DIV, FIELD_RTN,
    FIELD_PT, FIELD_VLE2, FIELD_VLE1, FIELD_SPT, FIELD_GON, FIELD_DTE, FIELD_CL, FIELD_REV, FIELD_D,
    /* Power */
    FIELD_SAP, FIELD_BT, FIELD_DC, FIELD_AP, FIELD_SLP, FIELD_STB, FIELD_CAD,
    FIELD_VC, FIELD_VRL, FIELD_PON, FIELD_VRH, FIELD_VCOMG, FIELD_VDV, FIELD_VCM,
    /* Gate serial transfer */
    FIELD_TE, FIELD_IDX,
    /* RAM access */
    FIELD_DIT, FIELD_BGR, FIELD_HWM, FIELD_ID1, FIELD_ID0, FIELD_AM, FIELD_LG, FIELD_CP, FIELD_WM,
    FIELD_HEA, FIELD_HSA, FIELD_VEA, FIELD_VSA, FIELD_AD,
    /* Gamma. The two polarities keep the same order, so that one ladder reads either. */
    FIELD_PKP0, FIELD_PKP1, FIELD_PKP2, FIELD_PKP3, FIELD_PKP4, FIELD_PKP5,
    FIELD_PRP0, FIELD_PRP1, FIELD_VRP0, FIELD_VRP1,
    FIELD_PKN0, FIELD_PKN1, FIELD_PKN2, FIELD_PKN3, FIELD_PKN4, FIELD_PKN5,
    FIELD_PRN0, FIELD_PRN1, FIELD_VRN0, FIELD_VRN1,
    FIELD_COUNT
};
/* clang-format on */

/* A chip's registers, decoded. A field that the chip lacks stays 0. */
struct settings {
    uint16_t of[FIELD_COUNT];
};

const char *field_name(enum field field);

#endif
