/* A script, read whole into steps. Nothing here talks to a daemon. docs/reference/scripts.md is the
 * language's reference. */
#ifndef VTFT_CLI_SCRIPT_SCRIPT_H
#define VTFT_CLI_SCRIPT_SCRIPT_H

#include <vtft.h>

#include "array.h"
#include "golden.h"
#include "user_file.h"

#define STDIN_NAME "<stdin>"
/* Stands where a path would, before the file's contents. */
#define INLINE_PREFIX "base64:"

/* A first line with both of the first two promises a line with the third. */
#define RECORDING_START "# Recorded by vtft "
#define RECORDING_PROMISE ", as far as its end mark"
#define RECORDING_END "# End of the recording."

/* For all of a run's scripts together. A file counts each time that it is included. */
enum {
    SCRIPT_MAX_TEXT_MIB = 256,
    SCRIPT_MAX_DATA_MIB = 512,
    SCRIPT_MAX_STEPS = 10000000,
    SCRIPT_MAX_FILES = 100000,
    SCRIPT_MAX_DEPTH = 32,
    SCRIPT_MAX_ERRORS = 20,
    SCRIPT_MAX_NOTES = 20,
};

/* For one command. */
enum {
    SCRIPT_MAX_FILL = 1 << 30,
    SCRIPT_MAX_READS = 1 << 20,
    SCRIPT_MAX_LINE_SAMPLES = 3 << 16,
    STATE_MAX_BYTES = 32 << 20
};

/* Each with the members of struct step that it uses. */
enum step_kind {
    STEP_POWER,       /* level */
    STEP_RESET,       /* ns */
    STEP_WAIT,        /* ns */
    STEP_WAIT_FRAMES, /* frames */
    STEP_AT,          /* ns */
    STEP_HALT,        /* ns */
    STEP_PIN,         /* pin */
    STEP_SUPPLY,      /* voltage */
    STEP_COMMAND,     /* list.bytes, of which the first is the code */
    STEP_BYTES,       /* list.bytes */
    STEP_QUERY,       /* query.code, query.count */
    STEP_INDEX,       /* write.index */
    STEP_REG,         /* write.index, write.word */
    STEP_FILL,        /* write.word, write.count */
    STEP_DATA,        /* list.words */
    STEP_READ,        /* list.count */
    STEP_STATUS,      /* nothing */
    STEP_GATE,        /* list.words */
    STEP_BUS,         /* list.rs, list.transfers */
    STEP_BUS_READ,    /* list.rs, list.count */
    STEP_SELECT,      /* level */
    STEP_SPI,         /* list.bytes */
    STEP_SHIFT,       /* list.bytes */
    STEP_BITS,        /* list.bytes, each 0 or 1 */
    STEP_SPI_CLOCK,   /* hz */
    STEP_FRAME,       /* picture */
    STEP_VSYNC,       /* nothing */
    STEP_LINE,        /* list.bytes */
    STEP_TIMING,      /* timing */
    STEP_LOAD,        /* list.bytes */
    STEP_CLEAR,       /* nothing */
    STEP_RAISE,       /* remark */

    /* From here on, they look at the display. */
    STEP_SCREENSHOT,     /* screenshot */
    STEP_EXPECT_SCREEN,  /* golden */
    STEP_EXPECT_PIXEL,   /* pixel */
    STEP_EXPECT_VISIBLE, /* level */
    STEP_EXPECT_READ,    /* write.word */
    STEP_EXPECT_QUERY,   /* list.bytes, of which the first is the code */
    STEP_EXPECT_RAIL,    /* voltage */
    STEP_EXPECT_FINDING, /* finding */
    STEP_KIND_COUNT
};

struct pixel_expectation {
    uint32_t x, y, color, tolerance;
    vtft_view view;
};

struct picture {
    uint32_t width, height;
    const void *pixels; /* RGB565 words for `image`; red, green and blue bytes for `frame` */
};

struct step {
    enum step_kind kind;
    uint32_t line;
    const char *file;
    union {
        bool level;
        uint64_t ns;
        double frames, hz;
        struct {
            uint8_t code;
            size_t count;
        } query;
        struct {
            const char *name;
            bool level;
        } pin;
        struct {
            const char *name;
            double volts, tolerance;
        } voltage;
        struct {
            uint16_t index, word;
            uint64_t count;
        } write;
        struct {
            union {
                const uint8_t *bytes;
                const uint16_t *words;
                const uint32_t *transfers;
            };
            size_t count;
            bool rs;
            uint32_t width; /* of an `image`; otherwise 0 */
        } list;
        struct picture picture;
        struct {
            double clock_ns;
            uint32_t period_ns, pulse_ns;
        } timing;
        struct {
            const char *path; /* NULL to keep no file */
            vtft_view view;
        } screenshot;
        const struct golden *golden;
        struct pixel_expectation pixel;
        const char *finding;
        struct {
            bool is_refusal; /* or else `wiring` */
            const char *message;
        } remark;
    };
};

struct board_line {
    const char *spec, *file;
    uint32_t line;
};

/* Zero is an empty script. */
struct script {
    /* Settings, both optional: what `expect screen` starts from, and a stand-in for input_read().
     */
    const struct golden *golden_defaults;
    const char *(*read_file)(const char *path, size_t limit, struct buffer *bytes);

    struct array steps;  /* of struct step */
    struct array boards; /* of struct board_line */
    struct buffer standard_input;

    struct array owned; /* of void *: all that the steps point at */
    void *known_files;  /* a tsearch() tree */
    size_t text_size, data_size, file_count;
    unsigned error_count, note_count;
};

/* Appends a file's commands; "-" is standard input. False after errors, which it has printed. */
bool script_load(struct script *script, const char *path);

/* The same, for steps that this board has no input, pin or rail for. It checks from step *next to
 * the end, or to a `load`, which may bring another board; and leaves *next there. */
bool script_fits_board(const struct script *script, size_t *next, const vtft_board *board);

void script_finish(struct script *script);

#endif
