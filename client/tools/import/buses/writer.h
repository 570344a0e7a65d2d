/* Writes the script, and keeps its time in step with the capture's. */
#ifndef VTFT_IMPORT_WRITER_H
#define VTFT_IMPORT_WRITER_H

#include <stdio.h>

#include "message.h"
#include "wires.h"

/* A `wait` for every transfer would bury the traffic, so the script may lag the capture by this
 * much between transactions, and inside one it ignores idling shorter than this. The chips'
 * shortest wait is 1 ms. */
enum { WRITER_SLACK_NS = 100000, WRITER_PAUSE_NS = 500000 };

enum { WRITER_BUS_SIZE = 16 };

struct writer {
    /* Set before it is started. */
    const char *path; /* the capture's; NULL to keep warnings off standard error */
    FILE *out;
    const char *board; /* NULL for an hd66773r */
    char bus[WRITER_BUS_SIZE];
    double spi_clock_hz; /* 0 to leave the board's */

    /* The board line comes first, but needs the first start byte's ID. Lines wait here till then.
     */
    FILE *held;
    char *held_text;
    size_t held_size;

    uint64_t played_ns; /* the display's time once it has played what is written */
    uint64_t idle_ns;   /* the capture's time at the end of that */
    int index;          /* the register that data goes to, or -1 */
};

void writer_start(struct writer *writer);
/* Writes the board line, the first time. An `id` below 0 is left out. */
void writer_settle_board(struct writer *writer, int id);
/* Forgets the lines that are waiting for the board line. */
void writer_restart(struct writer *writer);
void writer_free(struct writer *writer);

/* Where to write the next line. */
FILE *writer_stream(struct writer *writer);
/* Ends a line that holds `words` words, of which `word` is the first, with what they mean. */
void writer_end_line(struct writer *writer, bool rs, size_t words, uint16_t word);
/* Ends a line with the name of its command, if there is one. */
void writer_end_with_name(struct writer *writer, const char *name);

/* Writes a `wait` if the script would otherwise lag `time_ns` by more than `slack_ns`. */
void writer_catch_up(struct writer *writer, uint64_t time_ns, uint64_t slack_ns);
/* Accounts for a transfer that ended at `end_ns`, and takes the display `cost_ns` to play. */
void writer_spend(struct writer *writer, uint64_t end_ns, uint64_t cost_ns);

/* A warning on standard error, and the same as a comment. It must not hold a user's text. */
PRINTF_LIKE(2) void writer_warn(struct writer *writer, const char *format, ...);

/* Something that may go wrong many times, and is reported once. */
struct tally {
    uint64_t count, first_ns;
};

void tally_add(struct tally *tally, uint64_t time_ns);
void tally_report(struct writer *writer, const struct tally *tally, const char *what);

#endif
