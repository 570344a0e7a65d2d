/* What the files that read a script share.
 *
 * A mistake sticks: it is printed, the rest of its line reads as empty, and the line adds no step.
 * So a command's parser reads its operands one after another and tests nothing between them. */
#ifndef VTFT_CLI_SCRIPT_PARSER_H
#define VTFT_CLI_SCRIPT_PARSER_H

#include <string.h>

#include "quantity.h"
#include "script.h"

struct verb;

struct parser {
    struct script *script;
    const struct parser *includer;
    const char *file;
    const char *identity; /* the file's real path */
    size_t folder_length; /* of the start of `file` that its relative paths follow */
    size_t command_count;
    struct array scratch; /* of bytes, emptied for each line */

    uint32_t line;
    const struct verb *verb;
    bool failed;
    const char *included; /* the file that this line asks for */
    bool has_noted_hex;   /* in this line */

    /* The scanner's. */
    char *next; /* the next word, or NULL at the end of the line */
    bool next_is_quoted;
    bool next_may_go_on;            /* a comma and a digit follow it, as in 2,8 */
    bool next_follows_end;          /* a semicolon stands before it */
    const char *before_next, *rest; /* of the line */
    uint32_t comment_line;          /* where the comment that is open began, or 0 */
    struct array words;             /* copies of the line's */
    char *copy_to;
};

struct verb {
    const char *name;
    const char *operands;
    /* Fills in the step, whose kind is already the one below. NULL if there are no operands. */
    void (*parse)(struct parser *parser, struct step *step);
    enum step_kind kind; /* NO_STEP for a command that only directs the reading */
};

#define NO_STEP STEP_KIND_COUNT

static inline bool starts_with(const char *text, const char *start)
{
    return text[0] == start[0] && strncmp(text, start, strlen(start)) == 0;
}

static inline uint16_t to_rgb565(uint32_t rgb)
{
    return (uint16_t)((rgb >> 8 & 0xF800) | (rgb >> 5 & 0x07E0) | (rgb >> 3 & 0x001F));
}

/* ---- parser.c ---- */

PRINTF_LIKE(2) void parser_fail(struct parser *parser, const char *format, ...);
/* Notes change no exit status. A run prints only its first few. */
PRINTF_LIKE(2) void parser_note(struct parser *parser, const char *format, ...);
/* For a mistake that every later line would repeat. */
void parser_give_up(struct parser *parser);
void parser_exceed(struct parser *parser, int limit, const char *what);
/* These make copies that last as long as the script. */
void *parser_keep(struct parser *parser, const void *bytes, size_t size);
const char *parser_keep_text(struct parser *parser, const char *text);

/* ---- scanner.c: each of these sets `next` ---- */

void scan_line(struct parser *parser, const char *text, size_t length);
void scan_word(struct parser *parser);
/* Reads the next word again, with brackets, semicolons and slashes as letters like any other. */
void scan_literally(struct parser *parser);

/* ---- words.c ---- */

/* "" if the line has ended, which is a mistake. */
char *next_word(struct parser *parser);
/* Fails if there is a `problem`, which is worded to follow the word. */
void judge_word(struct parser *parser, const char *word, const char *problem);

uint64_t next_number(struct parser *parser, uint64_t least, uint64_t most);
uint32_t next_bits(struct parser *parser, unsigned width);
/* A number, or R and hex as the datasheets write it. */
uint16_t next_index(struct parser *parser);
/* Whether what looks like a comment is #RRGGBB. */
bool color_is_next(const struct parser *parser);
/* A number, or #RRGGBB: as it is for a width of 24, and as RGB565 for 16. */
uint32_t next_color(struct parser *parser, unsigned width);
uint8_t next_hex_byte(struct parser *parser);
/* 0 or 1; also off or on, and low or high. */
bool next_level(struct parser *parser);
/* With `whole`, a percentage of it is taken too. */
double next_volts(struct parser *parser, const double *whole);
struct duration next_duration(struct parser *parser);
/* A duration that is not in frames. */
struct duration next_time(struct parser *parser);
/* Of a pin, rail or finding. It is kept. */
const char *next_name(struct parser *parser);
/* Takes the "key=" of a "key=value", and leaves the value as the next word. */
const char *next_key(struct parser *parser);
/* Makes what has gathered in `scratch` the step's list. */
void keep_list(struct parser *parser, struct step *step, size_t item_size);
/* The rest of the line, as a list of bytes in hex. */
void parse_bytes(struct parser *parser, struct step *step);
/* Reads the next word as one of `verbs`, and then its operands. */
void parse_verb(struct parser *parser, const struct verb *verbs, size_t count, struct step *step);

/* ---- operand_files.c ---- */

enum pixel_format { PIXELS_RGB565, PIXELS_RGB888, PIXEL_FORMAT_COUNT };

/* Paths are as the script's own folder sees them, and are kept. */
const char *next_input_path(struct parser *parser);
/* A PNG or a BMP, by path or inline. Each file is decoded once. */
struct picture next_picture(struct parser *parser, enum pixel_format format);
/* A saved display, by path or inline. It is kept. */
struct bytes next_state(struct parser *parser);
/* A golden may be missing, but not unreadable. */
const char *next_golden_path(struct parser *parser);
/* A file that playing the script will write. */
const char *next_output_path(struct parser *parser);

/* ---- verbs.c and verbs_looking.c ---- */

/* False if the line adds no step. */
bool parse_command(struct parser *parser, struct step *step);

void parse_screenshot(struct parser *parser, struct step *step);
void parse_look(struct parser *parser, struct step *step);
void parse_expect(struct parser *parser, struct step *step);

#endif
