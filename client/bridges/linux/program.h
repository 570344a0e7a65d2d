/* Getting the library into a program. */
#ifndef VTFT_LINUX_PROGRAM_H
#define VTFT_LINUX_PROGRAM_H

#include "devices/tree.h"

/* Sets our environment up for the programs that we start. On failure it has said why. */
bool program_prepare_environment(struct tree *tree);

/* Why a program would not load the library, worded to follow its name; or NULL. `name` is as for
 * execvp() in the thread `caller`. */
const char *program_obstacle(const char *name, pid_t caller);

#endif
