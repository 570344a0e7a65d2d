/* The ILI9341, from Ilitek's datasheet V1.11, with EXTC high. It has no names for CBh, CFh and
 * E8h to F7h; those here are the ones that drivers use. */
#include "chips/dcs_model.h"

/* clang-format off */
#define GAMMA_FIELDS(V, at_36, at_27)                                                              \
    FIELDS({V "63", 0, 0, 4, 0}, {V "62", 1, 0, 6, 0}, {V "61", 2, 0, 6, 0}, {V "59", 3, 0, 4, 0}, \
           {V "57", 4, 0, 5, 0}, {V "50", 5, 0, 4, 0}, {V "43", 6, 0, 7, 0},                       \
           {V "36", 7, at_36, 4, 0}, {V "27", 7, at_27, 4, 0}, {V "20", 8, 0, 7, 0},               \
           {V "13", 9, 0, 4, 0}, {V "6", 10, 0, 5, 0}, {V "4", 11, 0, 4, 0}, {V "2", 12, 0, 6, 0}, \
           {V "1", 13, 0, 6, 0}, {V "0", 14, 0, 4, 0})

static const struct dcs_command commands[] = {
    {0x09, "RDDST", 4, .role = DCS_ROLE_ANSWER, .dummy_clocks = 1, FIELDS(DCS_STATUS_FIELDS)},
    {0x0D, "RDDIM", 1, .role = DCS_ROLE_ANSWER, FIELDS({"GCS", 0, 0, 3, DCS_CURVE})},
    {0x2A, "CASET", 4, .role = DCS_ROLE_WINDOW, FIELDS({"SC", 1, 0, 16, DCS_SC}, {"EC", 3, 0, 16, DCS_EC})},
    {0x2B, "PASET", 4, .role = DCS_ROLE_WINDOW, FIELDS({"SP", 1, 0, 16, DCS_SP}, {"EP", 3, 0, 16, DCS_EP})},
    {0x2D, "RGBSET", .length = 128},
    {0x30, "PTLAR", 4, FIELDS({"SR", 1, 0, 16, DCS_SR}, {"ER", 3, 0, 16, DCS_ER})},
    {0xB0, "IFMODE", 1, {0x40},
     FIELDS({"ByPass_MODE", 0, 7, 1, 0}, {"RCM", 0, 5, 2, 0}, {"VSPL", 0, 3, 1, 0},
            {"HSPL", 0, 2, 1, 0}, {"DPL", 0, 1, 1, 0}, {"EPL", 0, 0, 1, 0})},
    {0xB1, "FRMCTR1", 2, {0x00, 0x1B}, DCS_ROLE_DRIVE, FIELDS({"DIVA", 0, 0, 2, DCS_DIVA}, {"RTNA", 1, 0, 5, DCS_RTNA})},
    {0xB2, "FRMCTR2", 2, {0x00, 0x1B}, DCS_ROLE_DRIVE, FIELDS({"DIVB", 0, 0, 2, DCS_DIVB}, {"RTNB", 1, 0, 5, DCS_RTNB})},
    {0xB3, "FRMCTR3", 2, {0x00, 0x1B}, DCS_ROLE_DRIVE, FIELDS({"DIVC", 0, 0, 2, DCS_DIVC}, {"RTNC", 1, 0, 5, DCS_RTNC})},
    {0xB4, "INVTR", 1, {0x02}, FIELDS({"NLA", 0, 2, 1, 0}, {"NLB", 0, 1, 1, 0}, {"NLC", 0, 0, 1, 0})},
    {0xB5, "PRCTR", 4, {0x02, 0x02, 0x0A, 0x14}, DCS_ROLE_DRIVE,
     FIELDS({"VFP", 0, 0, 7, DCS_FPA}, {"VBP", 1, 0, 7, DCS_BPA}, {"HFP", 2, 0, 5, 0}, {"HBP", 3, 0, 5, 0})},
    {0xB6, "DISCTRL", 4, {0x0A, 0x82, 0x27, 0x04}, DCS_ROLE_DRIVE,
     FIELDS({"PTG", 0, 2, 2, 0}, {"PT", 0, 0, 2, 0}, {"REV", 1, 7, 1, DCS_XINV},
            {"GS", 1, 6, 1, DCS_GS}, {"SS", 1, 5, 1, DCS_SS}, {"SM", 1, 4, 1, DCS_SM},
            {"ISC", 1, 0, 4, 0}, {"NL", 2, 0, 6, DCS_NL}, {"PCDIV", 3, 0, 6, 0})},
    {0xB7, "ETMOD", 1, {0x06}, FIELDS({"GON_DTE", 0, 1, 2, DCS_GATES}, {"GAS", 0, 0, 1, 0})},
    {0xB8, "BLCTRL1", 1, {0x04}, FIELDS({"TH_UI", 0, 0, 4, 0})},
    {0xB9, "BLCTRL2", 1, {0xB8}, FIELDS({"TH_MV", 0, 4, 4, 0}, {"TH_ST", 0, 0, 4, 0})},
    {0xBA, "BLCTRL3", 1, {0x04}, FIELDS({"DTH_UI", 0, 0, 4, 0})},
    {0xBB, "BLCTRL4", 1, {0xC9}, FIELDS({"DTH_MV", 0, 4, 4, 0}, {"DTH_ST", 0, 0, 4, 0})},
    {0xBC, "BLCTRL5", 1, {0x44}, FIELDS({"DIM2", 0, 4, 4, 0}, {"DIM1", 0, 0, 3, 0})},
    {0xBE, "BLCTRL7", 1, {0x0F}, FIELDS({"PWM_DIV", 0, 0, 8, 0})},
    {0xBF, "BLCTRL8", 1, FIELDS({"LEDONR", 0, 2, 1, 0}, {"LEDONPOL", 0, 1, 1, 0}, {"LEDPWMPOL", 0, 0, 1, 0})},
    {0xC0, "PWCTRL1", 1, {0x21}, DCS_ROLE_DRIVE, FIELDS({"VRH", 0, 0, 6, DCS_VRH})},
    {0xC1, "PWCTRL2", 1, {0x10}, DCS_ROLE_DRIVE, FIELDS({"BT", 0, 0, 3, DCS_BT})},
    {0xC5, "VMCTRL1", 2, {0x31, 0x3C}, DCS_ROLE_DRIVE, FIELDS({"VMH", 0, 0, 7, DCS_VCOM}, {"VML", 1, 0, 7, DCS_VCOML})},
    {0xC7, "VMCTRL2", 1, {0xC0}, DCS_ROLE_DRIVE, FIELDS({"nVM", 0, 7, 1, DCS_VMF_EN}, {"VMF", 0, 0, 7, DCS_VMF})},
    {0xCB, "PWCTRLA", 5, {0x39, 0x2C, 0x00, 0x34, 0x02}, FIELDS({"REG_VD", 3, 0, 3, 0}, {"VBC", 4, 0, 3, 0})},
    {0xCF, "PWCTRLB", 3, {0x00, 0x81, 0x30}, FIELDS({"PCEQ", 1, 6, 1, 0}, {"DRV_ena", 1, 5, 1, 0}, {"DC_ena", 2, 4, 1, 0})},
    {0xD0, "NVMWR", 2, FIELDS({"PGM_ADR", 0, 0, 3, 0}, {"PGM_DATA", 1, 0, 8, 0})},
    {0xD1, "NVMPKEY", 3, .reset = {0x55, 0xAA, 0x66}},
    /* Assumed: on SPI, the dummy parameter of these two is a whole byte. */
    {0xD2, "RDNVM", 2, .role = DCS_ROLE_ANSWER, .dummy_clocks = 8},
    {0xD3, "RDID4", 3, {0x00, 0x93, 0x41}, DCS_ROLE_ANSWER, .dummy_clocks = 8},
    {0xD9, "SPIREAD", 1, .role = DCS_ROLE_PEEK}, /* not in the datasheet */
    {0xE0, "PGAMCTRL", 15,
     {0x08, 0x0E, 0x12, 0x05, 0x03, 0x09, 0x47, 0x86, 0x2B, 0x0B, 0x04, 0x00, 0x00, 0x00, 0x00},
     DCS_ROLE_GAMMA, GAMMA_FIELDS("VP", 0, 4)},
    {0xE1, "NGAMCTRL", 15,
     {0x08, 0x1A, 0x20, 0x07, 0x0E, 0x05, 0x3A, 0x8A, 0x40, 0x04, 0x18, 0x0F, 0x3F, 0x3F, 0x0F},
     DCS_ROLE_GAMMA, GAMMA_FIELDS("VN", 4, 0)},
    {0xE2, "DGAMCTRL1", .length = 16},
    {0xE3, "DGAMCTRL2", .length = 64},
    {0xE8, "DTCTRLA", 3, {0x84, 0x11, 0x7A},
     FIELDS({"NOW", 0, 0, 1, 0}, {"EQ", 1, 4, 1, 0}, {"CR", 1, 0, 1, 0}, {"PC", 2, 0, 2, 0})},
    {0xE9, "DTCTRLAE", 3, {0x84, 0x11, 0x7A},
     FIELDS({"NOWE", 0, 0, 1, 0}, {"EQE", 1, 4, 1, 0}, {"CRE", 1, 0, 1, 0}, {"PCE", 2, 0, 2, 0})},
    {0xEA, "DTCTRLB", 2, {0x66, 0x00}, FIELDS({"VG_SW_T", 0, 0, 8, 0})},
    {0xED, "PWSEQCTRL", 4, {0x55, 0x01, 0x23, 0x01}, FIELDS({"DDVDH_ENH", 3, 7, 1, 0})},
    {0xEF, "UNDOCUMENTED", .length = 3},
    {0xF2, "EN3GAM", 1, {0x02}, FIELDS({"3G_enb", 0, 0, 1, 0})},
    {0xF6, "IFCTL", 3, {0x01}, DCS_ROLE_FORMAT,
     FIELDS({"MY_EOR", 0, 7, 1, DCS_XMY}, {"MX_EOR", 0, 6, 1, DCS_XMX}, {"MV_EOR", 0, 5, 1, DCS_XMV},
            {"BGR_EOR", 0, 3, 1, DCS_XBGR}, {"WEMODE", 0, 0, 1, DCS_WEMODE},
            {"EPF", 1, 4, 2, DCS_EPF}, {"MDT", 1, 0, 2, DCS_MDT}, {"ENDIAN", 2, 5, 1, DCS_ENDIAN},
            {"DM", 2, 2, 2, DCS_DM}, {"RM", 2, 1, 1, 0}, {"RIM", 2, 0, 1, 0})},
    {0xF7, "PUMPCTRL", 1, {0x10}, FIELDS({"Ratio", 0, 4, 2, 0})},
};
/* clang-format on */

