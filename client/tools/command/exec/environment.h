/* How the command finds its display. */
#ifndef VTFT_CLI_EXEC_ENVIRONMENT_H
#define VTFT_CLI_EXEC_ENVIRONMENT_H

#include "session/session.h"

/* Before connecting. Returns an exit status. */
int export_token(struct connection *connection);

/* Just before the command starts. */
void export_settings(struct session *session);
/* Just after: takes back those that would act on us. */
void unexport_settings(void);

#endif
