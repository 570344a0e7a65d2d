/* A chip that takes MIPI DCS commands, as data. The same rows drive decoding, both resets, the
 * answers to reads, the checks and the status. */
#ifndef VTFT_LIB_CHIPS_DCS_MODEL_H
#define VTFT_LIB_CHIPS_DCS_MODEL_H

#include "base/base.h"
#include "base/readings.h"
#include "chips/power.h"

/* The commands that code must know by number. */
enum {
    DCS_SWRESET = 0x01,
    DCS_RDDPM = 0x0A,
    DCS_SLPIN = 0x10,
    DCS_SLPOUT = 0x11,
    DCS_GAMSET = 0x26,
    DCS_DISPOFF = 0x28,
    DCS_DISPON = 0x29,
    DCS_CASET = 0x2A,
    DCS_RASET = 0x2B,
    DCS_RGBSET = 0x2D,
    DCS_PTLAR = 0x30,
    DCS_VSCRDEF = 0x33,
    DCS_MADCTL = 0x36,
    DCS_RDTESCAN = 0x45,
    DCS_FIRST_OF_MAKER = 0xB0,
    DCS_FRMCTR1 = 0xB1,
    DCS_GAMMA = 0xE0, /* positive; the next is negative */
    DCS_CODES = 0x100,
};

/* What the engine acts on. One that a chip has no field for stays 0. */
/* clang-format off */
enum dcs_setting {
    DCS_UNUSED,
    /* Modes, which commands set and clear. Their order is part of a saved display. */
    DCS_AWAKE, DCS_ON, DCS_INVERTED, DCS_IDLE, DCS_PARTIAL, DCS_SCROLLING, DCS_TEARING,
    /* Worked out from others, for the status reads. */
    DCS_NORMAL, DCS_CURVE, DCS_GTS,
    /* The standard commands' fields. */
    DCS_GC, DCS_SC, DCS_EC, DCS_SP, DCS_EP, DCS_SR, DCS_ER, DCS_TFA, DCS_VSA, DCS_BFA, DCS_VSP,
    DCS_TEM, DCS_MY, DCS_MX, DCS_MV, DCS_ML, DCS_BGR, DCS_MH, DCS_DPI, DCS_DBI,
    DCS_DBV, DCS_BCTRL, DCS_DD, DCS_BL, DCS_CABC, DCS_CMB, DCS_ID1, DCS_ID2, DCS_ID3,
    /* These act where they differ from their reset values. */
    DCS_XMY, DCS_XMX, DCS_XMV, DCS_XBGR, DCS_XINV, DCS_XGS, DCS_GS, DCS_SS, DCS_SM, DCS_NL,
    DCS_WEMODE, DCS_GATES,
    /* The interface and the scan. Each three are for the normal, idle and partial modes. */
    DCS_ENDIAN, DCS_EPF, DCS_MDT, DCS_DM, DCS_SCN, DCS_FRSEN, DCS_PSEN,
    DCS_DIVA, DCS_DIVB, DCS_DIVC, DCS_RTNA, DCS_RTNB, DCS_RTNC,
    DCS_FPA, DCS_FPB, DCS_FPC, DCS_BPA, DCS_BPB, DCS_BPC,
    /* The rails. */
    DCS_AVDD, DCS_AVCL, DCS_BT, DCS_VGH, DCS_VGH25, DCS_VGL, DCS_VRH, DCS_VRH5, DCS_VRHN, DCS_VRHN5,
    DCS_VRH_EN, DCS_VDV, DCS_VCOM, DCS_VCOML, DCS_VMF, DCS_VMF_EN,
    DCS_SETTING_COUNT,
    DCS_MODE_COUNT = DCS_TEARING + 1,
};
/* clang-format on */

#define MODE(setting) (1U << (setting))

struct dcs_field {
    const char *name;
    uint8_t at; /* the parameter with its lowest bit; a wide field runs on into the one before */
    uint8_t lsb, width;
    enum dcs_setting setting;
};

#define FIELDS(...) .fields = ((const struct dcs_field[]){__VA_ARGS__, {0}})

/* What a command sets off, besides storing its parameters and switching its modes. */
enum dcs_role {
    DCS_ROLE_STORED,
    DCS_ROLE_RESET,
    DCS_ROLE_DRIVE, /* may move rails, or change the frame rate */
    DCS_ROLE_GAMMA,
    DCS_ROLE_FORMAT,
    DCS_ROLE_WINDOW,
    DCS_ROLE_WRITE,
    DCS_ROLE_WRITE_ON,
    DCS_ROLE_READ,
    DCS_ROLE_READ_ON,
    DCS_ROLE_ANSWER,
    DCS_ROLE_PEEK, /* the next command is a read on SPI, from the parameter that this one gives */
};

struct dcs_command {
    uint8_t code;
    const char *name;
    uint8_t length; /* of its parameters or its answer; only the first MAX_PARAMETERS are kept */
    uint8_t reset[MAX_PARAMETERS]; /* in an answer, the bits that are in no field */
    enum dcs_role role;
    const struct dcs_field *fields; /* may be NULL; ends at one with no name */
    uint8_t sets, clears;           /* MODE()s */
    uint8_t dummy_clocks;           /* before an answer on SPI */
    bool survives_swreset;
};

struct dcs_commands {
    const struct dcs_command *rows;
    size_t count;
};

/* The codes that a field may have. */
struct dcs_limit {
    enum dcs_setting setting;
    uint16_t min, max;
};

/* What a chip needs time to get over. The order is part of a saved display. */
enum dcs_upset {
    DCS_RESET_ASLEEP,
    DCS_RESET_AWAKE,
    DCS_SWRESET_ASLEEP,
    DCS_SWRESET_AWAKE,
    DCS_WAKING,
    DCS_FALLING_ASLEEP,
    DCS_UPSET_COUNT
};

