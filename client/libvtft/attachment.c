/* The display that a handle's traffic goes to. */
#include <stdio.h>

#include "convert.h"
#include "writes.h"

enum { BUS_WIDTH_MAX = 24 /* the bits of a strobe's cycle, below RS */ };

static unsigned inputs_of(const Vtft__Board *board)
{
    unsigned inputs = INPUT_ANY | (board->has_registers ? INPUT_WORDS : INPUT_VIDEO);
    if (board->has_spi)
        inputs |= INPUT_SPI | INPUT_SELECT;
    if (board->bus_width)
        inputs |= INPUT_PARALLEL | INPUT_SELECT;
    if (board->has_gate_serial)
        inputs |= INPUT_GATE;
    if (board->has_commands)
        inputs |= INPUT_COMMANDS;
    return inputs;
}

/* The daemon has already switched displays, so a failure here cannot be undone. */
static int adopt(vtft *d, const Vtft__Attached *attached)
{
    if (!attached->board || attached->board->bus_width > BUS_WIDTH_MAX)
        return vtft_fail_for_good(d, VTFT_ERROR_PROTOCOL, "%s described no usable board",
                                  d->link.address);
    const vtft_board *board = vtft_convert_board(&d->scratch, attached->board);
    if (vtft_keep_scratch(d, &d->attachment_memory) != VTFT_OK)
        return vtft_fail_for_good(d, VTFT_ERROR_NO_MEMORY, "out of memory");

    d->attachment = (vtft_attachment){
        .address = d->link.address,
        .display = attached->display,
        .board = board,
        .time_ns = attached->time_ns,
        .halt_ns = attached->halt_ns,
    };
    d->inputs = inputs_of(attached->board);
    d->spi_phase = SPI_UNKNOWN;
    d->spool->is_refereed = attached->is_refereed && *d->spool_name;
    d->flush_at_waited_ns = attached->will_halt ? 0 : UINT64_MAX;
    if (board->wall_clock) /* where a sleep is a wait */
        d->spool->waited_ns = INT64_MAX;
    d->waited_until_ns = attached->time_ns;
    memset(d->answered_commands, false, sizeof d->answered_commands);
    for (size_t i = 0; i < board->command_count; i++)
        d->answered_commands[(uint8_t)board->commands[i]->code] = board->commands[i]->reads;
    return VTFT_OK;
}

/* An earlier write's failure must come out now, or it would hide the switch of displays. */
static int finish_earlier_writes(vtft *d)
{
    int status = vtft_check_connected(d);
    if (status == VTFT_OK && (d->attachment.board || d->deferred.status != VTFT_OK))
        return vtft_sync(d);
    return status;
}

int vtft_attach(vtft *d, const char *display, const char *board)
{
    Vtft__Attach attach = VTFT__ATTACH__INIT;
    attach.display = (char *)display;
    attach.board = (char *)board;

    Vtft__Response *response;
    int status = finish_earlier_writes(d);
    if (status != VTFT_OK)
        return status;
    attach.spool = d->spool_name;
    status = vtft_call(d, &REQUEST(ATTACH, .attach = &attach), ANSWER(ATTACHED), &response);
    if (status != VTFT_OK)
        return status;

    struct spool *spool = d->spool;
    spool->has_written = false;
    snprintf(spool->display, sizeof spool->display, "%s", response->attached->display);
    snprintf(spool->address, sizeof spool->address, "%s", d->link.address);
    return adopt(d, response->attached);
}

int vtft_get_attachment(vtft *d, const vtft_attachment **attachment)
{
    int status = REQUIRE(d, attachment);
    if (status != VTFT_OK)
        return status;
    status = vtft_check_read(d, INPUT_ANY);
    *attachment = status == VTFT_OK ? &d->attachment : NULL;
    return status;
}

int vtft_load(vtft *d, const uint8_t *state, size_t size)
{
    struct bulk bulk = {.field = VTFT__REQUEST__BODY_LOAD, .payload = state, .size = size};
    Vtft__Response *response;
    int status = size > 0 ? REQUIRE(d, state) : VTFT_OK;
    if (status == VTFT_OK)
        status = finish_earlier_writes(d);
    if (status == VTFT_OK)
        status = vtft_call_bulk(d, &bulk, ANSWER(ATTACHED), &response);
    return status != VTFT_OK ? status : adopt(d, response->attached);
}
