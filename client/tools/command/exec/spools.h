/* The files in which the command's handles buffer their writes (see spool.h): what is left in them,
 * and what they tell of the command. */
#ifndef VTFT_CLI_EXEC_SPOOLS_H
#define VTFT_CLI_EXEC_SPOOLS_H

#include <vtft.h>

#include "array.h"
#include "spool.h"

enum { STRAY_TEXT_SIZE = 256 };

/* Set the first three, and leave the rest zero. */
struct spools {
    const char *folder, *display;
    bool is_refereed;
    bool has_halted; /* so that what the command still holds is of no account */

    struct array files; /* of struct spool_file */
    struct spool *copy; /* of the one in hand */
    uint64_t looked_ns;

    /* What all of them so far amount to. */
    bool has_asked;              /* about the daemon itself */
    size_t attached_count;       /* to the display */
    bool awaits_departure;       /* of one whose processes have gone */
    bool has_slept_unseen;       /* between writes, for longer than it told the display to wait */
    bool has_linux_bridge;       /* on the display */
    char stray[STRAY_TEXT_SIZE]; /* another display that was written to, or "" */
    char remarks[REMARK_KIND_COUNT][REMARK_SIZE]; /* the first of each kind, or "" */
};

void spools_finish(struct spools *spools);

/* Follows the files, and removes those that are done with. `is_over` once the command is. */
void spools_look(struct spools *spools, bool is_over);

/* Notes that writes may be missing from the display. */
void spools_note_loss(struct spools *spools, const char *message);

/* The calls below buffer requests on `d`, and return the library's status. */

/* Sends what the daemon did not get from a connection that has ended. */
int spools_rescue(struct spools *spools, const Vtft__Call__Departure *departure, vtft *d);
/* Without a referee nobody knows what the daemon got, and only the plainest case can be mended. */
int spools_rescue_unrefereed(struct spools *spools, vtft *d);

/* The name of the one handle on the display, the first time that it has rested for so long; or
 * NULL. */
const char *spools_find_resting(struct spools *spools, uint64_t rest_ns);
/* Sends a copy of the writes that it holds. */
int spools_copy_unsent(struct spools *spools, const char *name, vtft *d);

#endif