/* Assumed: a line that is set too short takes the fewest clocks that are allowed. */
static struct dcs_frame frame(const uint16_t *settings, unsigned mode)
{
    unsigned clocks = settings[DCS_RTNA + mode] < 16 ? 16 : settings[DCS_RTNA + mode];
    return (struct dcs_frame){clocks << settings[DCS_DIVA + mode],
                              settings[DCS_FPA] + settings[DCS_BPA]};
}

enum { DDVDH, VGH, VGL, VCL, GVDD, VCOMH, VCOML, RAILS };

static void aim_rails(const uint16_t *settings, double vci, double *volts)
{
    int shift = settings[DCS_VMF_EN] && settings[DCS_VMF] ? settings[DCS_VMF] - 64 : 0;
    volts[DDVDH] = 2 * vci;
    volts[VGH] = (settings[DCS_BT] & 2 ? 6 : 7) * vci;
    volts[VGL] = (settings[DCS_BT] & 1 ? -3 : -4) * vci;
    volts[VCL] = -vci;
    volts[GVDD] = 2.85 + 0.05 * settings[DCS_VRH];
    volts[VCOMH] = 2.7 + 0.025 * (settings[DCS_VCOM] + shift);
    volts[VCOML] = -2.5 + 0.025 * (settings[DCS_VCOML] + shift);
}

