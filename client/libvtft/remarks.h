/* Mistakes that only the client sees. The display is told of them, since firmware seldom looks at
 * what a write returns. */
#ifndef VTFT_LIBVTFT_REMARKS_H
#define VTFT_LIBVTFT_REMARKS_H

#include "handle.h"

/* Raises `write-refused` for the handle's last failure. */
void vtft_remark_on_failure(vtft *d);

/* That, and fails the next call that waits too. Both return the failure's status. */
int vtft_refuse_write(vtft *d);
int vtft_fail_write(vtft *d, int status, const char *format, ...) PRINTF_LIKE(3, 4);

#define REQUIRE_TO_WRITE(d, argument) vtft_remark_if_failed(d, REQUIRE(d, argument))

static inline int vtft_remark_if_failed(vtft *d, int status)
{
    if (status != VTFT_OK && d)
        vtft_remark_on_failure(d);
    return status;
}

#endif
