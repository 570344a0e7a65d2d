#include "boards/options.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum option_type { CHOICE, NUMBER, NUMBER_OR_RATED, SIZE, CROP };

struct option_row {
    const char *name;
    enum option_type type;
    size_t offset;
    const char *accepts; /* for a CHOICE, the choices, the default first */
    const char *summary;
    struct {
        double initial, min, max;
        const char *unit;
    } number;
};

#define AT(member) offsetof(struct board_options, member)
#define NARROW_BUSES "80-16|80-8|68-16|68-8|spi"

static const struct option_row rows[OPTION_COUNT] = {
    [OPTION_BUS] = {"bus", CHOICE, AT(bus), NARROW_BUSES "|80-9|80-18|68-9|68-18",
                    .summary = "the system interface"},
    [OPTION_NARROW_BUS] = {"bus", CHOICE, AT(bus), NARROW_BUSES, .summary = "the system interface"},
    [OPTION_DCS_BUS] = {"bus", CHOICE, AT(dcs_bus), "spi|spi-9|80-8|80-16",
                        .summary = "SPI on four wires or three, or the 8080 bus"},
    [OPTION_ID] = {"id", CHOICE, AT(id), "0|1", .summary = "the SPI device-code pin"},
    [OPTION_SIZE] = {"size", SIZE, 0, "WIDTHxHEIGHT", .summary = "dots across and down"},
    [OPTION_RAM_SIZE] = {"size", SIZE, 0, "COLUMNSxROWS",
                         .summary = "the RAM, as straps choose it"},
    [OPTION_PATTERN] = {"pattern", CHOICE, AT(pattern),
                        "stripe|mosaic-right|mosaic-left|triangle-1|triangle-2",
                        .summary = "the colour filters' arrangement"},
    [OPTION_WIRING] = {"wiring", CHOICE, AT(wiring), "single|interleaved",
                       .summary = "drivers in one row, or above and below on alternate dots"},
    [OPTION_SCAN] = {"scan", CHOICE, AT(scan), "interlaced|progressive",
                     .summary = "the video's fields"},
    [OPTION_VCC] = {"vcc", NUMBER, AT(vcc), "VOLTS", "the logic supply", {2.8, 0, 100, "V"}},
    [OPTION_VCI] = {"vci", NUMBER, AT(vci), "VOLTS", "the analog supply", {2.8, 0, 100, "V"}},
    [OPTION_VCOMR] = {"vcomr",
                      NUMBER,
                      AT(vcomr),
                      "FRACTION",
                      "the external VcomH trimmer, as a share of VREG1OUT",
                      {0.8, 0, 1, ""}},
    [OPTION_FOSC] =
        {"fosc", NUMBER, AT(fosc_hz), "HERTZ", "the oscillator", {176e3, 1e3, 1e8, "Hz"}},
    [OPTION_BUS_CLOCK] = {"bus-clock",
                          NUMBER_OR_RATED,
                          AT(bus_clock_hz),
                          "rated|HERTZ",
                          "bus cycles, or SPI clocks, a second",
                          {0, 1e3, 1e10, "Hz"}},
    [OPTION_RAM] = {"ram", CHOICE, AT(ram), "noise|zero", .summary = "what RAM powers up with"},
    [OPTION_GLASS] = {"glass", CHOICE, AT(glass.kind), "normally-white|normally-black",
                      .summary = "how an undriven dot looks"},
    [OPTION_FEEDTHROUGH] = {"feedthrough",
                            NUMBER,
                            AT(glass.feedthrough_volts),
                            "VOLTS",
                            "how far a closing gate pulls its dot down",
                            {1, -10, 10, "V"}},
    [OPTION_GATES] = {"gates", CHOICE, AT(gates), "sequential|split|folded",
                      .summary = "the order of the gates down the glass"},
    [OPTION_FILTER] = {"filter", CHOICE, AT(glass.filter), "rgb|bgr",
                       .summary = "the colours over each three source outputs"},
    [OPTION_CROP] = {"crop", CROP, 0, "X,Y,W,H", .summary = "the visible part of the glass"},
    [OPTION_FLIP] = {"flip", CHOICE, AT(glass.flip), "none|h|v",
                     .summary = "mirrors it, after cropping"},
    [OPTION_ROTATE] = {"rotate", CHOICE, AT(glass.quarter_turns), "0|90|180|270",
                       .summary = "turns it clockwise, after flipping"},
    [OPTION_CLOCK] = {"clock", CHOICE, AT(clock), "virtual|wall",
                      .summary = "whether real time passes too, for firmware that really sleeps"},
};

