#include "exchange.h"

/* Sends the request with the latest id, and waits for its answer. */
static int collect(vtft *d, Vtft__Response__BodyCase answer, Vtft__Response **response)
{
    int status = vtft_outbox_flush(d);
    if (status == VTFT_OK)
        status = vtft_inbox_await_response(d, d->last_id, response);
    d->settled_bytes = d->outbox->sent_bytes;
    if (status != VTFT_OK || (*response)->body_case == answer)
        return status;

    if ((*response)->body_case != ANSWER(ERROR))
        return vtft_fail_for_good(d, VTFT_ERROR_PROTOCOL, "%s sent the wrong kind of answer",
                                  d->link.address);
    const Vtft__Error *error = (*response)->error;
    return vtft_fail(d, vtft_inbox_status_of(error), "%s", error->message);
}

/* An earlier write's failure comes first, as it may well have caused this call's. */
static int report(vtft *d, int status)
{
    if (d->deferred.status == VTFT_OK || d->broken.status != VTFT_OK)
        return status;
    d->last = d->deferred;
    d->deferred.status = VTFT_OK;
    return d->last.status;
}

static int exchange(vtft *d, Vtft__Request *request, Vtft__Response__BodyCase answer,
                    Vtft__Response **response)
{
    request->id = ++d->last_id;
    int status = vtft_outbox_put(d, request);
    return status != VTFT_OK ? status : collect(d, answer, response);
}

int vtft_call(vtft *d, Vtft__Request *request, Vtft__Response__BodyCase answer,
              Vtft__Response **response)
{
    int status = vtft_check_connected(d);
    return status != VTFT_OK ? status : report(d, exchange(d, request, answer, response));
}

int vtft_call_bulk(vtft *d, struct bulk *bulk, Vtft__Response__BodyCase answer,
                   Vtft__Response **response)
{
    int status = vtft_check_connected(d);
    if (status != VTFT_OK)
        return status;
    bulk->id = ++d->last_id;
    status = vtft_outbox_put_bulk(d, bulk);
    return report(d, status != VTFT_OK ? status : collect(d, answer, response));
}

int vtft_call_for_done(vtft *d, Vtft__Request *request)
{
    Vtft__Response *response;
    return vtft_call(d, request, ANSWER(DONE), &response);
}

int vtft_flush(vtft *d)
{
    int status = vtft_check_connected(d);
    return status != VTFT_OK ? status : vtft_outbox_flush(d);
}

int vtft_sync(vtft *d)
{
    return vtft_call_for_done(d, &REQUEST(SYNC, .sync = EMPTY));
}

int vtft_settle(vtft *d)
{
    Vtft__Response *response;
    return exchange(d, &REQUEST(SYNC, .sync = EMPTY), ANSWER(DONE), &response);
}

int vtft_keep_scratch(vtft *d, struct arena *owner)
{
    if (d->scratch.has_failed)
        return vtft_fail(d, VTFT_ERROR_NO_MEMORY, "out of memory");
    struct arena kept = d->scratch;
    d->scratch = *owner;
    *owner = kept;
    return VTFT_OK;
}
