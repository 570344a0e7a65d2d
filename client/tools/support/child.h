/* Another program, run so that none of its descendants is left behind.
 *
 * It stays in our process group, so it can use the terminal, and whoever kills our group kills it.
 * Its orphans become our children, even those that start a session of their own. */
#ifndef VTFT_SUPPORT_CHILD_H
#define VTFT_SUPPORT_CHILD_H

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

#include "array.h"

struct child {
    pid_t pid;
    bool has_ended;
    int ending;  /* as waitpid() gives it */
    int signals; /* a descriptor that is readable when child_attend() has work */
    sigset_t old_mask;
    struct array bystanders; /* of pid_t: the children that we had before */
};

/* On failure it has said why. Call child_finish() either way. */
bool child_start(struct child *child, char **command, bool stdout_to_stderr);

/* Passes on the signals that we have been sent, and notices the end. */
void child_attend(struct child *child);

/* Ends whatever is still running: by SIGTERM, then after two seconds by SIGKILL. */
void child_finish(struct child *child);

#endif
