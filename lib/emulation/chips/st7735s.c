/* The ST7735S, from Sitronix's datasheet 1.1, with GS high. */
#include "chips/dcs_model.h"

/* clang-format off */
#define GAMMA_FIELDS(P)                                                                            \
    FIELDS({"SELV0" P, 12, 0, 6, 0}, {"SELV1" P, 13, 0, 6, 0}, {"PK0" P, 2, 0, 6, 0},              \
           {"PK1" P, 3, 0, 6, 0}, {"PK2" P, 4, 0, 6, 0}, {"PK3" P, 5, 0, 6, 0},                    \
           {"PK4" P, 6, 0, 6, 0}, {"PK5" P, 7, 0, 6, 0}, {"PK6" P, 8, 0, 6, 0},                    \
           {"PK7" P, 9, 0, 6, 0}, {"PK8" P, 10, 0, 6, 0}, {"PK9" P, 11, 0, 6, 0},                  \
           {"SELV62" P, 14, 0, 6, 0}, {"SELV63" P, 15, 0, 6, 0}, {"VRF0" P, 0, 0, 6, 0},           \
           {"VOS0" P, 1, 0, 6, 0})
#define AMPLIFIER_FIELDS(M)                                                                        \
    FIELDS({"DC" M "9_8", 0, 6, 2, 0}, {"SAP" M, 0, 3, 3, 0}, {"AP" M, 0, 0, 3, 0}, {"DC" M, 1, 0, 8, 0})

static const struct dcs_command commands[] = {
    {0x04, "RDDID", 3, {0x7C, 0x89, 0xF0}, DCS_ROLE_ANSWER, .dummy_clocks = 1},
    {0x2D, "RGBSET", .length = 128},
    {0x33, "SCRLAR", 6, FIELDS({"TFA", 1, 0, 8, DCS_TFA}, {"VSA", 3, 0, 8, DCS_VSA}, {"BFA", 5, 0, 8, DCS_BFA})},
    {0x37, "VSCSAD", 2, .sets = MODE(DCS_SCROLLING), FIELDS({"SSA", 1, 0, 8, DCS_VSP})},
    {0xB1, "FRMCTR1", 3, .role = DCS_ROLE_DRIVE,
     FIELDS({"RTNA", 0, 0, 4, DCS_RTNA}, {"FPA", 1, 0, 6, DCS_FPA}, {"BPA", 2, 0, 6, DCS_BPA})},
    {0xB2, "FRMCTR2", 3, .role = DCS_ROLE_DRIVE,
     FIELDS({"RTNB", 0, 0, 4, DCS_RTNB}, {"FPB", 1, 0, 6, DCS_FPB}, {"BPB", 2, 0, 6, DCS_BPB})},
    {0xB3, "FRMCTR3", 6, .role = DCS_ROLE_DRIVE,
     FIELDS({"RTNC", 0, 0, 4, DCS_RTNC}, {"FPC", 1, 0, 6, DCS_FPC}, {"BPC", 2, 0, 6, DCS_BPC},
            {"RTND", 3, 0, 4, 0}, {"FPD", 4, 0, 6, 0}, {"BPD", 5, 0, 6, 0})},
    {0xB4, "INVCTR", 1, {0x07}, FIELDS({"NLA", 0, 2, 1, 0}, {"NLB", 0, 1, 1, 0}, {"NLC", 0, 0, 1, 0})},
    {0xB6, "UNDOCUMENTED", .length = 2},
    {0xC0, "PWCTR1", 3, {0xA8, 0x08, 0x84}, DCS_ROLE_DRIVE,
     FIELDS({"AVDD", 0, 5, 3, DCS_AVDD}, {"VRHP", 0, 0, 5, DCS_VRH}, {"VRHN", 1, 0, 5, DCS_VRHN},
            {"MODE", 2, 6, 2, 0}, {"VRHN5", 2, 1, 1, DCS_VRHN5}, {"VRHP5", 2, 0, 1, DCS_VRH5})},
    {0xC1, "PWCTR2", 1, {0xC0}, DCS_ROLE_DRIVE,
     FIELDS({"VGH25", 0, 6, 2, DCS_VGH25}, {"VGLSEL", 0, 2, 2, DCS_VGL}, {"VGHBT", 0, 0, 2, DCS_BT})},
    {0xC2, "PWCTR3", 2, {0x0A, 0x00}, AMPLIFIER_FIELDS("A")},
    {0xC3, "PWCTR4", 2, {0x8A, 0x26}, AMPLIFIER_FIELDS("B")},
    {0xC4, "PWCTR5", 2, {0x8A, 0xEE}, AMPLIFIER_FIELDS("C")},
    {0xC5, "VMCTR1", 1, {0x05}, DCS_ROLE_DRIVE, FIELDS({"VCOMS", 0, 0, 6, DCS_VCOM})},
    {0xC7, "VMOFCTR", 1, {0x10}, DCS_ROLE_DRIVE, FIELDS({"VMF", 0, 0, 5, DCS_VMF})},
    {0xD1, "WRID2", 1, FIELDS({"ID2", 0, 0, 7, 0})},
    {0xD2, "WRID3", 1, FIELDS({"ID3", 0, 0, 8, 0})},
    {0xD9, "NVFCTR1", 1, .role = DCS_ROLE_DRIVE,
     FIELDS({"VMF_EN", 0, 6, 1, DCS_VMF_EN}, {"ID2_EN", 0, 5, 1, 0}, {"EXT_R", 0, 0, 1, 0})},
    {0xDA, "RDID1", 1, {0x7C}, .role = DCS_ROLE_ANSWER},
    {0xDB, "RDID2", 1, {0x89}, .role = DCS_ROLE_ANSWER},
    {0xDC, "RDID3", 1, {0xF0}, .role = DCS_ROLE_ANSWER},
    {0xDE, "NVFCTR2", .length = 2},
    {0xDF, "NVFCTR3", 2, FIELDS({"NVM_CMD", 0, 0, 8, 0})},
    /* Assumed: the datasheet has no reset values for these, so they are what most drivers send. */
    {0xE0, "GMCTRP1", 16,
     {0x02, 0x1C, 0x07, 0x12, 0x37, 0x32, 0x29, 0x2D, 0x29, 0x25, 0x2B, 0x39, 0x00, 0x01, 0x03, 0x10},
     DCS_ROLE_GAMMA, GAMMA_FIELDS("P")},
    {0xE1, "GMCTRN1", 16,
     {0x03, 0x1D, 0x07, 0x06, 0x2E, 0x2C, 0x29, 0x2D, 0x2E, 0x2E, 0x37, 0x3F, 0x00, 0x00, 0x02, 0x10},
     DCS_ROLE_GAMMA, GAMMA_FIELDS("N")},
    {0xF0, "UNDOCUMENTED", .length = 1},
    {0xF6, "UNDOCUMENTED", .length = 1},
    {0xFC, "GCV", 1, {0x80}, FIELDS({"GCV_Enable", 0, 6, 2, 0})},
};
/* clang-format on */

