/* Subscriptions. */
#include <stdlib.h>

#include "convert.h"
#include "deadline.h"
#include "exchange.h"

enum {
    KNOWN_EVENTS = VTFT_EVENT_FRAME | VTFT_EVENT_RAILS | VTFT_EVENT_FINDING | VTFT_EVENT_TRAFFIC |
                   VTFT_EVENT_GONE | VTFT_EVENT_FILM
};

int vtft_subscribe(vtft *d, unsigned events, vtft_view view, unsigned max_fps)
{
    int status = vtft_check_view(d, view);
    if (status != VTFT_OK)
        return status;
    if (events & ~KNOWN_EVENTS)
        return vtft_fail(d, VTFT_ERROR_INVALID, "0x%X is not a sum of VTFT_EVENT_ values", events);

    Vtft__Subscribe subscribe = VTFT__SUBSCRIBE__INIT;
    subscribe.frames = (events & VTFT_EVENT_FRAME) != 0;
    subscribe.rails = (events & VTFT_EVENT_RAILS) != 0;
    subscribe.findings = (events & VTFT_EVENT_FINDING) != 0;
    subscribe.traffic = (events & VTFT_EVENT_TRAFFIC) != 0;
    subscribe.film = (events & VTFT_EVENT_FILM) != 0;
    subscribe.view = (Vtft__View)view;
    subscribe.max_fps = max_fps;
    status = vtft_call_for_done(d, &REQUEST(SUBSCRIBE, .subscribe = &subscribe));
    /* A failure may be an earlier write's, and then the subscription stands. */
    d->subscribed = events != 0 || status != VTFT_OK;
    return status;
}

/* A failure to hand an event out is final, as the caller could not tell what it had lost. */
static int hand_out(vtft *d, const Vtft__Event *from, uint64_t dropped, const vtft_event **event)
{
    const vtft_event *converted = vtft_convert_event(&d->scratch, from, dropped);
    if (vtft_keep_scratch(d, &d->result_memory) != VTFT_OK)
        return vtft_fail_for_good(d, VTFT_ERROR_NO_MEMORY, "out of memory");
    *event = converted;
    return VTFT_OK;
}

static int hand_out_kept(vtft *d, struct kept_event *kept, const vtft_event **event)
{
    Vtft__Response *response;
    int status = vtft_inbox_unpack(d, kept->bytes, kept->size, &response);
    if (status == VTFT_OK)
        status = hand_out(d, response->event, kept->dropped, event);
    free(kept);
    if (status != VTFT_OK)
        vtft_backlog_finish(&d->backlog); /* nothing may follow a gap */
    return status;
}

int vtft_next_event(vtft *d, int timeout_ms, const vtft_event **event)
{
    int status = REQUIRE(d, event);
    if (status != VTFT_OK)
        return status;
    *event = NULL;

    /* Events that came before a failure are still good, so they go first. */
    status = vtft_flush(d);
    struct kept_event *kept = d ? vtft_backlog_pop(&d->backlog) : NULL;
    if (kept)
        return hand_out_kept(d, kept, event);

    Vtft__Response *response = NULL;
    if (status == VTFT_OK)
        status = vtft_inbox_await_event(d, vtft_deadline_after(timeout_ms), &response);
    return status == VTFT_OK && response ? hand_out(d, response->event, 0, event) : status;
}

int vtft_descriptor(vtft *d, int *fd)
{
    int status = REQUIRE(d, fd);
    if (status != VTFT_OK)
        return status;
    status = vtft_check_connected(d);
    *fd = status == VTFT_OK ? d->link.fd : -1;
    return status;
}
