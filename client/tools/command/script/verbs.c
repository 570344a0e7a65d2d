/* The script language's commands, and the operands of those that act on the display. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "framing.h"
#include "parser.h"

enum { RAM_DATA = 0x22, WIDEST_BUS = 24, LONGEST_SPEC = 1024 };

static void add_to_list(struct parser *parser, const void *item, size_t size)
{
    memcpy(array_grow(&parser->scratch, size, 1), item, size);
}

static void parse_board(struct parser *parser, struct step *step)
{
    if (parser->command_count > 0)
        parser_fail(parser, "board must be the first command of its file");
    do {
        for (const char *word = next_word(parser); *word; word++)
            ARRAY_ADD(&parser->scratch, char) = (char)tolower((unsigned char)*word);
        ARRAY_ADD(&parser->scratch, char) = parser->next ? ' ' : '\0';
    } while (parser->next);

    if (parser->scratch.count > LONGEST_SPEC)
        parser_fail(parser, "a board and its options may have at most %d characters", LONGEST_SPEC);
    if (!parser->failed)
        ARRAY_ADD(&parser->script->boards, struct board_line) = (struct board_line){
            parser_keep_text(parser, parser->scratch.items), step->file, step->line};
}

static void parse_include(struct parser *parser, struct step *step)
{
    (void)step;
    parser->included = next_input_path(parser);
}

/* ---- Power and time ---- */

static void parse_level(struct parser *parser, struct step *step)
{
    step->level = next_level(parser);
}

static void parse_at(struct parser *parser, struct step *step)
{
    step->ns = next_time(parser).ns;
}

static void parse_reset(struct parser *parser, struct step *step)
{
    step->ns = parser->next ? next_time(parser).ns : NS_PER_MS;
}

static void parse_wait(struct parser *parser, struct step *step)
{
    struct duration duration = next_duration(parser);
    if (duration.in_frames) {
        step->kind = STEP_WAIT_FRAMES;
        step->frames = duration.frames;
    } else {
        step->ns = duration.ns;
    }
}

static void parse_pin(struct parser *parser, struct step *step)
{
    step->pin.name = next_name(parser);
    step->pin.level = next_level(parser);
}

static void parse_supply(struct parser *parser, struct step *step)
{
    step->voltage.name = next_name(parser);
    step->voltage.volts = next_volts(parser, NULL);
}

/* ---- Commands ---- */

static void parse_query(struct parser *parser, struct step *step)
{
    step->query.code = next_hex_byte(parser);
    step->query.count = (size_t)next_number(parser, 0, QUERY_MAX_BYTES);
}

/* ---- Words ---- */

static void parse_index(struct parser *parser, struct step *step)
{
    step->write.index = next_index(parser);
}

static void parse_reg(struct parser *parser, struct step *step)
{
    parse_index(parser, step);
    step->write.word =
        (uint16_t)(step->write.index == RAM_DATA ? next_color : next_bits)(parser, 16);
}

static void parse_fill(struct parser *parser, struct step *step)
{
    step->write.word = (uint16_t)next_color(parser, 16);
    step->write.count = next_number(parser, 0, SCRIPT_MAX_FILL);
}

/* After a number, #C0FFEE is a comment. */
static void parse_words(struct parser *parser, struct step *step)
{
    bool has_colors = step->kind == STEP_DATA && color_is_next(parser);
    do {
        uint16_t word = (uint16_t)(has_colors ? next_color : next_bits)(parser, 16);
        add_to_list(parser, &word, sizeof word);
    } while (parser->next || (has_colors && color_is_next(parser)));
    keep_list(parser, step, sizeof(uint16_t));
}

static void parse_image(struct parser *parser, struct step *step)
{
    struct picture picture = next_picture(parser, PIXELS_RGB565);
    step->list.words = picture.pixels;
    step->list.width = picture.width;
    step->list.count = (size_t)picture.width * picture.height;
}

static void parse_read(struct parser *parser, struct step *step)
{
    step->list.count = parser->next ? (size_t)next_number(parser, 1, SCRIPT_MAX_READS) : 1;
}

/* ---- Wires ---- */

static void parse_bus(struct parser *parser, struct step *step)
{
    step->list.rs = next_number(parser, 0, 1);
    do
        add_to_list(parser, &(uint32_t){next_bits(parser, WIDEST_BUS)}, sizeof(uint32_t));
    while (parser->next);
    keep_list(parser, step, sizeof(uint32_t));
}

static void parse_bus_read(struct parser *parser, struct step *step)
{
    step->list.rs = next_number(parser, 0, 1);
    parse_read(parser, step);
}

static void parse_bits(struct parser *parser, struct step *step)
{
    do {
        const char *word = next_word(parser);
        judge_word(parser, word, word[strspn(word, "01")] ? "is not a row of 0s and 1s" : NULL);
        for (; *word; word++)
            ARRAY_ADD(&parser->scratch, uint8_t) = *word == '1';
    } while (parser->next);
    keep_list(parser, step, 1);
}

static void parse_spi_clock(struct parser *parser, struct step *step)
{
    const char *word = next_word(parser);
    step->hz = 0;
    if (strcasecmp(word, "board") != 0)
        judge_word(parser, word, parse_frequency(word, &step->hz));
}

/* ---- Video ---- */

static void parse_frame(struct parser *parser, struct step *step)
{
    step->picture = next_picture(parser, PIXELS_RGB888);
}

