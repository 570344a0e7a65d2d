/* Cuts a line into words. What C puts around its operands counts as space: brackets, comments and
 * a closing semicolon. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "parser.h"

/* The length of the first of these that the text starts with, or 0. */
static size_t length_of_any(const char *text, const char *const *starts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (starts_with(text, starts[i]))
            return strlen(starts[i]);
    return 0;
}

/* Text pasted from a datasheet or a web page has spaces that do not break. */
static size_t separator_length(const char *text)
{
    static const char *const spaces[] = {"\u00A0", "\u202F"};
    if (*text == ',' || isspace((unsigned char)*text))
        return 1;
    return length_of_any(text, spaces, COUNT_OF(spaces));
}

/* And characters with no width: a soft hyphen, joiners, marks of direction and of byte order. */
static size_t invisible_length(const char *text)
{
    static const char *const marks[] = {"\u00AD", "\u200B", "\u200C", "\u200D",
                                        "\u200E", "\u200F", "\u2060", "\uFEFF"};
    return *text & 0x80 ? length_of_any(text, marks, COUNT_OF(marks)) : 0;
}

static bool is_bracket(char character)
{
    return character && strchr("(){}[]", character);
}

static bool starts_comment(const char *text)
{
    return starts_with(text, "//") || starts_with(text, "/*");
}

/* Returns the start of the next word, or a '#', or the line's end. */
static const char *skip_space(struct parser *parser, const char *at)
{
    for (size_t length = 1; *at && length > 0; at += length) {
        length = separator_length(at) + invisible_length(at) + is_bracket(*at);
        if (parser->comment_line) {
            const char *end = strstr(at, "*/");
            length = end ? (size_t)(end + 2 - at) : strlen(at);
            parser->comment_line = end ? 0 : parser->comment_line;
        } else if (starts_comment(at)) {
            length = at[1] == '/' ? strlen(at) : 2;
            parser->comment_line = at[1] == '*' ? parser->line : 0;
        }
    }
    return at;
}

/* Nothing escapes inside quotes, so a backslash is a backslash. */
static bool scan_quoted(struct parser *parser, const char *at)
{
    static const char *const quotes[][2] = {{"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}};
    for (size_t i = 0; i < COUNT_OF(quotes); i++) {
        if (!starts_with(at, quotes[i][0]))
            continue;
        at += strlen(quotes[i][0]);
        const char *end = strstr(at, quotes[i][1]);
        if (end) {
            parser->copy_to = mempcpy(parser->copy_to, at, (size_t)(end - at));
            parser->rest = end + strlen(quotes[i][1]);
        } else {
            parser_fail(parser, "the quote %s is never closed", quotes[i][0]);
        }
        return true;
    }
    return false;
}

static void scan_bare(struct parser *parser, const char *at, bool literally)
{
    bool is_inline = strncasecmp(at, INLINE_PREFIX, strlen(INLINE_PREFIX)) == 0;
    for (bool in_value = false; *at && *at != '#';) {
        parser->next_may_go_on = at[0] == ',' && isdigit((unsigned char)at[1]);
        /* crop=4,0,128,160 is one word. */
        if (separator_length(at) && !(in_value && parser->next_may_go_on))
            break;
        if (!literally && (strchr("(){}];", *at) || (starts_comment(at) && !is_inline)))
            break;
        size_t dropped = literally ? 0 : invisible_length(at);
        in_value |= *at == '=';
        if (!dropped)
            *parser->copy_to++ = *at;
        at += dropped ? dropped : 1;
    }
    parser->rest = at;
}

static void take_word(struct parser *parser, const char *at, bool literally)
{
    parser->next = NULL;
    parser->next_may_go_on = false;
    parser->rest = at;
    if (!*at || *at == '#')
        return;
    parser->next = parser->copy_to;
    parser->next_is_quoted = scan_quoted(parser, at);
    if (!parser->next_is_quoted)
        scan_bare(parser, at, literally);
    *parser->copy_to++ = '\0';
}

void scan_word(struct parser *parser)
{
    parser->before_next = parser->rest;
    const char *at = skip_space(parser, parser->rest);
    parser->next_follows_end = *at == ';';
    while (*at == ';')
        at = skip_space(parser, at + 1);
    take_word(parser, at, false);
}

void scan_literally(struct parser *parser)
{
    const char *at = parser->before_next;
    while (separator_length(at))
        at += separator_length(at);
    parser->comment_line = 0;
    parser->next_follows_end = false;
    take_word(parser, at, true);
}

void scan_line(struct parser *parser, const char *text, size_t length)
{
    /* A path may be scanned both ways. */
    parser->words.count = 0;
    parser->copy_to = array_grow(&parser->words, 2 * length + 3, 1);
    parser->rest = text;
    scan_word(parser);
}
