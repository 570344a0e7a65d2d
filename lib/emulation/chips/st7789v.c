/* The ST7789V, from Sitronix's datasheet 1.4, with EXTC high. */
#include "chips/dcs_model.h"

/* clang-format off */
#define GAMMA_FIELDS(P)                                                                            \
    FIELDS({"V0" P, 0, 0, 4, 0}, {"V1" P, 1, 0, 6, 0}, {"V2" P, 2, 0, 6, 0}, {"V4" P, 3, 0, 5, 0}, \
           {"V6" P, 4, 0, 5, 0}, {"V13" P, 5, 0, 4, 0}, {"V20" P, 6, 0, 7, 0},                     \
           {"V27" P, 7, 0, 3, 0}, {"V36" P, 7, 4, 3, 0}, {"V43" P, 8, 0, 7, 0},                    \
           {"V50" P, 9, 0, 4, 0}, {"V57" P, 10, 0, 5, 0}, {"V59" P, 11, 0, 5, 0},                  \
           {"V61" P, 12, 0, 6, 0}, {"V62" P, 13, 0, 6, 0}, {"V63" P, 0, 4, 4, 0},                  \
           {"J0" P, 5, 4, 2, 0}, {"J1" P, 9, 4, 2, 0})

static const struct dcs_command commands[] = {
    {0x0C, "RDDCOLMOD", 1, .role = DCS_ROLE_ANSWER, FIELDS({"DPI", 0, 4, 3, DCS_DPI}, {"DBI", 0, 0, 3, DCS_DBI})},
    {0x55, "WRCACE", 1, FIELDS({"CECTRL", 0, 7, 1, 0}, {"CE", 0, 4, 2, 0}, {"C", 0, 0, 2, DCS_CABC})},
    {0x68, "RDABCSDR", 1, .role = DCS_ROLE_ANSWER},
    {0xB0, "RAMCTRL", 2, {0x00, 0xF0}, DCS_ROLE_FORMAT,
     FIELDS({"RM", 0, 4, 1, 0}, {"DM", 0, 0, 2, DCS_DM}, {"EPF", 1, 4, 2, DCS_EPF},
            {"ENDIAN", 1, 3, 1, DCS_ENDIAN}, {"RIM", 1, 2, 1, 0}, {"MDT", 1, 0, 2, DCS_MDT})},
    {0xB1, "RGBCTRL", 3, {0x40, 0x02, 0x14},
     FIELDS({"WO", 0, 7, 1, 0}, {"RCM", 0, 5, 2, 0}, {"VSPL", 0, 3, 1, 0}, {"HSPL", 0, 2, 1, 0},
            {"DPL", 0, 1, 1, 0}, {"EPL", 0, 0, 1, 0}, {"VBP", 1, 0, 7, 0}, {"HBP", 2, 0, 5, 0})},
    {0xB2, "PORCTRL", 5, {0x0C, 0x0C, 0x00, 0x33, 0x33}, DCS_ROLE_DRIVE,
     FIELDS({"BPA", 0, 0, 7, DCS_BPA}, {"FPA", 1, 0, 7, DCS_FPA}, {"PSEN", 2, 0, 1, DCS_PSEN},
            {"BPB", 3, 4, 4, DCS_BPB}, {"FPB", 3, 0, 4, DCS_FPB}, {"BPC", 4, 4, 4, DCS_BPC},
            {"FPC", 4, 0, 4, DCS_FPC})},
    {0xB3, "FRCTRL1", 3, {0x00, 0x0F, 0x0F}, DCS_ROLE_DRIVE,
     FIELDS({"FRSEN", 0, 4, 1, DCS_FRSEN}, {"DIV", 0, 0, 2, DCS_DIVA}, {"NLB", 1, 5, 3, 0},
            {"RTNB", 1, 0, 5, DCS_RTNB}, {"NLC", 2, 5, 3, 0}, {"RTNC", 2, 0, 5, DCS_RTNC})},
    {0xB5, "PARCTRL", 1, FIELDS({"NDL", 0, 7, 1, 0}, {"PTGISC", 0, 4, 1, 0}, {"ISC", 0, 0, 4, 0})},
    {0xB6, "UNDOCUMENTED", .length = 2},
    {0xB7, "GCTRL", 1, {0x35}, DCS_ROLE_DRIVE, FIELDS({"VGHS", 0, 4, 3, DCS_VGH}, {"VGLS", 0, 0, 3, DCS_VGL})},
    {0xB8, "GTADJ", 4, {0x2A, 0x2B, 0x22, 0x75}, FIELDS({"GTA", 2, 0, 6, 0}, {"GOFR", 3, 4, 4, 0}, {"GOF", 3, 0, 4, 0})},
    {0xBA, "DGMEN", 1, FIELDS({"DGMEN", 0, 2, 1, 0})},
    {0xBB, "VCOMS", 1, {0x20}, DCS_ROLE_DRIVE, FIELDS({"VCOMS", 0, 0, 6, DCS_VCOM})},
    {0xC0, "LCMCTRL", 1, {0x2C}, DCS_ROLE_FORMAT,
     FIELDS({"XMY", 0, 6, 1, DCS_XMY}, {"XBGR", 0, 5, 1, DCS_XBGR}, {"XINV", 0, 4, 1, DCS_XINV},
            {"XMX", 0, 3, 1, DCS_XMX}, {"XMH", 0, 2, 1, 0}, {"XMV", 0, 1, 1, DCS_XMV},
            {"XGS", 0, 0, 1, DCS_XGS})},
    {0xC1, "IDSET", 3, {0x85, 0x85, 0x52},
     FIELDS({"ID1", 0, 0, 8, DCS_ID1}, {"ID2", 1, 0, 8, DCS_ID2}, {"ID3", 2, 0, 8, DCS_ID3})},
    {0xC2, "VDVVRHEN", 2, {0x01, 0xFF}, DCS_ROLE_DRIVE, FIELDS({"CMDEN", 0, 0, 1, DCS_VRH_EN})},
    {0xC3, "VRHS", 1, {0x0B}, DCS_ROLE_DRIVE, FIELDS({"VRHS", 0, 0, 6, DCS_VRH})},
    {0xC4, "VDVS", 1, {0x20}, DCS_ROLE_DRIVE, FIELDS({"VDVS", 0, 0, 6, DCS_VDV})},
    {0xC5, "VCMOFSET", 1, {0x20}, DCS_ROLE_DRIVE, FIELDS({"VCMOFS", 0, 0, 6, DCS_VMF})},
    {0xC6, "FRCTRL2", 1, {0x0F}, DCS_ROLE_DRIVE, FIELDS({"NLA", 0, 5, 3, 0}, {"RTNA", 0, 0, 5, DCS_RTNA})},
    {0xC7, "CABCCTRL", 1,
     FIELDS({"LEDONREV", 0, 3, 1, 0}, {"DPOFPWM", 0, 2, 1, 0}, {"PWMFIX", 0, 1, 1, 0}, {"PWMPOL", 0, 0, 1, 0})},
    {0xC8, "REGSEL1", 1, .reset = {0x08}},
    {0xCA, "REGSEL2", 1, .reset = {0x0F}},
    {0xCC, "PWMFRSEL", 1, {0x02}, FIELDS({"CS", 0, 3, 3, 0}, {"CLK", 0, 0, 3, 0})},
    {0xD0, "PWCTRL1", 2, {0xA4, 0x81}, DCS_ROLE_DRIVE,
     FIELDS({"AVDD", 1, 6, 2, DCS_AVDD}, {"AVCL", 1, 4, 2, DCS_AVCL}, {"VDS", 1, 0, 2, 0})},
    {0xD2, "VAPVANEN", .length = 1},
    {0xD6, "UNDOCUMENTED", .length = 1},
    {0xDF, "CMD2EN", 4, {0x5A, 0x69, 0x02, 0x00}, FIELDS({"EN", 3, 0, 1, 0})},
    {0xE0, "PVGAMCTRL", 14,
     {0xD0, 0x00, 0x02, 0x07, 0x0B, 0x1A, 0x31, 0x54, 0x40, 0x29, 0x12, 0x12, 0x12, 0x17},
     DCS_ROLE_GAMMA, GAMMA_FIELDS("P")},
    {0xE1, "NVGAMCTRL", 14,
     {0xD0, 0x00, 0x02, 0x07, 0x05, 0x25, 0x2D, 0x44, 0x44, 0x1C, 0x18, 0x16, 0x1C, 0x1D},
     DCS_ROLE_GAMMA, GAMMA_FIELDS("N")},
    {0xE2, "DGMLUTR", .length = 64},
    {0xE3, "DGMLUTB", .length = 64},
    {0xE4, "GATECTRL", 3, {0x27, 0x00, 0x10}, DCS_ROLE_DRIVE,
     FIELDS({"NL", 0, 0, 6, DCS_NL}, {"SCN", 1, 0, 6, DCS_SCN}, {"SM", 2, 2, 1, DCS_SM}, {"GS", 2, 0, 1, DCS_GS})},
    {0xE7, "SPI2EN", 1, FIELDS({"SPI2EN", 0, 4, 1, 0}, {"SPIRD", 0, 0, 1, 0})},
    {0xE8, "PWCTRL2", 1, {0x93}, FIELDS({"SBCLK", 0, 4, 2, 0}, {"STP14CK", 0, 0, 2, 0})},
    {0xE9, "EQCTRL", 3, {0x11, 0x11, 0x08}, FIELDS({"SEQ", 0, 0, 5, 0}, {"SPRET", 1, 0, 5, 0}, {"GEQ", 2, 0, 4, 0})},
    {0xEC, "PROMCTRL", .length = 1},
    {0xFA, "PROMEN", 4, FIELDS({"PROMEN", 3, 2, 1, 0})},
    {0xFC, "NVMSET", 2, FIELDS({"ADD", 0, 0, 8, 0}, {"D", 1, 0, 8, 0})},
    {0xFE, "PROMACT", .length = 2},
};
/* clang-format on */

