/* Writes the script, and keeps its time in step with the capture's. */
#ifndef VTFT_IMPORT_SCRIPT_H
#define VTFT_IMPORT_SCRIPT_H

#include <stdio.h>

#include "convert.h"
#include "message.h"

/* A `wait` for every transfer would bury the traffic, so the script may lag the capture by this
 * much between transactions, and inside one it ignores idling shorter than this. The chips'
 * shortest wait is 1 ms. */
enum { SCRIPT_SLACK_NS = 100000, SCRIPT_PAUSE_NS = 500000 };

struct script {
    const struct conversion *conversion;
    FILE *out;
    char bus[16];

    /* The board line comes first, but needs the first start byte's ID. Lines wait here till then.
     */
    FILE *held;
    char *held_text;
    size_t held_size;

    uint64_t played_ns; /* the display's time once it has played what is written */
    uint64_t idle_ns;   /* the capture's time at the end of that */
    int index;          /* the register that data goes to, or -1 */
};

bool script_start(struct script *script, const struct conversion *conversion, const char *bus);
/* Writes the board line, the first time. An `id` below 0 is left out. */
void script_settle_board(struct script *script, int id);
/* Forgets the lines that are waiting for the board line. */
void script_restart(struct script *script);
void script_free(struct script *script);

/* Where to write the next line. */
FILE *script_stream(struct script *script);
/* Ends a line that holds `words` words, of which `word` is the first, with what they mean. */
void script_end_line(struct script *script, bool rs, size_t words, uint16_t word);

/* Writes a `wait` if the script would otherwise lag `time_ns` by more than `slack_ns`. */
void script_catch_up(struct script *script, uint64_t time_ns, uint64_t slack_ns);
/* Accounts for a transfer that ended at `end_ns`, and takes the display `cost_ns` to play. */
void script_spend(struct script *script, uint64_t end_ns, uint64_t cost_ns);

/* A warning on standard error, and the same as a comment. It must not hold a user's text. */
PRINTF_LIKE(2) void script_warn(struct script *script, const char *format, ...);

#endif
