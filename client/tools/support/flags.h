/* Command lines. One table both parses the flags and prints --help:
 *
 *     static const struct flag flags[] = {
 *         {"cs", "NAME", "the chip-select channel", take_text, offsetof(struct settings, cs), 0},
 *         {0},
 *     };
 *     struct usage usage = {"vtft import", "CAPTURE", "Prints a capture as a script.",
 *                           .min_operands = 1, .max_operands = 1,
 *                           .groups = {{"Options", flags, &settings}}};
 *     char **operands = flags_parse(&usage, argc, argv);
 */
#ifndef VTFT_SUPPORT_FLAGS_H
#define VTFT_SUPPORT_FLAGS_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

#include "message.h"

struct flag {
    const char *name;     /* NULL ends a table */
    const char *argument; /* for --help: "FILE". NULL for a switch */
    const char *help;
    /* Stores the argument. Returns NULL, or what is wrong with it: "is not a number". */
    const char *(*take)(const char *text, void *member);
    size_t offset; /* of the member, in the group's settings */
    char letter;   /* the short form, or 0 */
};

const char *take_switch(const char *text, void *member); /* bool */
const char *take_text(const char *text, void *member);   /* const char *, never empty */
const char *take_number(const char *text, void *member); /* uint64_t */
const char *take_count(const char *text, void *member);  /* uint64_t, at least 1 */
const char *take_time(const char *text, void *member);   /* uint64_t, in nanoseconds */

struct flag_group {
    const char *title; /* NULL carries on under the last title */
    const struct flag *flags;
    void *settings;
};

enum { MAX_FLAG_GROUPS = 10, ANY_NUMBER = INT_MAX };

struct usage {
    const char *command;
    const char *operands;
    const char *description;
    int min_operands, max_operands;
    bool operand_ends_flags; /* the operands are another program's command line */
    struct flag_group groups[MAX_FLAG_GROUPS];
};

/* Returns the operands, ended by NULL. It exits after --help and --version, and on bad usage. */
char **flags_parse(const struct usage *usage, int argc, char **argv);

/* Complains, points at --help, and exits with EXIT_USAGE. */
PRINTF_LIKE(2) _Noreturn void usage_error(const struct usage *usage, const char *format, ...);

#endif
