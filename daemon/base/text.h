/* Text that came from a client. */
#ifndef VTFT_DAEMON_TEXT_H
#define VTFT_DAEMON_TEXT_H

#include <stdbool.h>

enum { DISPLAY_NAME_MAX = 64 };

/* Such a name is also safe as a file's. */
bool text_is_display_name(const char *text);

/* Puts '?' for control characters, which could forge a line in a log, and for whatever is not
 * UTF-8, for which most protobuf libraries refuse a whole message. */
void text_make_plain(char *text);

#endif
