/* The fields of one line of CSV. */
#ifndef VTFT_IMPORT_CSV_FIELDS_H
#define VTFT_IMPORT_CSV_FIELDS_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_COLUMNS = 1024 };

struct fields {
    char *text[MAX_COLUMNS]; /* without quotes or surrounding blanks */
    size_t count;            /* up to the last that is not empty */
};

/* A tab, semicolon or bar wins over a comma, which may be a decimal one. Failing all, a space. */
char fields_delimiter(const char *line);

/* Cuts the line up in place. False if it has too many fields. */
bool fields_split(struct fields *fields, char *line, char delimiter);

/* Takes a decimal point or comma, and an exponent. */
bool field_number(const char *text, double *number);

#endif
