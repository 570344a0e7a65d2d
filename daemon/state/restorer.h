/* Makes displays of the state folder's files. A damaged file is set aside. One that may be sound
 * but cannot be read now is left alone, keeps its name, and is tried again. */
#ifndef VTFT_DAEMON_RESTORER_H
#define VTFT_DAEMON_RESTORER_H

#include "registry.h"

/* The owner sets up the first three, and leaves the rest zero. */
struct restorer {
    struct registry *registry;
    int folder;
    const char *path;
    STAILQ_HEAD(, unread_file) unread;
};

/* Returns 0 or an errno value. Either way, restorer_finish() follows. */
int restorer_load_all(struct restorer *restorer);
void restorer_retry(struct restorer *restorer);
void restorer_finish(struct restorer *restorer);

/* A new display of an unread file's name would overwrite that. */
bool restorer_check_name_is_free(const struct restorer *restorer, const char *name,
                                 struct failure *why);

#endif
