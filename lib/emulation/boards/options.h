/* Board options: "key=value ..." to a configuration, and back. */
#ifndef VTFT_LIB_BOARDS_OPTIONS_H
#define VTFT_LIB_BOARDS_OPTIONS_H

#include "chips/scan.h"
#include "render/dot_views.h"

enum option {
    OPTION_BUS,
    OPTION_NARROW_BUS, /* `bus` without the 9- and 18-bit ones */
    OPTION_DCS_BUS,
    OPTION_ID,
    OPTION_SIZE,
    OPTION_RAM_SIZE,
    OPTION_PATTERN,
    OPTION_WIRING,
    OPTION_SCAN,
    OPTION_VCC,
    OPTION_VCI,
    OPTION_VCOMR,
    OPTION_FOSC,
    OPTION_BUS_CLOCK,
    OPTION_RAM,
    OPTION_GLASS,
    OPTION_FEEDTHROUGH,
    OPTION_GATES,
    OPTION_FILTER,
    OPTION_CROP,
    OPTION_FLIP,
    OPTION_ROTATE,
    OPTION_CLOCK,
    OPTION_COUNT
};

#define WITH(option) (UINT32_C(1) << (option))
#define EVERY_BOARDS_OPTIONS                                                                       \
    (WITH(OPTION_VCC) | WITH(OPTION_GLASS) | WITH(OPTION_FEEDTHROUGH) | WITH(OPTION_CROP) |        \
     WITH(OPTION_FLIP) | WITH(OPTION_ROTATE) | WITH(OPTION_CLOCK))

/* Each of these enums is in the order of its option's choices. The 68 and 80 styles differ only in
 * how the strobes are wired, which is below what a transfer carries. */
enum bus {
    BUS_80_16,
    BUS_80_8,
    BUS_68_16,
    BUS_68_8,
    BUS_SPI,
    BUS_80_9,
    BUS_80_18,
    BUS_68_9,
    BUS_68_18
};
enum dcs_bus { DCS_BUS_SPI, DCS_BUS_SPI_9, DCS_BUS_80_8, DCS_BUS_80_16 };
enum ram_start { RAM_NOISE, RAM_ZERO };
enum column_wiring { WIRING_SINGLE, WIRING_INTERLEAVED };
enum field_scan { SCAN_INTERLACED, SCAN_PROGRESSIVE };
enum clock_source { CLOCK_VIRTUAL, CLOCK_WALL };

struct board_options {
    enum bus bus;
    enum dcs_bus dcs_bus;
    unsigned id;
    enum pattern pattern;
    enum column_wiring wiring;
    enum field_scan scan;
    double vcc, vci, vcomr;
    double fosc_hz;
    double bus_clock_hz; /* 0 for each cycle's rated speed */
    enum ram_start ram;
    enum gate_order gates;
    struct glass glass;
    enum clock_source clock;
};

void board_options_init(struct board_options *options);

/* `offered` is a set of WITH()s, and `board` a name for messages. */
bool board_options_parse(struct board_options *options, uint32_t offered, const char *text,
                         const char *board, struct refusal *why);

void option_describe(const struct board_options *options, enum option option,
                     struct option_info *info);

/* "flip=h rotate=90": those of the `offered` options that `to` has changed. */
struct phrase board_options_changes(const struct board_options *from,
                                    const struct board_options *to, uint32_t offered);

/* Returns where the next word starts, and its length; 0 at the end. */
const char *next_word(const char *text, size_t *length);

/* Whatever the letter case. */
bool word_is(const char *word, size_t length, const char *name);

#endif
