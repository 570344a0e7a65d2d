/* The commands that the chips share, under Sitronix's names. */
#include "chips/dcs_model.h"

/* clang-format off */
const struct dcs_command dcs_basic_commands[] = {
    {0x00, "NOP", .role = DCS_ROLE_STORED},
    {0x01, "SWRESET", .role = DCS_ROLE_RESET},
    {0x04, "RDDID", 3, .role = DCS_ROLE_ANSWER, .dummy_clocks = 1,
     FIELDS({"ID1", 0, 0, 8, DCS_ID1}, {"ID2", 1, 0, 8, DCS_ID2}, {"ID3", 2, 0, 8, DCS_ID3})},
    {0x09, "RDDST", 4, .role = DCS_ROLE_ANSWER, .dummy_clocks = 1,
     FIELDS(DCS_STATUS_FIELDS, {"VSSON", 2, 7, 1, DCS_SCROLLING}, {"INVON", 2, 5, 1, DCS_INVERTED})},
    {0x0A, "RDDPM", 1, .role = DCS_ROLE_ANSWER,
     FIELDS({"BSTON", 0, 7, 1, DCS_AWAKE}, {"IDMON", 0, 6, 1, DCS_IDLE},
            {"PTLON", 0, 5, 1, DCS_PARTIAL}, {"SLPOUT", 0, 4, 1, DCS_AWAKE},
            {"NORON", 0, 3, 1, DCS_NORMAL}, {"DISON", 0, 2, 1, DCS_ON})},
#define MADCTL_FIELDS                                                                              \
    FIELDS({"MY", 0, 7, 1, DCS_MY}, {"MX", 0, 6, 1, DCS_MX}, {"MV", 0, 5, 1, DCS_MV},              \
           {"ML", 0, 4, 1, DCS_ML}, {"BGR", 0, 3, 1, DCS_BGR}, {"MH", 0, 2, 1, DCS_MH})
    {0x0B, "RDDMADCTL", 1, .role = DCS_ROLE_ANSWER, MADCTL_FIELDS},
    {0x0C, "RDDCOLMOD", 1, .role = DCS_ROLE_ANSWER, FIELDS({"DBI", 0, 0, 3, DCS_DBI})},
    {0x0D, "RDDIM", 1, .role = DCS_ROLE_ANSWER,
     FIELDS({"VSSON", 0, 7, 1, DCS_SCROLLING}, {"INVON", 0, 5, 1, DCS_INVERTED},
            {"GCS", 0, 0, 3, DCS_CURVE})},
    {0x0E, "RDDSM", 1, .role = DCS_ROLE_ANSWER,
     FIELDS({"TEON", 0, 7, 1, DCS_TEARING}, {"TEM", 0, 6, 1, DCS_TEM})},
    /* Assumed: the self-tests have passed for as long as the chip is awake. */
    {0x0F, "RDDSDR", 1, .role = DCS_ROLE_ANSWER,
     FIELDS({"RELD", 0, 7, 1, DCS_AWAKE}, {"FUND", 0, 6, 1, DCS_AWAKE})},
    {0x10, "SLPIN", .role = DCS_ROLE_DRIVE, .clears = MODE(DCS_AWAKE)},
    {0x11, "SLPOUT", .role = DCS_ROLE_DRIVE, .sets = MODE(DCS_AWAKE)},
    {0x12, "PTLON", .role = DCS_ROLE_DRIVE, .sets = MODE(DCS_PARTIAL), .clears = MODE(DCS_SCROLLING)},
    {0x13, "NORON", .role = DCS_ROLE_DRIVE, .clears = MODE(DCS_PARTIAL) | MODE(DCS_SCROLLING)},
    {0x20, "INVOFF", .clears = MODE(DCS_INVERTED)},
    {0x21, "INVON", .sets = MODE(DCS_INVERTED)},
    {0x26, "GAMSET", 1, {0x01}, DCS_ROLE_GAMMA, FIELDS({"GC", 0, 0, 4, DCS_GC})},
    {0x28, "DISPOFF", .role = DCS_ROLE_DRIVE, .clears = MODE(DCS_ON)},
    {0x29, "DISPON", .role = DCS_ROLE_DRIVE, .sets = MODE(DCS_ON)},
    /* A reset fits the ends of these two, 30h and 33h to the RAM. */
    {0x2A, "CASET", 4, .role = DCS_ROLE_WINDOW, FIELDS({"XS", 1, 0, 16, DCS_SC}, {"XE", 3, 0, 16, DCS_EC})},
    {0x2B, "RASET", 4, .role = DCS_ROLE_WINDOW, FIELDS({"YS", 1, 0, 16, DCS_SP}, {"YE", 3, 0, 16, DCS_EP})},
    {0x2C, "RAMWR", .role = DCS_ROLE_WRITE},
    {0x2E, "RAMRD", .role = DCS_ROLE_READ},
    {0x30, "PTLAR", 4, FIELDS({"PSL", 1, 0, 16, DCS_SR}, {"PEL", 3, 0, 16, DCS_ER})},
    {0x33, "VSCRDEF", 6,
     FIELDS({"TFA", 1, 0, 16, DCS_TFA}, {"VSA", 3, 0, 16, DCS_VSA}, {"BFA", 5, 0, 16, DCS_BFA})},
    {0x34, "TEOFF", .clears = MODE(DCS_TEARING)},
    {0x35, "TEON", 1, .sets = MODE(DCS_TEARING), FIELDS({"TEM", 0, 0, 1, DCS_TEM})},
    {0x36, "MADCTL", 1, .role = DCS_ROLE_FORMAT, .survives_swreset = true, MADCTL_FIELDS},
    {0x37, "VSCRSADD", 2, .sets = MODE(DCS_SCROLLING), FIELDS({"VSP", 1, 0, 16, DCS_VSP})},
    {0x38, "IDMOFF", .role = DCS_ROLE_DRIVE, .clears = MODE(DCS_IDLE)},
    {0x39, "IDMON", .role = DCS_ROLE_DRIVE, .sets = MODE(DCS_IDLE)},
    {0x3A, "COLMOD", 1, {0x06}, DCS_ROLE_FORMAT, .survives_swreset = true,
     FIELDS({"DPI", 0, 4, 3, DCS_DPI}, {"DBI", 0, 0, 3, DCS_DBI})},
    {0xDA, "RDID1", 1, .role = DCS_ROLE_ANSWER, FIELDS({"ID1", 0, 0, 8, DCS_ID1})},
    {0xDB, "RDID2", 1, .role = DCS_ROLE_ANSWER, FIELDS({"ID2", 0, 0, 8, DCS_ID2})},
    {0xDC, "RDID3", 1, .role = DCS_ROLE_ANSWER, FIELDS({"ID3", 0, 0, 8, DCS_ID3})},
};

