/* Takes each request to its handler. */
#ifndef VTFT_DAEMON_ROUTES_H
#define VTFT_DAEMON_ROUTES_H

#include "client.h"

/* Whether another client's long request has the display that this one needs, or its referee
 * holds it back. */
bool request_must_wait(const struct client *client, const struct request *request);

void request_handle(struct client *client, const struct request *request);

#endif
