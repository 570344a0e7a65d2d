/* Text that came from a client. */
#ifndef VTFT_DAEMON_PLAIN_TEXT_H
#define VTFT_DAEMON_PLAIN_TEXT_H

/* Puts '?' for control characters, which could forge a line in a log, and for whatever is not
 * UTF-8, for which most protobuf libraries refuse a whole message. */
void text_make_plain(char *text);

#endif