struct dcs_wait {
    uint8_t any_ms;   /* before any command */
    uint8_t sleep_ms; /* before SLPOUT or SLPIN */
    const char *section;
};

/* What RGB565's red and blue get for a sixth bit. */
enum dcs_low_bit {
    LOW_BIT_TOP,
    LOW_BIT_0,
    LOW_BIT_1,
    LOW_BIT_0_UNLESS_FULL,
    LOW_BIT_1_UNLESS_DARK,
    LOW_BIT_GREEN
};

/* A grey level that a gamma field sets: it lies (top - code) / steps of the way from the level
 * `below` to the level `above`, or along the whole ladder where both are 0. */
struct gamma_tap {
    uint8_t level;
    uint16_t top, steps;
    uint8_t above, below;
};

/* A grey level that lies a percentage of the way from the next tap back to the one before. */
struct gamma_blend {
    uint8_t level;
    uint8_t field;       /* which of the gamma command's chooses */
    uint8_t percents[4]; /* by its code */
};

enum { DCS_GROUND = RAIL_COUNT - 1 }; /* no chip has that many rails, so this one is at 0 V */

/* The rails at the ends of a polarity's ladder, and on the common electrode meanwhile. */
struct dcs_ladder {
    uint8_t top, bottom, common;
    bool is_upside_down; /* level 63 is at the top, and the taps count from there */
};

struct dcs_frame {
    unsigned line_clocks, porch_lines;
};

struct dcs_model {
    const char *name;
    struct dcs_commands tables[3]; /* an earlier row hides a later one with its code */
    struct dcs_limit limits[5];
    struct {
        uint16_t columns, rows;
        uint8_t frame_rate[3]; /* what B1h to B3h reset to, where that goes by the size */
    } sizes[3];                /* of RAM, which straps choose among */

    uint16_t scrolling_rows; /* what the datasheet wants the areas of 33h to add up to */
    bool has_12_bits, has_24_bits;
    bool endian_acts_on_spi;
    enum dcs_low_bit low_bits[4]; /* by EPF */
    uint8_t ram_dummy_clocks[2];  /* on four wires, and on three */
    uint16_t spi_write_ns;        /* the shortest clock */
    struct dcs_wait waits[DCS_UPSET_COUNT];
    struct range vcc, vci;
    double vci_absolute_max;

    /* `mode` is 0, 1 or 2 for normal, idle or partial. */
    struct dcs_frame (*frame)(const uint16_t *settings, unsigned mode);

    size_t rail_count;
    const char *rail_names[DCS_GROUND];
    uint8_t rise_ms[RAIL_COUNT];
    /* Where the rails settle once the chip is awake. */
    void (*aim_rails)(const uint16_t *settings, double vci, double *volts);
    struct dcs_ladder ladders[2]; /* positive, negative */
    size_t tap_count;
    struct gamma_tap taps[MAX_PARAMETERS]; /* one for each leading field of the gamma commands */
    struct gamma_blend blends[17];         /* ends at level 0 */
    double curves[4];                      /* GAMSET's exponents; 0 where the chip has none */
};

extern const struct dcs_model ili9341, st7789v, st7735s;

/* All three chips have the first. The ST7735S lacks the second. */
extern const struct dcs_command dcs_basic_commands[35], dcs_later_commands[12];
#define TABLE(rows)                                                                                \
    {                                                                                              \
        rows, COUNT_OF(rows)                                                                       \
    }

/* 09h's answer, but for the two bits that not every chip has. */
/* clang-format off */
#define DCS_STATUS_FIELDS                                                                          \
    {"BSTON", 0, 7, 1, DCS_AWAKE}, {"MY", 0, 6, 1, DCS_MY}, {"MX", 0, 5, 1, DCS_MX},               \
    {"MV", 0, 4, 1, DCS_MV}, {"ML", 0, 3, 1, DCS_ML}, {"BGR", 0, 2, 1, DCS_BGR},                   \
    {"MH", 0, 1, 1, DCS_MH}, {"IFPF", 1, 4, 3, DCS_DBI}, {"IDMON", 1, 3, 1, DCS_IDLE},             \
    {"PTLON", 1, 2, 1, DCS_PARTIAL}, {"SLPOUT", 1, 1, 1, DCS_AWAKE},                               \
    {"NORON", 1, 0, 1, DCS_NORMAL}, {"DISON", 2, 2, 1, DCS_ON}, {"TEON", 2, 1, 1, DCS_TEARING},    \
    {"GCS", 3, 6, 3, DCS_CURVE}, {"TEM", 3, 5, 1, DCS_TEM}
/* clang-format on */

/* NULL if the chip has no such command. */
const struct dcs_command *dcs_find_command(const struct dcs_model *model, unsigned code);

static inline bool dcs_reads_ram(const struct dcs_command *command)
{
    return command->role == DCS_ROLE_READ || command->role == DCS_ROLE_READ_ON;
}

static inline bool dcs_writes_ram(const struct dcs_command *command)
{
    return command->role == DCS_ROLE_WRITE || command->role == DCS_ROLE_WRITE_ON;
}

static inline bool dcs_is_read(const struct dcs_command *command)
{
    return command->role == DCS_ROLE_ANSWER || dcs_reads_ram(command);
}

static inline uint16_t dcs_field_value(const struct dcs_field *field, const uint8_t *parameters)
{
    unsigned pair = parameters[field->at] | (field->at ? parameters[field->at - 1] << 8 : 0);
    return (uint16_t)(pair >> field->lsb & ((1U << field->width) - 1));
}

#endif