_Static_assert(sizeof(enum bus) == sizeof(unsigned), "choices are stored as unsigned");

const char *next_word(const char *text, size_t *length)
{
    text += strspn(text, " \t\r\n");
    *length = strcspn(text, " \t\r\n");
    return text;
}

bool word_is(const char *word, size_t length, const char *name)
{
    return strlen(name) == length && strncasecmp(word, name, length) == 0;
}

/* Returns the choice's length, which is 0 past the last. */
static size_t choice_at(const struct option_row *row, unsigned index, const char **choice)
{
    *choice = row->accepts;
    for (; index > 0 && **choice; index--) {
        *choice += strcspn(*choice, "|");
        *choice += **choice == '|';
    }
    return strcspn(*choice, "|");
}

void board_options_init(struct board_options *options)
{
    *options = (struct board_options){0};
    for (const struct option_row *row = rows; row < rows + OPTION_COUNT; row++)
        if (row->type == NUMBER)
            memcpy((char *)options + row->offset, &row->number.initial, sizeof(double));
}

/* ---- Reading ---- */

static bool parse_choice(const struct option_row *row, const char *value, void *member)
{
    const char *choice;
    size_t length;
    for (unsigned index = 0; (length = choice_at(row, index, &choice)) > 0; index++) {
        if (word_is(choice, length, value)) {
            memcpy(member, &index, sizeof index);
            return true;
        }
    }
    return false;
}

/* "2.8", "2.8V", "176k", "8MHz" */
static bool parse_number(const struct option_row *row, const char *value, void *member)
{
    char *rest;
    double number = strtod(value, &rest);
    if (rest == value)
        return false;
    if (strcmp(row->number.unit, "Hz") == 0 && *rest && strchr("kKmM", *rest))
        number *= strchr("kK", *rest++) ? 1e3 : 1e6;
    if ((*rest && strcasecmp(rest, row->number.unit) != 0) ||
        !(number >= row->number.min && number <= row->number.max))
        return false;
    /* The board's spec has the number in print, and must make the very same board. */
    number = strtod(phrase_of("%.12g", number).text, NULL);
    memcpy(member, &number, sizeof number);
    return true;
}

static bool parse_counts(const char *value, const char *separators, uint32_t *counts, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        size_t digits = strspn(value, "0123456789");
        bool is_last = i + 1 == count;
        if (digits < 1 || digits > 5 || is_last != (value[digits] == '\0') ||
            !strchr(separators, value[digits]))
            return false;
        counts[i] = (uint32_t)strtoul(value, NULL, 10);
        value += digits + !is_last;
    }
    return true;
}

static bool parse_value(struct board_options *options, const struct option_row *row,
                        const char *value)
{
    void *member = (char *)options + row->offset;
    uint32_t counts[4];
    switch (row->type) {
    case CHOICE:
        return parse_choice(row, value, member);
    case NUMBER:
        return parse_number(row, value, member);
    case NUMBER_OR_RATED:
        memset(member, 0, sizeof(double));
        return strcasecmp(value, "rated") == 0 || parse_number(row, value, member);
    case SIZE:
        if (!parse_counts(value, "xX", counts, 2))
            return false;
        options->glass.width = counts[0];
        options->glass.height = counts[1];
        return true;
    default:
        if (!parse_counts(value, ",", counts, 4))
            return false;
        options->glass.crop = (struct rectangle){counts[0], counts[1], counts[2], counts[3]};
        return counts[2] > 0 && counts[3] > 0;
    }
}

