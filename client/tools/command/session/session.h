/* What `run` and `exec` share: a display to drive, a verdict on it, and the files that tell of it.
 *
 * The calls that return an int return an exit status, and have said what went wrong. */
#ifndef VTFT_CLI_SESSION_SESSION_H
#define VTFT_CLI_SESSION_SESSION_H

#include "golden.h"
#include "private_daemon.h"
#include "private_folder.h"
#include "record/recorder.h"
#include "report.h"
#include "script/script.h"
#include "verdict.h"

struct session {
    /* From the command line. */
    struct common common;
    struct golden golden;
    struct {
        const char *png, *junit, *report, *plot, *csv, *record, *film;
    } paths;
    bool prints_status;

    char *title;
    uint64_t started_ns;
    struct private_folder folder; /* if it is made, other programs can reach the daemon there */
    struct private_daemon daemon;
    vtft *d;
    const vtft_attachment *attachment; /* NULL until there is a display */
    bool has_begun, is_gone;
    struct verdict verdict;
    uint64_t noted_blank;      /* for note_if_blank() */
    struct report *report;     /* NULL unless a file needs it */
    struct recorder *recorder; /* likewise */
    const struct array *reads; /* of uint32_t, to stand in for the daemon's last few; or NULL */
};

extern const struct flag session_output_flags[];
extern const struct flag session_expect_flags[];

/* clang-format off */
#define SESSION_FLAG_GROUPS(session)                       \
    {"Results", session_output_flags, session},            \
    {"Golden pictures", session_expect_flags, session},    \
    {NULL, golden_match_flags, &(session)->golden},        \
    {NULL, golden_file_flags, &(session)->golden},         \
    COMMON_FLAG_GROUPS(&(session)->common)
/* clang-format on */

/* Once the flags are parsed: checks that the results have somewhere to go. `words` title them. */
int session_init(struct session *session, char **words);
/* Checks that no result would be written over this file. */
bool session_spares_input(struct session *session, const char *input);
/* True if some result goes to standard output. */
bool session_needs_stdout(const struct session *session);

/* It does if it was given neither address nor display, and connecting then starts one. */
bool session_needs_private_daemon(const struct session *session);
int session_connect(struct session *session);
/* Attaches to a display of this board. A `board->file` is blamed if it is refused. */
int session_attach(struct session *session, const struct board_line *board);

/* The last call before traffic. From here on, the report and the recording follow the display. */
int session_begin(struct session *session);
bool session_is_observing(const struct session *session);

/* These three return the library's status. This one passes on an event if one has come. */
int session_take_event(struct session *session, const vtft_event **event);
/* Takes other clients' traffic so far, however much of it the daemon has queued. */
int session_drain(struct session *session);
/* Waits for the writes so far, and passes on the events that they caused. */
int session_catch_up(struct session *session);

/* `failure` is NULL for a check that passed. `place` may be NULL. */
void session_check(struct session *session, const struct step *place, const char *name,
                   const char *failure);
/* Returns EXIT_PASSED if the comparison could be made, whichever way it went. */
int session_check_golden(struct session *session, const struct step *place,
                         const struct golden *golden);
/* The same for --until. With a `failure`, it fails even if the screen is the golden by now. */
int session_check_until(struct session *session, const struct golden *golden, const char *failure);

/* ---- results.c ---- */

/* Judges the display and writes the results, as far as `outcome` so far allows; then lets go of
 * everything. Returns the command's exit status. */
int session_end(struct session *session, int outcome);

#endif
