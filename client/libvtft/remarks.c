#include "remarks.h"

#include <stdio.h>

#include "vtft_raw.h"

static bool can_be_told(const vtft *d)
{
    return d->broken.status == VTFT_OK && d->attachment.board && d->revision > 0;
}

static int put_remark(vtft *d, Vtft__Remark__Kind kind, const char *message)
{
    if (!can_be_told(d)) {
        vtft_spool_remark(d, kind, message);
        return VTFT_OK;
    }
    /* The daemon mends a character that this cuts. */
    char text[REMARK_SIZE];
    size_t room = vtft_outbox_piece_bytes(d->outbox);
    snprintf(text, room < sizeof text ? room : sizeof text, "%s", message);

    Vtft__Remark remark = VTFT__REMARK__INIT;
    remark.kind = kind;
    remark.message = text;
    return vtft_outbox_put(d, &REQUEST(REMARK, .remark = &remark));
}

int vtft_remark(vtft *d, Vtft__Remark__Kind kind, const char *message)
{
    int status = d ? put_remark(d, kind, message) : VTFT_ERROR_NO_MEMORY;
    if (status == VTFT_OK)
        status = vtft_check_connected(d);
    if (status != VTFT_OK || can_be_told(d))
        return status;
    if (!d->attachment.board)
        return vtft_fail(d, VTFT_ERROR_INVALID, NOT_ATTACHED);
    return vtft_fail(d, VTFT_ERROR_PROTOCOL,
                     "vtftd at %s is too old to take a client's findings; upgrade it",
                     d->link.address);
}

int vtft_wiring(vtft *d, const char *message)
{
    int status = REQUIRE(d, message);
    return status != VTFT_OK ? status : vtft_remark(d, VTFT__REMARK__KIND__WIRING, message);
}

void vtft_speak_for_linux(vtft *d, bool has_missed_wait)
{
    d->spool->is_linux_bridge = true;
    d->spool->has_missed_wait = has_missed_wait;
}

void vtft_remark_on_failure(vtft *d)
{
    if (d->last.status != VTFT_ERROR_ENDED)
        put_remark(d, VTFT__REMARK__KIND__WRITE_REFUSED, d->last.text);
}

int vtft_refuse_write(vtft *d)
{
    if (d->deferred.status == VTFT_OK)
        d->deferred = d->last;
    vtft_remark_on_failure(d);
    return d->last.status;
}

int vtft_fail_write(vtft *d, int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vtft_failure_vset(&d->last, status, format, arguments);
    va_end(arguments);
    vtft_refuse_write(d);
    return status;
}
