/* exec's side of refereeing (see vtft.proto): it sees to it that all that the command wrote reaches
 * the display, in order, up to the halt if there is one.
 *
 * The calls that return an int return the library's status, but for referee_begin(). */
#ifndef VTFT_CLI_EXEC_REFEREE_H
#define VTFT_CLI_EXEC_REFEREE_H

#include "session/session.h"
#include "spools.h"

/* Set the first two, and leave the rest zero. */
struct referee {
    struct session *session;
    Vtft__Referee terms;

    struct spools spools;
    Vtft__Score score; /* without a referee in the daemon, as much as its status tells */
    uint64_t began_ns; /* in the display's time */
    bool has_halted, shows_goal, cut_a_drawing;
    char excused[REMARK_SIZE];
};

/* Just before the command starts. Returns an exit status. */
int referee_begin(struct referee *referee);
void referee_finish(struct referee *referee);

/* Passes some events on, and deals with the calls among them. */
int referee_attend(struct referee *referee, bool *is_busy);
int referee_read_score(struct referee *referee);

/* After a halt, once the command has been told to end: fails its calls from now on. */
int referee_send_away(struct referee *referee);

/* Once the command has gone: waits until all its traffic has been played, or until the deadline. */
int referee_await_traffic(struct referee *referee, uint64_t deadline_ns);

/* A glass goes on refreshing when its firmware has nothing more to say. */
int referee_let_frame_pass(struct referee *referee);
/* Whether that would show the goal, with the writes that a resting command still holds. */
bool referee_foresees_goal(struct referee *referee);

#endif
