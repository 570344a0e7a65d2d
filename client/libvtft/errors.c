/* How a handle records its failures. */
#include <stdio.h>

#include "handle.h"

int vtft_fail(vtft *d, int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vtft_failure_vset(&d->last, status, format, arguments);
    va_end(arguments);
    return status;
}

void vtft_spool_remark(vtft *d, Vtft__Remark__Kind kind, const char *message)
{
    char *first = d->spool->remarks[kind];
    if (!*first)
        snprintf(first, REMARK_SIZE, "%.*s", REMARK_SIZE - 1, message);
}

int vtft_fail_for_good(vtft *d, int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vtft_failure_vset(&d->broken, status, format, arguments);
    va_end(arguments);
    d->last = d->broken;
    d->outbox->dc_is_buffered = false;
    outbox_close_run(d->outbox); /* so that no write takes the unchecked path */
    if (d->spool->has_written && status != VTFT_ERROR_ENDED)
        vtft_spool_remark(d, VTFT__REMARK__KIND__WRITE_REFUSED, d->broken.text);
    return status;
}

int vtft_check_usable(vtft *d)
{
    if (!d)
        return VTFT_ERROR_NO_MEMORY;
    if (d->broken.status != VTFT_OK)
        d->last = d->broken;
    return d->broken.status;
}

int vtft_check_connected(vtft *d)
{
    int status = vtft_check_usable(d);
    if (status == VTFT_OK && d->link.fd < 0)
        return vtft_fail(d, VTFT_ERROR_INVALID, "not connected: call vtft_connect() first");
    return status;
}

int vtft_check_view(vtft *d, vtft_view view)
{
    int status = vtft_check_connected(d);
    if (status == VTFT_OK && (unsigned)view > VTFT_VIEW_RAM)
        return vtft_fail(d, VTFT_ERROR_INVALID, "there is no view %d", (int)view);
    return status;
}

const char *vtft_error(const vtft *d)
{
    if (!d)
        return "out of memory";
    return d->last.status == VTFT_OK ? "no error" : d->last.text;
}
