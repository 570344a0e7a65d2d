/* A referee, which is `vtft exec`, must see all that its entrants wrote, in order, and may halt the
 * display. vtft.proto describes it from the other side. */
#ifndef VTFT_DAEMON_REFEREE_H
#define VTFT_DAEMON_REFEREE_H

#include "client.h"

/* For a client that has just attached. */
void referee_note_arrival(struct client *client, const char *spool);
/* For one whose connection is ending, while it is still attached. */
void referee_note_departure(struct client *client);
/* For a request that has been carried out. */
void referee_note_request(struct client *client, const struct request *request, bool is_traffic);

/* Whether a request that needs the display must wait. */
bool referee_holds_back(const struct client *client, bool changes_display);
/* A halted display takes no traffic, not even the referee's. */
bool referee_has_halted(const struct client *client);
/* For traffic in hand at that time. An entrant will hear why when it is sent away. */
void referee_drop_request(struct client *client);

/* After each turn of a client's: calls a halt that has come, and lets entrants go on. */
void referee_follow_turn(struct client *client);

#endif