static bool refuse_value(const struct option_row *row, struct phrase value, struct refusal *why)
{
    struct phrase limits = {""};
    if (row->number.unit)
        limits = phrase_of(", from %.12g to %.12g", row->number.min, row->number.max);
    return refuse(why, "the board option %s cannot be '%s'; it takes %s%s", row->name, value.text,
                  row->accepts, limits.text);
}

static bool parse_option(struct board_options *options, uint32_t offered, const char *word,
                         size_t length, const char *board, struct refusal *why)
{
    const char *equals = memchr(word, '=', length);
    size_t key_length = equals ? (size_t)(equals - word) : length;
    const char *names[OPTION_COUNT];
    size_t name_count = 0;

    for (enum option option = 0; option < OPTION_COUNT; option++) {
        const struct option_row *row = &rows[option];
        if (!(offered & WITH(option)))
            continue;
        names[name_count++] = row->name;
        if (!word_is(word, key_length, row->name))
            continue;
        if (!equals)
            return refuse(why, "the board option %s needs a value: %s=%s", row->name, row->name,
                          row->accepts);
        struct phrase value = phrase_of_input(equals + 1, length - key_length - 1);
        return parse_value(options, row, value.text) || refuse_value(row, value, why);
    }
    return refuse(why, "the board %s has no option '%s'; it has %s", board,
                  phrase_of_input(word, key_length).text, phrase_of_names(names, name_count).text);
}

bool board_options_parse(struct board_options *options, uint32_t offered, const char *text,
                         const char *board, struct refusal *why)
{
    size_t length;
    for (text = next_word(text, &length); length > 0; text = next_word(text + length, &length))
        if (!parse_option(options, offered, text, length, board, why))
            return false;
    return true;
}

/* ---- Writing ---- */

static struct phrase value_of(const struct board_options *options, const struct option_row *row)
{
    const void *member = (const char *)options + row->offset;
    const struct glass *glass = &options->glass;
    if (row->type == SIZE)
        return phrase_of("%" PRIu32 "x%" PRIu32, glass->width, glass->height);
    if (row->type == CROP)
        return phrase_of("%" PRIu32 ",%" PRIu32 ",%" PRIu32 ",%" PRIu32, glass->crop.x,
                         glass->crop.y, glass->crop.width, glass->crop.height);
    if (row->type == CHOICE) {
        unsigned index;
        memcpy(&index, member, sizeof index);
        const char *choice;
        size_t length = choice_at(row, index, &choice);
        return phrase_of("%.*s", (int)length, choice);
    }
    double number;
    memcpy(&number, member, sizeof number);
    return row->type == NUMBER_OR_RATED && number == 0 ? phrase_of("rated")
                                                       : phrase_of("%.12g", number);
}

void option_describe(const struct board_options *options, enum option option,
                     struct option_info *info)
{
    const struct option_row *row = &rows[option];
    info->name = row->name;
    info->summary = row->summary;
    snprintf(info->accepts, sizeof info->accepts, "%s", row->accepts);
    snprintf(info->value, sizeof info->value, "%s", value_of(options, row).text);
}

struct phrase board_options_changes(const struct board_options *from,
                                    const struct board_options *to, uint32_t offered)
{
    struct phrase changes = {""};
    for (enum option option = 0; option < OPTION_COUNT; option++) {
        struct phrase value = value_of(to, &rows[option]);
        if (offered & WITH(option) && strcmp(value.text, value_of(from, &rows[option]).text) != 0)
            phrase_append(&changes, "%s%s=%s", changes.text[0] ? " " : "", rows[option].name,
                          value.text);
    }
    return changes;
}
