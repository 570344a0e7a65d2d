#include "writes.h"

static const char *lack_of(enum input input)
{
    switch (input) {
    case INPUT_WORDS:
        return "has no registers; it takes frames and scan lines";
    case INPUT_SPI:
        return "is not on SPI; add bus=spi to a board that has it";
    case INPUT_PARALLEL:
        return "is not on a parallel bus";
    case INPUT_SELECT:
        return "has no chip select";
    case INPUT_GATE:
        return "has no gate serial interface";
    case INPUT_COMMANDS:
        return "takes no commands and has no D/C line; those are for the ILI9341 and its kin";
    default:
        return "takes no video; write to its RAM";
    }
}

typedef int fail_function(vtft *d, int status, const char *format, ...);

static int check(vtft *d, enum input input, fail_function *fail)
{
    int status = vtft_check_connected(d);
    if (status != VTFT_OK || (d->inputs & input))
        return status;
    if (!d->attachment.board)
        return fail(d, VTFT_ERROR_INVALID, NOT_ATTACHED);
    return fail(d, VTFT_ERROR_INVALID, "the board %s %s", d->attachment.board->name,
                lack_of(input));
}

int vtft_check_write(vtft *d, enum input input)
{
    int status = check(d, input, vtft_fail_write);
    if (status != VTFT_OK && d && (d->broken.status != VTFT_OK || d->link.fd < 0))
        vtft_remark_on_failure(d);
    return status;
}

int vtft_check_read(vtft *d, enum input input)
{
    return check(d, input, vtft_fail);
}

int vtft_end_write(vtft *d, int status)
{
    if (status == VTFT_OK)
        d->spool->has_written = true;
    /* The firmware may sleep next. The display sees that sleep in full only if the write has been
     * applied, not merely sent, before it starts. */
    return status == VTFT_OK && d->attachment.board->wall_clock ? vtft_settle(d) : status;
}

int vtft_put_burst(vtft *d, Vtft__Request__BodyCase field, const void *bytes, size_t size)
{
    size_t piece = vtft_outbox_piece_bytes(d->outbox);
    int status = VTFT_OK;
    for (size_t done = 0; done < size && status == VTFT_OK; done += piece)
        status = vtft_outbox_put_bulk(d, &(struct bulk){
                                             .field = field,
                                             .payload = (const uint8_t *)bytes + done,
                                             .size = size - done < piece ? size - done : piece,
                                         });
    return status;
}

/* A single request may be too long for the daemon. */
static int end_request(vtft *d, int status)
{
    bool is_refused = status != VTFT_OK && d->broken.status == VTFT_OK;
    return is_refused ? vtft_refuse_write(d) : vtft_end_write(d, status);
}

int vtft_write_request(vtft *d, enum input input, Vtft__Request *request)
{
    int status = vtft_check_write(d, input);
    return status != VTFT_OK ? status : end_request(d, vtft_outbox_put(d, request));
}

int vtft_write_bulk(vtft *d, const struct bulk *bulk)
{
    return end_request(d, vtft_outbox_put_bulk(d, bulk));
}

int vtft_forward(vtft *d, Vtft__Request *request)
{
    int status = vtft_check_connected(d);
    if (status != VTFT_OK)
        return status;
    d->outbox->line = request->line;
    status = vtft_outbox_put(d, request);
    d->outbox->line = 0;
    return status;
}

int vtft_write_cycles(vtft *d, enum input input, const uint32_t *cycles, size_t count)
{
    int status = vtft_check_write(d, input);
    for (size_t i = 0; i < count && status == VTFT_OK; i++)
        status = put_cycle(d, cycles[i]);
    return vtft_end_write(d, status);
}

int vtft_take_miso(vtft *d, const Vtft__Response *response, uint8_t *rx, size_t length)
{
    const ProtobufCBinaryData *miso = &response->reads->miso;
    if (miso->len != length)
        return vtft_fail_for_good(d, VTFT_ERROR_PROTOCOL, "%s answered %zu SPI bytes with %zu",
                                  d->link.address, length, miso->len);
    if (length > 0)
        memcpy(rx, miso->data, length);
    return VTFT_OK;
}

int vtft_read_cycles(vtft *d, uint32_t cycle, size_t count, const uint32_t **values)
{
    uint32_t cycles[READ_CYCLES_MAX];
    for (size_t i = 0; i < count; i++)
        cycles[i] = cycle;
    Vtft__Bus bus = VTFT__BUS__INIT;
    bus.cycles = cycles;
    bus.n_cycles = count;

    Vtft__Response *response;
    int status = vtft_call(d, &REQUEST(BUS, .bus = &bus), ANSWER(READS), &response);
    if (status != VTFT_OK)
        return status;
    *values = response->reads->values;
    if (response->reads->n_values != count)
        return vtft_fail_for_good(d, VTFT_ERROR_PROTOCOL, "%s answered %zu reads with %zu values",
                                  d->link.address, count, response->reads->n_values);
    return VTFT_OK;
}
