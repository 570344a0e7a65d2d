/* A recorder gets a display's whole state as the request that would load it. */
#ifndef VTFT_DAEMON_RECORDERS_H
#define VTFT_DAEMON_RECORDERS_H

#include "subscription.h"

void recorder_send_state(struct subscription *subscription);
/* To each that the audience has. */
void recorders_send_state(struct audience *audience);

#endif