/* Takes an xN, which applies to the samples from `start` on. */
static void repeat_samples(struct parser *parser, size_t start)
{
    struct array *samples = &parser->scratch;
    size_t length = samples->count - start;
    if (length == 0)
        judge_word(parser, parser->next, "has no samples before it to repeat");
    else
        parser->next++;

    uint64_t times = next_number(parser, 1, SCRIPT_MAX_LINE_SAMPLES);
    for (; !parser->failed && times > 1 && samples->count <= SCRIPT_MAX_LINE_SAMPLES; times--) {
        uint8_t *copy = array_grow(samples, length, 1);
        memcpy(copy, copy - length, length);
    }
}

static void parse_scan_line(struct parser *parser, struct step *step)
{
    const struct array *samples = &parser->scratch;
    for (size_t start = 0; parser->next && samples->count <= SCRIPT_MAX_LINE_SAMPLES;) {
        if (tolower((unsigned char)parser->next[0]) == 'x') {
            repeat_samples(parser, start);
            start = samples->count;
        } else {
            add_to_list(parser, &(uint8_t){(uint8_t)next_bits(parser, 8)}, 1);
        }
    }
    if (samples->count > SCRIPT_MAX_LINE_SAMPLES)
        parser_fail(parser, "a line may have at most %d samples", SCRIPT_MAX_LINE_SAMPLES);
    if (samples->count % 3 != 0)
        parser_fail(parser, "each clock takes red, green and blue, but this line has %zu samples",
                    samples->count);
    keep_list(parser, step, 1);
}

static void parse_timing(struct parser *parser, struct step *step)
{
    step->timing.clock_ns = 0;
    step->timing.period_ns = step->timing.pulse_ns = 0;
    while (parser->next) {
        const char *key = next_key(parser);
        struct duration time = next_time(parser);
        if (time.ns > UINT32_MAX)
            judge_word(parser, key, "may be at most 4.29 s");
        else if (strcasecmp(key, "clock") == 0)
            step->timing.clock_ns = time.precise_ns;
        else if (strcasecmp(key, "period") == 0)
            step->timing.period_ns = (uint32_t)time.ns;
        else if (strcasecmp(key, "pulse") == 0)
            step->timing.pulse_ns = (uint32_t)time.ns;
        else
            judge_word(parser, key, "is none of clock, period and pulse");
    }
}

static void parse_load(struct parser *parser, struct step *step)
{
    struct bytes state = next_state(parser);
    step->list.bytes = state.data;
    step->list.count = state.size;
}

static void parse_raise(struct parser *parser, struct step *step)
{
    const char *id = next_word(parser);
    step->remark.is_refusal = strcasecmp(id, "write-refused") == 0;
    if (!step->remark.is_refusal && strcasecmp(id, "wiring") != 0)
        judge_word(parser, id, "is neither wiring nor write-refused");
    step->remark.message = parser_keep_text(parser, next_word(parser));
}

/* ---- The commands ---- */

static const struct verb commands[] = {
    {"cmd", "HH [HH...]", parse_bytes, STEP_COMMAND},
    {"bytes", "HH...", parse_bytes, STEP_BYTES},
    {"query", "HH COUNT", parse_query, STEP_QUERY},

    {"reg", "INDEX WORD", parse_reg, STEP_REG},
    {"index", "INDEX", parse_index, STEP_INDEX},
    {"data", "WORD...", parse_words, STEP_DATA},
    {"fill", "WORD COUNT", parse_fill, STEP_FILL},
    {"image", "FILE", parse_image, STEP_DATA},
    {"read", "[COUNT]", parse_read, STEP_READ},
    {"status", "", NULL, STEP_STATUS},
    {"gate", "WORD...", parse_words, STEP_GATE},

    {"wait", "DURATION", parse_wait, STEP_WAIT},
    {"at", "DURATION", parse_at, STEP_AT},
    {"halt", "DURATION", parse_at, STEP_HALT},
    {"power", "on|off", parse_level, STEP_POWER},
    {"reset", "[DURATION]", parse_reset, STEP_RESET},
    {"pin", "NAME 0|1", parse_pin, STEP_PIN},
    {"supply", "NAME VOLTS", parse_supply, STEP_SUPPLY},

    {"spi", "HH...", parse_bytes, STEP_SPI},
    {"shift", "HH...", parse_bytes, STEP_SHIFT},
    {"bits", "BITS...", parse_bits, STEP_BITS},
    {"spi-clock", "RATE|board", parse_spi_clock, STEP_SPI_CLOCK},
    {"select", "0|1", parse_level, STEP_SELECT},
    {"bus", "RS VALUE...", parse_bus, STEP_BUS},
    {"bus-read", "RS [COUNT]", parse_bus_read, STEP_BUS_READ},

    {"frame", "FILE", parse_frame, STEP_FRAME},
    {"vsync", "", NULL, STEP_VSYNC},
    {"line", "[SAMPLE... [xCOUNT]]...", parse_scan_line, STEP_LINE},
    {"timing", "[clock=DURATION] [period=DURATION] [pulse=DURATION]", parse_timing, STEP_TIMING},

    {"board", "NAME [key=value...]", parse_board, NO_STEP},
    {"include", "FILE", parse_include, NO_STEP},
    {"load", "FILE", parse_load, STEP_LOAD},
    {"clear-findings", "", NULL, STEP_CLEAR},
    {"raise", "wiring|write-refused \"MESSAGE\"", parse_raise, STEP_RAISE},
    {"screenshot", "FILE.png [VIEW]", parse_screenshot, STEP_SCREENSHOT},
    {"look", "[VIEW]", parse_look, STEP_SCREENSHOT},
    {"expect", "screen|pixel|visible|blank|read|query|rail|finding ...", parse_expect, NO_STEP},
};

bool parse_command(struct parser *parser, struct step *step)
{
    parse_verb(parser, commands, COUNT_OF(commands), step);
    return !parser->failed && step->kind != NO_STEP;
}
