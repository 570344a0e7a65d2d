/* What a display says about itself: plain values, filled in by the calls of display.h.
 * Strings behind pointers are constants. */
#ifndef VTFT_LIB_BASE_READINGS_H
#define VTFT_LIB_BASE_READINGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "cause.h"

enum {
    SPEC_SIZE = 512,
    MAX_OPTIONS = 20,
    MAX_PINS = 8,
    MAX_SUPPLIES = 16,
    MAX_RAILS = 12,
    MAX_GAMMA_LEVELS = 64,
    MAX_MEASURES = 12,
    MAX_CHIPS = 2,
    MAX_COMMANDS = 96,
    MAX_REGISTERS = MAX_COMMANDS,
    MAX_REGISTER_FIELDS = 20,
    MAX_PARAMETERS = 16,
    MAX_BLANK_REASONS = 8,
    MAX_SUSPECTS = 28,
    MAX_FINDINGS = 80,
    WORD_LOG_LENGTH = 256,
    SENTENCE_SIZE = 272,
    FILE_NAME_SIZE = 256,
};

/* Why a call was refused, as a sentence. */
struct refusal {
    bool out_of_memory;
    char text[320];
};

/* ---- Boards ---- */

/* Which traffic a board takes. vtft.proto's Board explains each member. */
struct board_inputs {
    bool has_registers;
    bool has_commands;
    bool has_spi;
    bool three_wire;
    bool has_gate_serial;
    bool wall_clock;
    uint8_t bus_width;
    uint8_t spi_read_mask;
    uint8_t sample_max;
    uint32_t frame_width, frame_height;
};

struct option_info {
    const char *name;
    const char *summary;
    char value[32];
    char accepts[96];
};

struct command_info {
    uint8_t code;
    bool reads; /* the chip answers it */
    const char *name;
};

struct board_info {
    const char *name;
    const char *hardware; /* the board that a module's name stands for, or else `name` */
    const char *summary;
    char spec[SPEC_SIZE];
    uint32_t width, height;
    struct board_inputs inputs;
    size_t option_count, pin_count, supply_count, rail_count, command_count;
    struct option_info options[MAX_OPTIONS];
    const char *pins[MAX_PINS];
    const char *supplies[MAX_SUPPLIES];
    const char *rails[MAX_RAILS];
    struct command_info commands[MAX_COMMANDS]; /* in the order of their codes */
};

/* ---- Findings ---- */

/* The place in the firmware or script that traffic came from. */
struct origin {
    uint32_t line;
    char file[FILE_NAME_SIZE];
};

/* For the paths that every write takes: most firmware names no file. */
static inline void origin_copy(struct origin *to, const struct origin *from)
{
    if (to->file[0] || from->file[0])
        *to = *from;
    to->line = from->line;
}

struct finding {
    const char *id;
    bool is_error;
    bool provisional;
    uint32_t subject; /* what tells it from others with its id */
    uint64_t time_ns;
    uint64_t count;
    struct origin origin;
    char message[SENTENCE_SIZE];
};

/* Every id that a finding can have, for index 0 and up; then NULL. */
const char *finding_id(size_t index);

/* ---- Telemetry ---- */

struct rail_reading {
    const char *name;
    bool running;
    double volts, target;
    double min, max;
};

struct measure {
    const char *name;
    const char *label;
    double value;
};

struct telemetry {
    uint64_t time_ns;
    size_t rail_count, gamma_count, measure_count;
    struct rail_reading rails[MAX_RAILS];
    double gamma_positive[MAX_GAMMA_LEVELS];
    double gamma_negative[MAX_GAMMA_LEVELS];
    struct measure measures[MAX_MEASURES];
    char cause[128];      /* "" unless a target has just moved */
    struct origin origin; /* of the cause */
};

/* ---- Status ---- */

struct field_reading {
    const char *name;
    uint16_t value;
    uint8_t lsb, width;
};

/* A register has a `value`; a command has `parameters` instead, and its code is the index. */
struct register_reading {
    const char *name;
    uint8_t index;
    uint16_t value;
    size_t parameter_count, field_count;
    uint8_t parameters[MAX_PARAMETERS];
    struct field_reading fields[MAX_REGISTER_FIELDS];
};

struct chip_reading {
    const char *name;
    size_t register_count;
    struct register_reading registers[MAX_REGISTERS];
};

struct pin_reading {
    const char *name;
    bool level;
};

/* vtft.proto's Suspect explains each member. */
struct suspect {
    unsigned causes;
    bool is_option;
    char text[128];
    struct origin origin;
};

struct status {
    const char *board;
    char spec[SPEC_SIZE];
    double frame_rate_hz;
    uint32_t window_width, window_height; /* as pixels fill it */
    bool visible;
    struct telemetry telemetry;
    size_t blank_reason_count, chip_count, pin_count, finding_count, read_count, gate_word_count;
    size_t suspect_count;
    char blank_reasons[MAX_BLANK_REASONS][SENTENCE_SIZE];
    struct chip_reading chips[MAX_CHIPS];
    struct pin_reading pins[MAX_PINS];
    struct finding findings[MAX_FINDINGS];
    uint32_t reads[WORD_LOG_LENGTH];
    uint32_t gate_words[WORD_LOG_LENGTH];
    struct suspect suspects[MAX_SUSPECTS];
};

/* Called from inside the traffic calls, so none may change the display. Any may be NULL. */
struct display_observer {
    void *context;
    /* When a target moves, then each millisecond until the rails settle: a few hundred calls at
     * most for one wait of any length. */
    void (*on_telemetry)(void *context, const struct telemetry *telemetry);
    /* When a finding is first raised. */
    void (*on_finding)(void *context, const struct finding *finding);
    /* At a refresh, with the display's time and picture as they are at that moment. Refreshes fall
     * on multiples of the frame period, and where a frame of video ends. Some that can only repeat
     * the last picture are left out, so that a wait of any length brings one, once the rails have
     * settled. */
    void (*on_refresh)(void *context);
    /* Once, when the display's time gets to `alarm_ns`, even in the middle of a transfer. */
    void (*on_alarm)(void *context);
    uint64_t alarm_ns;
};

enum state_kind {
    STATE_NUMBERS, /* uint64_t */
    STATE_REALS,   /* double */
    STATE_BYTES,   /* uint8_t */
};

struct state_item {
    const char *name;
    enum state_kind kind;
    const void *values;
    size_t count;
};

#endif