/* Assumed: DIV divides only the separate rate of the idle and partial modes. */
static struct dcs_frame frame(const uint16_t *settings, unsigned mode)
{
    unsigned rate = settings[DCS_FRSEN] ? mode : 0, porch = settings[DCS_PSEN] ? mode : 0;
    return (struct dcs_frame){
        (250U + 16 * settings[DCS_RTNA + rate]) << (rate ? settings[DCS_DIVA] : 0),
        (settings[DCS_FPA + porch] + settings[DCS_BPA + porch]) * (porch ? 4U : 1U)};
}

enum { J0 = 16, J1 }; /* among the gamma fields */
enum { AVDD, AVCL, VGH, VGL, VCOMS, VAP, VBP, VBN, VAN, RAILS };

/* With CMDEN=0, VRH and VDV come from the NVM. Assumed: it holds their reset values. */
static void aim_rails(const uint16_t *settings, double vci, double *volts)
{
    static const double vgh[] = {12.2, 12.54, 12.89, 13.26, 13.65, 14.06, 14.5, 14.97};
    static const double vgl[] = {-7.16, -7.67, -8.23, -8.87, -9.6, -10.43, -11.38, -12.5};
    (void)vci;
    double vrh = 3.55 + 0.05 * (settings[DCS_VRH_EN] ? settings[DCS_VRH] : 0x0B);
    double vdv = settings[DCS_VRH_EN] ? 0.025 * (settings[DCS_VDV] - 32) : 0;
    double offset = 0.025 * (settings[DCS_VMF] - 32);
    volts[AVDD] = 6.4 + 0.2 * settings[DCS_AVDD];
    volts[AVCL] = -4.4 - 0.2 * settings[DCS_AVCL];
    volts[VGH] = vgh[settings[DCS_VGH]];
    volts[VGL] = vgl[settings[DCS_VGL]];
    volts[VCOMS] = 0.1 + 0.025 * settings[DCS_VCOM];
    volts[VBP] = volts[VCOMS] + offset + vdv;
    volts[VBN] = volts[VCOMS] + offset - vdv;
    volts[VAP] = volts[VBP] + vrh;
    volts[VAN] = volts[VBN] - vrh;
}