const struct dcs_model ili9341 = {
    .name = "ILI9341",
    .tables = {TABLE(commands), TABLE(dcs_basic_commands), TABLE(dcs_later_commands)},
    .limits = {{DCS_RTNA, 16, 31}, {DCS_NL, 1, 39}, {DCS_VRH, 3, 63}, {DCS_VCOML, 0, 100}},
    .sizes = {{.columns = 240, .rows = 320}},
    .scrolling_rows = 320,
    .low_bits = {LOW_BIT_TOP, LOW_BIT_0_UNLESS_FULL, LOW_BIT_1_UNLESS_DARK, LOW_BIT_GREEN},
    .ram_dummy_clocks = {8, 9},
    .spi_write_ns = 100,
    .waits = {[DCS_RESET_ASLEEP] = {5, 5, "15.4"},
              [DCS_RESET_AWAKE] = {5, 120, "15.4"},
              [DCS_SWRESET_ASLEEP] = {5, 5, "8.2.2"},
              [DCS_SWRESET_AWAKE] = {5, 120, "8.2.2"},
              [DCS_WAKING] = {5, 120, "8.2.11 and 8.2.12"},
              [DCS_FALLING_ASLEEP] = {5, 120, "8.2.11 and 8.2.12"}},
    .vcc = {1.65, 3.3},
    .vci = {2.5, 3.3},
    .vci_absolute_max = 4.6,
    .frame = frame,
    .rail_count = RAILS,
    .rail_names = {"DDVDH", "VGH", "VGL", "VCL", "GVDD", "VCOMH", "VCOML"},
    .rise_ms = {20, 80, 80, 80, 20, 20, 80},
    .aim_rails = aim_rails,
    .ladders = {{GVDD, DCS_GROUND, VCOML, false}, {GVDD, DCS_GROUND, VCOMH, true}},
    /* clang-format off */
    .tap_count = 16,
    .taps = {{63, 23, 130, 0, 0},  {62, 65, 130, 0, 0},  {61, 65, 130, 0, 0},  {59, 21, 47, 43, 61},
             {57, 31, 47, 43, 61}, {50, 40, 47, 43, 61}, {43, 130, 130, 0, 0}, {36, 16, 39, 20, 43},
             {27, 32, 39, 20, 43}, {20, 130, 130, 0, 0}, {13, 17, 47, 2, 20},  {6, 45, 47, 2, 20},
             {4, 40, 47, 2, 20},   {2, 130, 130, 0, 0},  {1, 130, 130, 0, 0},  {0, 130, 130, 0, 0}},
    /* clang-format on */
};
