/* Writes a display's traffic as one self-contained script, which replays to the same state. */
#ifndef VTFT_CLI_RECORD_RECORDER_H
#define VTFT_CLI_RECORD_RECORDER_H

#include <vtft.h>

struct recorder;

/* Call it attached, and then subscribe to traffic. Returns an exit status. The file grows as the
 * traffic comes, so that whatever ends the program leaves most of it. */
int recorder_open(struct recorder **recorder, const char *path, vtft *d);

/* Takes a VTFT_EVENT_TRAFFIC. */
void recorder_add(struct recorder *recorder, const vtft_event *event);
/* For when the traffic pauses. */
void recorder_flush(struct recorder *recorder);

/* Takes NULL too. False, having said why, if the recording is incomplete. */
bool recorder_close(struct recorder *recorder);

#endif
