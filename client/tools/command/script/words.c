/* The words of a line, and the kinds of operand that they can be. */
#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "parser.h"
#include "spelling.h"

enum { LONGEST_NAME = 64, LONGEST_QUANTITY = 64, LONGEST_QUOTED = 60 };

/* Text pasted from a datasheet or a web page has spaces that do not break. */
static size_t separator_length(const char *text)
{
    if (*text == ',' || isspace((unsigned char)*text))
        return 1;
    return starts_with(text, "\u00A0") ? 2 : starts_with(text, "\u202F") ? 3 : 0;
}

/* Nothing escapes inside quotes, so a backslash is a backslash. */
static bool scan_quoted(struct parser *parser, char *at)
{
    static const char *const quotes[][2] = {{"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}};
    for (size_t i = 0; i < COUNT_OF(quotes); i++) {
        if (!starts_with(at, quotes[i][0]))
            continue;
        parser->next = at + strlen(quotes[i][0]);
        char *end = strstr(parser->next, quotes[i][1]);
        if (end) {
            *end = '\0';
            parser->rest = end + strlen(quotes[i][1]);
        } else {
            parser_fail(parser, "the quote %s is never closed", quotes[i][0]);
        }
        return true;
    }
    return false;
}

static void scan_bare(struct parser *parser, char *at)
{
    parser->next = at;
    for (bool in_value = false; *at && *at != '#'; at++) {
        parser->next_may_go_on = at[0] == ',' && isdigit((unsigned char)at[1]);
        /* crop=4,0,128,160 is one word. */
        if (separator_length(at) && !(in_value && parser->next_may_go_on))
            break;
        in_value |= *at == '=';
    }
    parser->rest = at + separator_length(at);
    *at = '\0';
}

static void scan(struct parser *parser)
{
    char *at = parser->rest;
    while (separator_length(at))
        at += separator_length(at);
    parser->next = NULL;
    parser->next_may_go_on = false;
    if (*at && *at != '#' && !scan_quoted(parser, at))
        scan_bare(parser, at);
}

void words_start(struct parser *parser, char *text)
{
    parser->rest = text;
    scan(parser);
}

char *next_word(struct parser *parser)
{
    static char nothing[1];
    char *word = parser->next;
    if (word)
        scan(parser);
    else
        parser_fail(parser, "too few operands: %s %s", parser->verb->name, parser->verb->operands);
    return word ? word : nothing;
}

void judge_word(struct parser *parser, const char *word, const char *problem)
{
    if (problem)
        parser_fail(parser, "'%.*s%s' %s", LONGEST_QUOTED, word,
                    strnlen(word, LONGEST_QUOTED + 1) > LONGEST_QUOTED ? "..." : "", problem);
}

uint64_t next_number(struct parser *parser, uint64_t least, uint64_t most)
{
    uint64_t number;
    const char *word = next_word(parser);
    judge_word(parser, word, parse_number(word, &number));
    if (number < least || number > most)
        parser_fail(parser, "'%.*s' is out of range: %" PRIu64 " to %" PRIu64, LONGEST_QUOTED, word,
                    least, most);
    return number;
}

static uint32_t next_within(struct parser *parser, unsigned width,
                            const char *(*parse)(const char *text, uint64_t *number))
{
    uint64_t number;
    const char *word = next_word(parser);
    judge_word(parser, word, parse(word, &number));
    if (number >> width)
        parser_fail(parser, "'%.*s' is too wide for %u bits", LONGEST_QUOTED, word, width);
    return (uint32_t)number;
}

uint32_t next_bits(struct parser *parser, unsigned width)
{
    return next_within(parser, width, parse_number);
}

uint8_t next_hex_byte(struct parser *parser)
{
    /* 0007 is two bytes to whoever typed it, and would silently be one. */
    const char *word = parser->next;
    if (word && strspn(word, "0123456789abcdefABCDEF") > 2 && !strpbrk(word, "hH"))
        judge_word(parser, word, "is too wide for one hex byte");
    return (uint8_t)next_within(parser, 8, parse_hex);
}

bool next_level(struct parser *parser)
{
    static const char *const names[] = {"off", "on", "low", "high"};
    const char *word = next_word(parser);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcasecmp(word, names[i]) == 0)
            return i % 2;
    uint64_t number;
    if (parse_number(word, &number) || number > 1)
        judge_word(parser, word, "is none of 0, 1, off and on");
    return number == 1;
}

/* "15,4" may be one number or two; "15.4,1" and "15,0.5" can only be two. */
static void refuse_decimal_comma(struct parser *parser)
{
    if (!parser->next || !parser->next_may_go_on || strchr(parser->next, '.'))
        return;
    int digits = (int)strspn(parser->rest, "0123456789");
    if (parser->rest[digits] != '.')
        parser_fail(parser,
                    "'%.20s,%.*s' is ambiguous: write a decimal point, or a space after the comma",
                    parser->next, digits < 20 ? digits : 20, parser->rest);
}

/* A number and its unit, whether they were typed as one word or two. */
static void next_quantity(struct parser *parser, char text[LONGEST_QUANTITY])
{
    refuse_decimal_comma(parser);
    const char *number = next_word(parser), *sign = "", *unit = "";
    if (starts_with(number, "\u2212")) {
        number += strlen("\u2212");
        sign = "-";
    }
    double ignored;
    if (parser->next && !parse_real(number, &ignored) && !strpbrk(parser->next, "0123456789="))
        unit = next_word(parser);
    if (snprintf(text, LONGEST_QUANTITY, "%s%s%s%s", sign, number, *unit ? " " : "", unit) >=
        LONGEST_QUANTITY)
        judge_word(parser, number, "is too long");
}

static bool cut_unit(char *text, const char *unit)
{
    size_t length = strlen(text), end = length - strlen(unit);
    if (end == 0 || end > length || strcasecmp(text + end, unit) != 0)
        return false;
    text[end - (text[end - 1] == ' ')] = '\0';
    return true;
}

double next_volts(struct parser *parser, const double *whole)
{
    char text[LONGEST_QUANTITY];
    next_quantity(parser, text);
    double scale = 1, volts;
    if (whole && cut_unit(text, "%"))
        scale = fabs(*whole) / 100;
    else if (cut_unit(text, "mV"))
        scale = 0.001;
    else
        cut_unit(text, "V");
    judge_word(parser, text, parse_real(text, &volts));
    return volts * scale;
}

struct duration next_duration(struct parser *parser)
{
    char text[LONGEST_QUANTITY];
    struct duration duration;
    next_quantity(parser, text);
    judge_word(parser, text, parse_duration(text, &duration));
    return duration;
}

struct duration next_time(struct parser *parser)
{
    struct duration duration = next_duration(parser);
    if (duration.in_frames)
        parser_fail(parser, "%s cannot count in frames: use ns, us, ms or s", parser->verb->name);
    return duration;
}

const char *next_name(struct parser *parser)
{
    const char *word = next_word(parser);
    if (strlen(word) > LONGEST_NAME)
        judge_word(parser, word, "is too long for a name");
    return parser->failed ? "" : parser_keep_text(parser, word);
}

const char *next_path(struct parser *parser)
{
    char path[PATH_MAX];
    const char *word = next_word(parser);
    int folder_length = *word == '/' ? 0 : (int)parser->folder_length;
    if (!*word)
        judge_word(parser, word, "is not a path");
    else if (snprintf(path, sizeof path, "%.*s%s", folder_length, parser->file, word) >= PATH_MAX)
        judge_word(parser, word, "is too long for a path");
    if (parser->failed)
        return "";
    /* To a script, "-" is a file like any other. */
    return parser_keep_text(parser, strcmp(path, "-") == 0 ? "./-" : path);
}

const char *next_key(struct parser *parser)
{
    char *key = parser->next, *equals = key ? strchr(key, '=') : NULL;
    if (!equals) {
        judge_word(parser, next_word(parser), "is not key=value");
        return "";
    }
    *equals = '\0';
    parser->next = equals + 1;
    return key;
}

/* The word that picks a verb is the last of its name. */
static const char *keyword_of(const struct verb *verb)
{
    const char *space = strrchr(verb->name, ' ');
    return space ? space + 1 : verb->name;
}

static const struct verb *next_verb(struct parser *parser, const struct verb *verbs, size_t count)
{
    const char *word = next_word(parser);
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(word, keyword_of(&verbs[i])) == 0)
            return &verbs[i];

    struct spelling spelling = {.typed = word};
    for (size_t i = 0; i < count; i++)
        spelling_offer(&spelling, keyword_of(&verbs[i]));
    const char *prefix = keyword_of(verbs) == verbs->name ? "" : "expect ";
    const char *hint = *word && strchr("/;", *word) ? "; a comment starts with #"
                                                    : spelling_hint(&spelling, prefix);
    parser_fail(parser, "unknown command '%s%.40s'%s", prefix, word, hint);
    return NULL;
}

void parse_verb(struct parser *parser, const struct verb *verbs, size_t count, struct step *step)
{
    const struct verb *verb = next_verb(parser, verbs, count);
    if (!verb)
        return;
    parser->verb = verb;
    step->kind = verb->kind;
    if (verb->parse)
        verb->parse(parser, step);
    if (parser->next)
        parser_fail(parser, "unexpected '%.40s' after %s%s%s", parser->next, verb->name,
                    *verb->operands ? " " : "", verb->operands);
}

void keep_list(struct parser *parser, struct step *step, size_t item_size)
{
    step->list.bytes = parser_keep(parser, parser->scratch.items, parser->scratch.count);
    step->list.count = parser->scratch.count / item_size;
}

void parse_bytes(struct parser *parser, struct step *step)
{
    do
        ARRAY_ADD(&parser->scratch, uint8_t) = next_hex_byte(parser);
    while (parser->next);
    keep_list(parser, step, 1);
}
