/* How the programs speak and end. Any argument may be a user's text: control characters and bytes
 * that are not UTF-8 come out as \xNN, so a message stays one line and cannot drive a terminal. */
#ifndef VTFT_SUPPORT_MESSAGE_H
#define VTFT_SUPPORT_MESSAGE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

enum exit_status {
    EXIT_PASSED = 0,
    EXIT_FAILED = 1, /* a check or a command failed, or an error finding stands */
    EXIT_USAGE = 2,  /* bad usage or unreadable input */
    EXIT_DAEMON = 3, /* no daemon answered, or it refused */
};

enum severity { SEVERITY_NOTE, SEVERITY_WARNING, SEVERITY_ERROR };

/* "vtft: error: ..." on standard error. */
PRINTF_LIKE(1) void message_error(const char *format, ...);
PRINTF_LIKE(1) void message_warning(const char *format, ...);
PRINTF_LIKE(1) void message_note(const char *format, ...);

/* "file:line: severity: ...". A line of 0 is left out; a NULL or empty file gives the program. */
PRINTF_LIKE(4)
void message_at(const char *file, uint64_t line, enum severity severity, const char *format, ...);

/* Shows a line on a terminal's standard error until the next one, or a message, replaces it.
 * "" just clears it. */
void message_transient(const char *text);

/* fputs() for a user's text. */
void put_safely(const char *text, FILE *out);

/* A terminal that takes escape sequences; and one that may have colour too (see NO_COLOR). */
bool is_terminal(FILE *stream);
bool takes_colour(FILE *stream);
/* 80 for anything but a terminal. */
unsigned terminal_columns(FILE *stream);

#endif
