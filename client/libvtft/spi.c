/* Chip select and SPI. A few bytes travel as cycles among the other traffic, where each takes
 * four; a longer run gets a request of its own. */
#include "writes.h"

enum { SPI_AS_CYCLES_MAX = 16 };

int vtft_select(vtft *d, bool selected)
{
    int status = write_cycle(d, INPUT_SELECT, CYCLE(SELECT, selected));
    if (status != VTFT_OK)
        return status;
    if (!selected)
        d->spi_phase = SPI_RELEASED;
    else if (d->spi_phase == SPI_RELEASED || d->spi_phase == SPI_UNKNOWN)
        d->spi_phase = SPI_AT_START;
    return VTFT_OK;
}

/* Follows the transaction through its next byte, and tells whether the chip may answer it. */
static bool may_answer(vtft *d, uint8_t tx)
{
    if (d->spi_phase == SPI_AT_START)
        d->spi_phase = tx & d->attachment.board->spi_read_mask ? SPI_MAY_READ : SPI_WRITING;
    return d->spi_phase == SPI_MAY_READ || d->spi_phase == SPI_UNKNOWN;
}

static int put_byte(vtft *d, uint8_t tx)
{
    struct outbox *outbox = &d->outbox;
    bool follows_a_byte = outbox->run == RUN_CYCLES && outbox->used == d->spi_streak_end;
    d->spi_streak = follows_a_byte ? d->spi_streak + 1 : 1;
    if (outbox->run != RUN_SPI && d->spi_streak <= SPI_AS_CYCLES_MAX) {
        int status = vtft_put_cycle(d, CYCLE(SPI, tx));
        d->spi_streak_end = outbox->used;
        return status;
    }

    int status =
        outbox_run_has_room(outbox, RUN_SPI, 1) ? VTFT_OK : vtft_outbox_open_run(d, RUN_SPI);
    if (status == VTFT_OK)
        outbox->bytes[outbox->used++] = tx;
    return status;
}

/* Kept apart so that the path of most bytes needs no stack frame. */
__attribute__((noinline)) static int transfer_byte(vtft *d, uint8_t tx, uint8_t *rx)
{
    if (rx)
        *rx = 0;
    int status = vtft_check_write(d, INPUT_SPI);
    if (status != VTFT_OK)
        return status;
    if (!may_answer(d, tx) || !rx)
        return vtft_end_write(d, put_byte(d, tx));

    const uint32_t *values;
    status = vtft_read_cycles(d, CYCLE(SPI_READ, tx), 1, &values);
    if (status == VTFT_OK)
        *rx = (uint8_t)values[0];
    return status;
}

int vtft_spi_byte(vtft *d, uint8_t tx, uint8_t *rx)
{
    if (!d)
        return VTFT_ERROR_NO_MEMORY;
    if (d->spi_phase != SPI_WRITING || !outbox_run_has_room(&d->outbox, RUN_SPI, 1))
        return transfer_byte(d, tx, rx);
    d->outbox.bytes[d->outbox.used++] = tx;
    if (rx)
        *rx = 0;
    return VTFT_OK;
}

/* ---- Whole transactions ---- */

static int put_bytes(vtft *d, const uint8_t *tx, size_t length)
{
    if (length > SPI_AS_CYCLES_MAX)
        return vtft_put_burst(d, VTFT__REQUEST__BODY_SPI_STREAM, tx, length);
    int status = VTFT_OK;
    for (size_t i = 0; i < length && status == VTFT_OK; i++)
        status = vtft_put_cycle(d, CYCLE(SPI, tx[i]));
    return status;
}

static int swap_piece(vtft *d, Vtft__Request__BodyCase field, const uint8_t *tx, uint8_t *rx,
                      size_t length)
{
    struct bulk bulk = {.field = field, .payload = tx, .size = length};
    Vtft__Response *response;
    int status = vtft_call_bulk(d, &bulk, ANSWER(READS), &response);
    if (status != VTFT_OK)
        return status;
    const ProtobufCBinaryData *miso = &response->reads->miso;
    if (miso->len != length)
        return vtft_fail_for_good(d, VTFT_ERROR_PROTOCOL, "%s answered %zu SPI bytes with %zu",
                                  d->link.address, length, miso->len);
    memcpy(rx, miso->data, length);
    return VTFT_OK;
}

static int swap_bytes(vtft *d, const uint8_t *tx, uint8_t *rx, size_t length)
{
    size_t piece = vtft_outbox_piece_bytes(&d->outbox);
    int status = VTFT_OK;
    for (size_t done = 0; done < length && status == VTFT_OK; done += piece)
        status = swap_piece(d, VTFT__REQUEST__BODY_SPI_STREAM, tx + done, rx + done,
                            length - done < piece ? length - done : piece);
    return status;
}

/* `rx` is NULL unless the chip may answer. */
static int transact(vtft *d, const uint8_t *tx, uint8_t *rx, size_t length)
{
    bool fits_one_request = length <= vtft_outbox_piece_bytes(&d->outbox);
    if (fits_one_request && rx)
        return swap_piece(d, VTFT__REQUEST__BODY_SPI, tx, rx, length);
    if (fits_one_request && length > SPI_AS_CYCLES_MAX)
        return vtft_put_burst(d, VTFT__REQUEST__BODY_SPI, tx, length);

    int status = vtft_put_cycle(d, CYCLE(SELECT, 1));
    if (status == VTFT_OK)
        status = rx ? swap_bytes(d, tx, rx, length) : put_bytes(d, tx, length);
    int released = d->broken.status ? d->broken.status : vtft_put_cycle(d, CYCLE(SELECT, 0));
    return released != VTFT_OK ? released : status;
}

int vtft_spi(vtft *d, const uint8_t *tx, uint8_t *rx, size_t length)
{
    int status = vtft_check_write(d, INPUT_SPI);
    if (status == VTFT_OK && length > 0)
        status = REQUIRE(d, tx);
    if (status != VTFT_OK)
        return status;

    if (d->spi_phase == SPI_RELEASED || d->spi_phase == SPI_UNKNOWN)
        d->spi_phase = SPI_AT_START;
    bool reads = length > 0 && rx && may_answer(d, tx[0]);
    d->spi_phase = SPI_RELEASED;

    status = vtft_end_write(d, transact(d, tx, reads ? rx : NULL, length));
    if (rx && !reads)
        memset(rx, 0, length); /* only now, as it may be the same buffer as `tx` */
    return status;
}