const struct dcs_command dcs_later_commands[] = {
    {0x3C, "RAMWRC", .role = DCS_ROLE_WRITE_ON},
    {0x3E, "RAMRDC", .role = DCS_ROLE_READ_ON},
    {0x44, "TESCAN", 2, .sets = MODE(DCS_TEARING), FIELDS({"STS", 1, 0, 16, 0})},
    /* Assumed: one dummy clock, as for the other answers of more than a byte. */
    {0x45, "RDTESCAN", 2, .role = DCS_ROLE_ANSWER, .dummy_clocks = 1, FIELDS({"GTS", 1, 0, 10, DCS_GTS})},
    {0x51, "WRDISBV", 1, FIELDS({"DBV", 0, 0, 8, DCS_DBV})},
    {0x52, "RDDISBV", 1, .role = DCS_ROLE_ANSWER, FIELDS({"DBV", 0, 0, 8, DCS_DBV})},
#define CONTROL_FIELDS                                                                             \
    FIELDS({"BCTRL", 0, 5, 1, DCS_BCTRL}, {"DD", 0, 3, 1, DCS_DD}, {"BL", 0, 2, 1, DCS_BL})
    {0x53, "WRCTRLD", 1, CONTROL_FIELDS},
    {0x54, "RDCTRLD", 1, .role = DCS_ROLE_ANSWER, CONTROL_FIELDS},
    {0x55, "WRCABC", 1, FIELDS({"C", 0, 0, 2, DCS_CABC})},
    {0x56, "RDCABC", 1, .role = DCS_ROLE_ANSWER, FIELDS({"C", 0, 0, 2, DCS_CABC})},
    {0x5E, "WRCABCMB", 1, FIELDS({"CMB", 0, 0, 8, DCS_CMB})},
    {0x5F, "RDCABCMB", 1, .role = DCS_ROLE_ANSWER, FIELDS({"CMB", 0, 0, 8, DCS_CMB})},
};
/* clang-format on */

const struct dcs_command *dcs_find_command(const struct dcs_model *model, unsigned code)
{
    for (size_t table = 0; table < COUNT_OF(model->tables); table++)
        for (size_t row = 0; row < model->tables[table].count; row++)
            if (model->tables[table].rows[row].code == code)
                return &model->tables[table].rows[row];
    return NULL;
}
