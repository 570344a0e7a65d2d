#include "csv_fields.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

char fields_delimiter(const char *line)
{
    /* Blanks at either end delimit nothing. */
    line += strspn(line, " \t");
    for (const char *candidate = "\t;|,"; *candidate; candidate++) {
        const char *found = strchr(line, *candidate);
        bool is_padding = found && *found == '\t' &&
                          (strchr(",;", found[-1]) || strchr(",;", found[strspn(found, " \t")]));
        if (found && !is_padding)
            return *candidate;
    }
    return ' ';
}

static bool is_blank(char character)
{
    return character == ' ' || character == '\t';
}

/* Takes the quotes off in place. Returns what follows the closing one. */
static char *unquote(char *from, char **to)
{
    for (from++; *from && !(from[0] == '"' && from[1] != '"'); from++) {
        from += *from == '"';
        *(*to)++ = *from;
    }
    return from + (*from == '"');
}

/* Returns the start of the next field, or NULL after the last. */
static char *cut_field(char *from, char delimiter, char **field)
{
    while (is_blank(*from) && (*from != delimiter || delimiter == ' '))
        from++;
    char *to = *field = from;
    if (*from == '"')
        from = unquote(from, &to);
    while (*from && *from != delimiter)
        *to++ = *from++;
    while (to > *field && is_blank(to[-1]))
        to--;

    char *next = *from ? from + 1 : NULL;
    *to = '\0';
    return next;
}

bool fields_split(struct fields *fields, char *line, char delimiter)
{
    fields->count = 0;
    for (size_t column = 0; line; column++) {
        char *field;
        line = cut_field(line, delimiter, &field);
        if (column < MAX_COLUMNS)
            fields->text[column] = field;
        if (*field && column >= MAX_COLUMNS)
            return false;
        if (*field)
            fields->count = column + 1;
    }
    return true;
}

bool field_number(const char *text, double *number)
{
    char copy[64], *end;
    size_t length = strspn(text, "0123456789+-.,eE");
    if (length == 0 || length >= sizeof copy || text[length])
        return false;
    memcpy(copy, text, length + 1);
    char *comma = strchr(copy, ',');
    if (comma)
        *comma = '.';
    *number = strtod(copy, &end);
    return !*end && isfinite(*number);
}

/* Takes a mark of the radix off, and returns the digits. */
static char *take_radix(char *text, size_t length, unsigned *radix)
{
    size_t zero = *text == '0' && length > 2;
    char mark = (char)tolower((unsigned char)text[zero]);
    if (mark == 'h' || (mark == 'x' && zero) || (mark == 'b' && *radix != 16)) {
        *radix = mark == 'b' ? 2 : 16;
        return text + zero + 1;
    }
    if (length > 1 && tolower((unsigned char)text[length - 1]) == 'h') {
        *radix = 16;
        text[length - 1] = '\0';
    }
    return text;
}

bool field_integer(const char *text, unsigned radix, uint64_t *number)
{
    char copy[80] = "", *end;
    size_t length = 0;
    for (; *text && length < sizeof copy - 1; text++)
        if (*text != ' ' && *text != '_')
            copy[length++] = *text;

    const char *digits = take_radix(copy, length, &radix);
    *number = strtoull(digits, &end, (int)radix);
    if (!*text && !*end && end > digits)
        return true;
    double real;
    if (radix != 10 || !field_number(digits, &real) || real < 0 || real > UINT32_MAX)
        return false;
    *number = (uint64_t)real;
    return (double)*number == real;
}
