/* Another program, run so that none of its descendants is left behind.
 *
 * It stays in our process group, so it can use the terminal, and whoever kills our group kills it.
 * Its parent is a keeper, which we fork: that adopts its orphans, even those that start a session
 * of their own, and kills them all if we are killed. */
#ifndef VTFT_SUPPORT_CHILD_H
#define VTFT_SUPPORT_CHILD_H

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

#include "array.h"

struct child {
    pid_t pid, keeper;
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

/* For a child that has not ended. All but SIGUSR1 and SIGUSR2 reach its descendants too. */
void child_signal(const struct child *child, int number);

/* Ends whatever is still running: by SIGTERM, then after two seconds by SIGKILL. Returns whether
 * anything was. */
bool child_finish(struct child *child);

#endif