static struct dcs_frame frame(const uint16_t *settings, unsigned mode)
{
    return (struct dcs_frame){2U * settings[DCS_RTNA + mode] + 40,
                              settings[DCS_FPA + mode] + settings[DCS_BPA + mode] + 2U};
}

enum { AVDD, VGH, VGL, GVDD, GVCL, VCOM, RAILS };

static void aim_rails(const uint16_t *settings, double vci, double *volts)
{
    static const double vgl[] = {-7.5, -10, -12.5, -13};
    (void)vci;
    double v25 = settings[DCS_BT] == 1 ? 0 : 2.1 + 0.1 * settings[DCS_VGH25];
    int shift = settings[DCS_VMF_EN] ? 16 - settings[DCS_VMF] : 0;
    volts[AVDD] = 4.5 + 0.1 * settings[DCS_AVDD];
    volts[VGH] = (settings[DCS_BT] ? 3 : 2) * volts[AVDD] + v25 - 0.5;
    volts[VGL] = vgl[settings[DCS_VGL]];
    volts[GVDD] = (settings[DCS_VRH5] ? 5 : 4.7) - 0.05 * settings[DCS_VRH];
    volts[GVCL] = (settings[DCS_VRHN5] ? -5 : -4.7) + 0.05 * settings[DCS_VRHN];
    volts[VCOM] = -0.425 - 0.025 * (settings[DCS_VCOM] + shift);
}

const struct dcs_model st7735s = {
    .name = "ST7735S",
    .tables = {TABLE(commands), TABLE(dcs_basic_commands)},
    .limits = {{DCS_BT, 0, 2}},
    .sizes = {{128, 160, {0x05, 0x3C, 0x3C}},
              {132, 162, {0x05, 0x3A, 0x3A}},
              {132, 132, {0x08, 0x3B, 0x3B}}},
    .scrolling_rows = 162,
    .has_12_bits = true,
    .ram_dummy_clocks = {9, 9},
    .spi_write_ns = 66,
    .waits = {[DCS_RESET_ASLEEP] = {5, 5, "9.17"},
              [DCS_RESET_AWAKE] = {5, 120, "9.17"},
              [DCS_SWRESET_ASLEEP] = {120, 120, "10.1.2"},
              [DCS_SWRESET_AWAKE] = {120, 120, "10.1.2"},
              [DCS_WAKING] = {120, 120, "10.1.12"},
              [DCS_FALLING_ASLEEP] = {120, 120, "10.1.11"}},
    .vcc = {1.65, 3.7},
    .vci = {2.5, 4.8},
    .vci_absolute_max = 4.8,
    .frame = frame,
    .rail_count = RAILS,
    .rail_names = {"AVDD", "VGH", "VGL", "GVDD", "GVCL", "VCOM"},
    .rise_ms = {3, 80, 80, 3, 3, 3},
    .aim_rails = aim_rails,
    .ladders = {{GVDD, DCS_GROUND, VCOM, false}, {GVCL, DCS_GROUND, VCOM, false}},
    /* Assumed: the datasheet names the levels but not their resistors. These put the usual codes
     * on an even curve. */
    /* clang-format off */
    .tap_count = 14,
    .taps = {{0, 256, 256, 0, 0},  {1, 249, 256, 0, 0},  {3, 232, 256, 0, 0},  {4, 227, 256, 0, 0},
             {12, 225, 256, 0, 0}, {20, 198, 256, 0, 0}, {28, 177, 256, 0, 0}, {36, 165, 256, 0, 0},
             {44, 149, 256, 0, 0}, {52, 128, 256, 0, 0}, {56, 124, 256, 0, 0}, {60, 118, 256, 0, 0},
             {62, 41, 256, 0, 0},  {63, 31, 256, 0, 0}},
    .curves = {2.2, 1.8, 2.5, 1.0},
    /* clang-format on */
};
