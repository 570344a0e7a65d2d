/* Writes a display's traffic as one self-contained script, which replays to the same state. */
#ifndef VTFT_CLI_RECORD_RECORDER_H
#define VTFT_CLI_RECORD_RECORDER_H

#include <vtft.h>

struct recorder;

/* Call it attached, and then subscribe to traffic. Returns an exit status. The file grows as the
 * traffic comes, so that whatever ends the program leaves most of it. */
int recorder_open(struct recorder **recorder, const char *path, vtft *d);

/* Takes a VTFT_EVENT_TRAFFIC, and only queues it: a burst of traffic comes far faster than it can
 * be written as text, and the daemon drops a reader that falls behind. */
void recorder_add(struct recorder *recorder, const vtft_event *event);
/* For when no event is waiting: writes a little of the queue. False if there was nothing to do. */
bool recorder_work(struct recorder *recorder);

/* A reply waits behind all the traffic that the daemon has queued, which can be more than the
 * library will hold. So before a call that waits, send a mark, and take events until it is back.
 * The mark is traffic that changes nothing. Sending returns the library's status. */
int recorder_send_mark(vtft *d);
bool recorder_is_mark(const vtft_event *event);

/* Takes NULL too. Only a recording that has all the traffic gets the mark by which it can be
 * replayed. False, having said why, if some of what was added could not be written. */
bool recorder_close(struct recorder *recorder, bool has_all_traffic);

#endif
