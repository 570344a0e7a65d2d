/* One line a message on standard error, with its level where the journal reads it. */
#ifndef VTFT_DAEMON_LOG_H
#define VTFT_DAEMON_LOG_H

#include <syslog.h>

/* Levels are syslog's: LOG_ERR, LOG_WARNING, LOG_INFO and LOG_DEBUG. */
void log_set_level(int level);
void log_at(int level, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