const struct dcs_model st7789v = {
    .name = "ST7789V",
    .tables = {TABLE(commands), TABLE(dcs_basic_commands), TABLE(dcs_later_commands)},
    .limits = {{DCS_VRH, 0, 39}, {DCS_NL, 0, 39}, {DCS_AVDD, 0, 2}},
    .sizes = {{.columns = 240, .rows = 320}},
    .scrolling_rows = 320,
    .has_12_bits = true,
    .has_24_bits = true,
    /* The datasheet says only the 8- and 9-bit buses, but ESP-IDF relies on it over SPI. */
    .endian_acts_on_spi = true,
    .low_bits = {LOW_BIT_0, LOW_BIT_1, LOW_BIT_TOP, LOW_BIT_GREEN},
    .ram_dummy_clocks = {8, 8},
    .spi_write_ns = 66,
    .waits = {[DCS_RESET_ASLEEP] = {5, 5, "7.4.5"},
              [DCS_RESET_AWAKE] = {5, 120, "7.4.5"},
              [DCS_SWRESET_ASLEEP] = {5, 120, "9.1.2"},
              [DCS_SWRESET_AWAKE] = {5, 120, "9.1.2"},
              [DCS_WAKING] = {5, 120, "9.1.12"},
              [DCS_FALLING_ASLEEP] = {5, 5, "9.1.11"}},
    .vcc = {1.65, 3.3},
    .vci = {2.4, 3.3},
    .vci_absolute_max = 4.6,
    .frame = frame,
    .rail_count = RAILS,
    .rail_names = {"AVDD", "AVCL", "VGH", "VGL", "VCOMS", "VAP", "VBP", "VBN", "VAN"},
    .rise_ms = {20, 80, 80, 80, 20, 20, 20, 20, 20},
    .aim_rails = aim_rails,
    .ladders = {{VAP, VBP, DCS_GROUND, false}, {VAN, VBN, DCS_GROUND, false}},
    /* clang-format off */
    .tap_count = 16,
    .taps = {{0, 129, 129, 0, 0},  {1, 128, 129, 0, 0},  {2, 128, 129, 0, 0},  {4, 57, 60, 2, 20},
             {6, 47, 60, 2, 20},   {13, 21, 60, 2, 20},  {20, 128, 129, 0, 0}, {27, 20, 25, 20, 43},
             {36, 11, 25, 20, 43}, {43, 128, 129, 0, 0}, {50, 54, 60, 43, 61}, {57, 44, 60, 43, 61},
             {59, 34, 60, 43, 61}, {61, 64, 129, 0, 0},  {62, 64, 129, 0, 0},  {63, 23, 129, 0, 0}},
    .blends = {{3, J0, {50, 56, 50, 60}},  {5, J0, {50, 44, 50, 42}},  {7, J0, {86, 71, 80, 66}},
               {8, J0, {71, 57, 63, 49}},  {9, J0, {57, 40, 49, 34}},  {10, J0, {43, 29, 34, 23}},
               {11, J0, {29, 17, 20, 14}}, {12, J0, {14, 6, 9, 6}},    {51, J1, {86, 86, 86, 89}},
               {52, J1, {71, 71, 77, 80}}, {53, J1, {57, 60, 63, 69}}, {54, J1, {43, 46, 46, 51}},
               {55, J1, {29, 34, 31, 37}}, {56, J1, {14, 17, 14, 20}}, {58, J1, {50, 56, 47, 47}},
               {60, J1, {50, 50, 50, 53}}},
    .curves = {2.2, 1.8, 2.5, 1.0},
    /* clang-format on */
};
