/* Chips that take commands. A few parameters travel as cycles among the other traffic; a longer
 * run gets a request of its own. */
#include "writes.h"

enum { BYTES_AS_CYCLES_MAX = 16 };

static int put_bytes(vtft *d, const uint8_t *bytes, size_t count)
{
    if (count > BYTES_AS_CYCLES_MAX)
        return vtft_put_burst(d, VTFT__REQUEST__BODY_DATA_BYTES, bytes, count);
    int status = VTFT_OK;
    for (; count >= 2 && status == VTFT_OK; count -= 2, bytes += 2)
        status = put_cycle(d, CYCLE(DATA, (uint32_t)bytes[0] << 8 | bytes[1]));
    return count > 0 && status == VTFT_OK ? put_cycle(d, CYCLE(BYTE, bytes[0])) : status;
}

static int check_bytes(vtft *d, const char *function, const void *bytes, size_t count)
{
    int status = vtft_check_write(d, INPUT_COMMANDS);
    if (status == VTFT_OK && count > 0 && (!bytes || count > PTRDIFF_MAX))
        return vtft_fail_write(d, VTFT_ERROR_INVALID, "%s: 'bytes' is no array of %zu bytes",
                               function, count);
    return status;
}

int vtft_command(vtft *d, uint8_t code, const void *bytes, size_t count)
{
    int status = check_bytes(d, __func__, bytes, count);
    if (status != VTFT_OK)
        return status;
    if (d->answered_commands[code])
        d->spi_phase = SPI_MAY_READ;
    status = put_cycle(d, CYCLE(INDEX, code));
    return vtft_end_write(d, status != VTFT_OK ? status : put_bytes(d, bytes, count));
}

int vtft_bytes(vtft *d, const void *bytes, size_t count)
{
    int status = check_bytes(d, __func__, bytes, count);
    return status != VTFT_OK ? status : vtft_end_write(d, put_bytes(d, bytes, count));
}

int vtft_query(vtft *d, uint8_t code, void *bytes, size_t count)
{
    int status = vtft_check_read(d, INPUT_COMMANDS);
    if (status == VTFT_OK && count > 0)
        status = REQUIRE(d, bytes);
    if (status != VTFT_OK)
        return status;

    Vtft__Query query = VTFT__QUERY__INIT;
    query.code = code;
    query.count = count;
    Vtft__Response *response;
    d->spi_phase = SPI_MAY_READ;
    status = vtft_call(d, &REQUEST(QUERY, .query = &query), ANSWER(READS), &response);
    return status != VTFT_OK ? status : vtft_take_miso(d, response, bytes, count);
}

int vtft_dc(vtft *d, bool level)
{
    if (!d)
        return VTFT_ERROR_NO_MEMORY;
    /* Drivers set the line before every byte, and each cycle would end a run of them. */
    if (d->outbox->dc_is_buffered && d->outbox->dc == level)
        return VTFT_OK;
    int status = write_cycle(d, INPUT_COMMANDS, CYCLE(DC, level));
    if (status != VTFT_OK)
        return status;

    if (d->outbox->dc && !level && !d->attachment.board->three_wire)
        d->spi_phase = SPI_AT_START;
    else if (level && d->spi_phase == SPI_AT_START)
        d->spi_phase = SPI_WRITING;
    d->outbox->dc = level;
    d->outbox->dc_is_buffered = d->outbox->run != RUN_NONE;
    return VTFT_OK;
}
