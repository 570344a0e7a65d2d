/* The fields of one line of CSV. */
#ifndef VTFT_IMPORT_CSV_FIELDS_H
#define VTFT_IMPORT_CSV_FIELDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MAX_COLUMNS = 1024 };

struct fields {
    char *text[MAX_COLUMNS]; /* without quotes or surrounding blanks */
    size_t count;            /* up to the last that is not empty */
};

/* A tab, semicolon or bar wins over a comma, which may be a decimal one. Failing all, a space. */
char fields_delimiter(const char *line);

/* Cuts the line up in place. False if it has too many fields. */
bool fields_split(struct fields *fields, char *line, char delimiter);

static inline const char *field_at(const struct fields *fields, size_t column)
{
    return column < fields->count ? fields->text[column] : "";
}

/* Takes a decimal point or comma, and an exponent. */
bool field_number(const char *text, double *number);
/* In this radix, unless it has a mark of its own: 0x1F, h1F, 1Fh, 0b 0001 1111. A negative one is
 * in two's complement, and a decimal one may be written 3.1E+01. */
bool field_integer(const char *text, unsigned radix, uint64_t *number);

#endif
