/* Why something was refused: the protocol's code and a sentence. */
#ifndef VTFT_DAEMON_FAILURE_H
#define VTFT_DAEMON_FAILURE_H

#include <stdbool.h>

#include "vtft.pb-c.h"

enum { EXIT_USAGE = 2 };

enum error_code {
    ERROR_MALFORMED = VTFT__ERROR__CODE__MALFORMED,
    ERROR_UNSUPPORTED = VTFT__ERROR__CODE__UNSUPPORTED,
    ERROR_INVALID = VTFT__ERROR__CODE__INVALID,
    ERROR_NOT_FOUND = VTFT__ERROR__CODE__NOT_FOUND,
    ERROR_CONFLICT = VTFT__ERROR__CODE__CONFLICT,
    ERROR_DENIED = VTFT__ERROR__CODE__DENIED,
    ERROR_LIMIT = VTFT__ERROR__CODE__LIMIT,
    ERROR_NO_MEMORY = VTFT__ERROR__CODE__NO_MEMORY,
    ERROR_ENDED = VTFT__ERROR__CODE__ENDED,
};

struct failure {
    enum error_code code;
    char text[1024];
};

void failure_set(struct failure *why, enum error_code code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* These give false, so that a function can end with `return FAIL(why, ...)`. */
#define FAIL(...) (failure_set(__VA_ARGS__), false)

static inline bool fail_for_memory(struct failure *why)
{
    return FAIL(why, ERROR_NO_MEMORY, "the daemon is out of memory");
}

#endif
