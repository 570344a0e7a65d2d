/* Calls that ask the daemon for something. After a failure, their results are NULL and 0. */
#include "convert.h"
#include "exchange.h"

/* ---- About the attached display ---- */

static int hand_out_bytes(vtft *d, const ProtobufCBinaryData *from, const uint8_t **bytes,
                          size_t *size)
{
    *bytes = from->data;
    *size = from->len;
    return vtft_keep_scratch(d, &d->result_memory);
}

int vtft_screenshot(vtft *d, vtft_view view, const uint8_t **png, size_t *size)
{
    int status = REQUIRE_BOTH(d, png, size);
    if (status != VTFT_OK)
        return status;
    *png = NULL;
    *size = 0;
    status = vtft_check_view(d, view);
    if (status != VTFT_OK)
        return status;

    Vtft__Screenshot screenshot = VTFT__SCREENSHOT__INIT;
    screenshot.view = (Vtft__View)view;
    Vtft__Response *response;
    status =
        vtft_call(d, &REQUEST(SCREENSHOT, .screenshot = &screenshot), ANSWER(FRAME), &response);
    return status != VTFT_OK ? status : hand_out_bytes(d, &response->frame->png, png, size);
}

int vtft_save(vtft *d, const uint8_t **state, size_t *size)
{
    int status = REQUIRE_BOTH(d, state, size);
    if (status != VTFT_OK)
        return status;
    *state = NULL;
    *size = 0;

    Vtft__Response *response;
    status = vtft_call(d, &REQUEST(SAVE, .save = EMPTY), ANSWER(STATE), &response);
    return status != VTFT_OK ? status : hand_out_bytes(d, &response->state, state, size);
}

int vtft_get_status(vtft *d, const vtft_status **status)
{
    int result = REQUIRE(d, status);
    if (result != VTFT_OK)
        return result;
    *status = NULL;

    Vtft__Response *response;
    result = vtft_call(d, &REQUEST(STATUS, .status = EMPTY), ANSWER(STATUS), &response);
    if (result != VTFT_OK)
        return result;
    const vtft_status *converted = vtft_convert_status(&d->scratch, response->status);
    result = vtft_keep_scratch(d, &d->result_memory);
    if (result == VTFT_OK)
        *status = converted;
    return result;
}

int vtft_end_film(vtft *d, const vtft_film **film)
{
    int status = REQUIRE(d, film);
    if (status != VTFT_OK)
        return status;
    *film = NULL;

    Vtft__Response *response;
    status = vtft_call(d, &REQUEST(FILM, .film = EMPTY), ANSWER(FILM), &response);
    if (status != VTFT_OK)
        return status;
    const vtft_film *converted = vtft_convert_film(&d->scratch, response->film);
    status = vtft_keep_scratch(d, &d->result_memory);
    if (status == VTFT_OK)
        *film = converted;
    return status;
}

int vtft_clear_findings(vtft *d)
{
    return vtft_call_for_done(d, &REQUEST(CLEAR_FINDINGS, .clear_findings = EMPTY));
}

/* ---- About the daemon ---- */

static int ask_daemon(vtft *d, Vtft__Request *request, Vtft__Response__BodyCase answer,
                      Vtft__Response **response)
{
    if (d)
        d->spool->has_asked = true;
    return vtft_call(d, request, answer, response ? response : &(Vtft__Response *){NULL});
}

int vtft_create(vtft *d, const char *name, const char *board, uint32_t idle_seconds)
{
    Vtft__Create create = VTFT__CREATE__INIT;
    create.display = (char *)name;
    create.board = (char *)board;
    create.idle_seconds = idle_seconds;
    int status = REQUIRE(d, name);
    return status != VTFT_OK
               ? status
               : ask_daemon(d, &REQUEST(CREATE, .create = &create), ANSWER(DONE), NULL);
}

int vtft_destroy(vtft *d, const char *name)
{
    int status = REQUIRE(d, name);
    return status != VTFT_OK
               ? status
               : ask_daemon(d, &REQUEST(DESTROY, .destroy = (char *)name), ANSWER(DONE), NULL);
}

struct list {
    const void *items;
    size_t count;
};

static struct list convert_list(struct arena *arena, const Vtft__Response *response)
{
    switch (response->body_case) {
    case ANSWER(LIST):
        return (struct list){vtft_convert_displays(arena, response->list),
                             response->list->n_displays};
    case ANSWER(BOARDS):
        return (struct list){vtft_convert_boards(arena, response->boards),
                             response->boards->n_boards};
    default:
        return (struct list){vtft_convert_counters(arena, response->stats),
                             response->stats->n_counters};
    }
}

static const void *fetch_list(vtft *d, Vtft__Request *request, Vtft__Response__BodyCase answer,
                              size_t *count, int *status)
{
    *count = 0;
    Vtft__Response *response;
    *status = ask_daemon(d, request, answer, &response);
    if (*status != VTFT_OK)
        return NULL;
    struct list list = convert_list(&d->scratch, response);
    *status = vtft_keep_scratch(d, &d->result_memory);
    if (*status != VTFT_OK)
        return NULL;
    *count = list.count;
    return list.items;
}

int vtft_list(vtft *d, const vtft_display *const **displays, size_t *count)
{
    int status = REQUIRE_BOTH(d, displays, count);
    if (status == VTFT_OK)
        *displays = fetch_list(d, &REQUEST(LIST, .list = EMPTY), ANSWER(LIST), count, &status);
    return status;
}

int vtft_boards(vtft *d, const vtft_board *const **boards, size_t *count)
{
    int status = REQUIRE_BOTH(d, boards, count);
    if (status == VTFT_OK)
        *boards = fetch_list(d, &REQUEST(BOARDS, .boards = EMPTY), ANSWER(BOARDS), count, &status);
    return status;
}

int vtft_stats(vtft *d, const vtft_counter *const **counters, size_t *count)
{
    int status = REQUIRE_BOTH(d, counters, count);
    if (status == VTFT_OK)
        *counters = fetch_list(d, &REQUEST(STATS, .stats = EMPTY), ANSWER(STATS), count, &status);
    return status;
}
