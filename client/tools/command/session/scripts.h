/* Gets scripts, and a display that suits them, ready for a session. Both return an exit status. */
#ifndef VTFT_CLI_SESSION_SCRIPTS_H
#define VTFT_CLI_SESSION_SCRIPTS_H

#include "session.h"

/* `paths` ends in NULL. */
int scripts_load(struct session *session, struct script *script, char **paths);

/* Attaches to the board that --board or the script names, and checks the script against it. */
int scripts_attach(struct session *session, const struct script *script);

#endif
