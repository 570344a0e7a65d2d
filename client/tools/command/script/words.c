/* The kinds of operand that a word can be. */
#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "parser.h"
#include "spelling.h"

#define HEX_DIGITS "0123456789abcdefABCDEF"

enum { LONGEST_NAME = 64, LONGEST_QUANTITY = 64, LONGEST_QUOTED = 60 };

char *next_word(struct parser *parser)
{
    static char nothing[1];
    char *word = parser->next;
    if (word && parser->next_follows_end)
        parser_fail(
            parser,
            "nothing may follow a ';': a line has one command, and a comment starts with # or //");
    else if (word)
        scan_word(parser);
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

/* Without the u or UL that C may put after a number. */
static char *next_numeral(struct parser *parser)
{
    char *word = next_word(parser), *suffix = word + strcspn(word, "uUlL");
    if (isdigit((unsigned char)*word) && strlen(suffix) <= 3 && !suffix[strspn(suffix, "uUlL")])
        *suffix = '\0';
    return word;
}

uint64_t next_number(struct parser *parser, uint64_t least, uint64_t most)
{
    uint64_t number;
    const char *word = next_numeral(parser);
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
    const char *word = next_numeral(parser);
    judge_word(parser, word, parse(word, &number));
    if (number >> width)
        parser_fail(parser, "'%.*s' is too wide for %u bits", LONGEST_QUOTED, word, width);
    return (uint32_t)number;
}

uint32_t next_bits(struct parser *parser, unsigned width)
{
    const char *word = parser->next;
    uint32_t number = next_within(parser, width, parse_number);
    /* Below 10, it makes no difference. */
    if (word && *word == '0' && !word[strspn(word, "0123456789")] && number > 9 &&
        !parser->has_noted_hex) {
        parser_note(parser, "'%.20s' is read as decimal %" PRIu32 "; if it is hex, write 0x%.20s",
                    word, number, word);
        parser->has_noted_hex = true;
    }
    return number;
}

uint16_t next_index(struct parser *parser)
{
    const char *word = parser->next;
    if (!word || tolower((unsigned char)word[0]) != 'r' || !isxdigit((unsigned char)word[1]))
        return (uint16_t)next_bits(parser, 16);
    parser->next++;
    return (uint16_t)next_within(parser, 16, parse_hex);
}

bool color_is_next(const struct parser *parser)
{
    const char *text = parser->rest;
    return !parser->next && !parser->failed && !parser->next_follows_end && *text == '#' &&
           strspn(text + 1, HEX_DIGITS) == 6 && !isalnum((unsigned char)text[7]);
}

uint32_t next_color(struct parser *parser, unsigned width)
{
    if (!color_is_next(parser))
        return next_bits(parser, width);
    parser->rest++;
    scan_word(parser);
    uint32_t color = next_within(parser, 24, parse_hex);
    return width == 16 ? to_rgb565(color) : color;
}

uint8_t next_hex_byte(struct parser *parser)
{
    /* 0007 is two bytes to whoever typed it, and would silently be one. */
    const char *word = parser->next;
    if (word && strspn(word, HEX_DIGITS) > 2 && !strpbrk(word, "hH"))
        judge_word(parser, word, "is too wide for one hex byte");
    return (uint8_t)next_within(parser, 8, parse_hex);
}

bool next_level(struct parser *parser)
{
    static const char *const names[] = {"off", "on", "low", "high"};
    const char *word = next_numeral(parser);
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
    const char *fraction = parser->rest + 1;
    int digits = (int)strspn(fraction, "0123456789");
    if (fraction[digits] != '.')
        parser_fail(parser,
                    "'%.20s,%.*s' is ambiguous: write a decimal point, or a space after the comma",
                    parser->next, digits < 20 ? digits : 20, fraction);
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
    bool waits = !*prefix && (strcasestr(word, "delay") || strcasestr(word, "sleep"));
    const char *hint = waits ? "; did you mean 'wait'?" : spelling_hint(&spelling, prefix);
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
        parser_fail(parser, "unexpected '%.40s' after %s%s%s", next_word(parser), verb->name,
                    *verb->operands ? " " : "", verb->operands);
}

void keep_list(struct parser *parser, struct step *step, size_t item_size)
{
    step->list.bytes = parser_keep(parser, parser->scratch.items, parser->scratch.count);
    step->list.count = parser->scratch.count / item_size;
}

/* Among bytes that are marked 0x, as in C, a bare 79 was probably meant to be decimal. */
static void doubt_bare_byte(struct parser *parser, const char *word)
{
    if (!word || strspn(word, "0123456789") != 2 || *word == '0' ||
        word[2 + strspn(word + 2, "uUlL")] || parser->has_noted_hex)
        return;
    parser_note(parser, "'%.2s' is read as hex; if it is decimal, write 0x%02X", word,
                (unsigned)((word[0] - '0') * 10 + word[1] - '0'));
    parser->has_noted_hex = true;
}

void parse_bytes(struct parser *parser, struct step *step)
{
    bool is_like_c = parser->next && strncasecmp(parser->next, "0x", 2) == 0;
    do {
        if (is_like_c)
            doubt_bare_byte(parser, parser->next);
        ARRAY_ADD(&parser->scratch, uint8_t) = next_hex_byte(parser);
    } while (parser->next);
    keep_list(parser, step, 1);
}
