/* Chip select and SPI. A few bytes travel as cycles among the other traffic, where each takes
 * four; a longer run gets a request of its own. */
#include "writes.h"

enum { SPI_AS_CYCLES_MAX = 16 };

static void follow_select(vtft *d, bool selected)
{
    if (d->inputs & INPUT_COMMANDS)
        return;
    if (!selected)
        d->spi_phase = SPI_RELEASED;
    else if (d->spi_phase == SPI_RELEASED || d->spi_phase == SPI_UNKNOWN)
        d->spi_phase = SPI_AT_START;
}

int vtft_select(vtft *d, bool selected)
{
    int status = write_cycle(d, INPUT_SELECT, CYCLE(SELECT, selected));
    if (status == VTFT_OK)
        follow_select(d, selected);
    return status;
}

/* Follows the transaction through its next bytes, and tells whether the chip may answer one. */
static bool may_answer(vtft *d, const uint8_t *tx, size_t length)
{
    for (size_t i = 0; i < length && d->spi_phase == SPI_AT_START; i++) {
        if (!(d->inputs & INPUT_COMMANDS))
            d->spi_phase = tx[i] & d->attachment.board->spi_read_mask ? SPI_MAY_READ : SPI_WRITING;
        else if (d->answered_commands[tx[i]])
            d->spi_phase = SPI_MAY_READ;
    }
    return length > 0 && (d->spi_phase == SPI_MAY_READ || d->spi_phase == SPI_UNKNOWN);
}

static int put_byte(vtft *d, uint8_t tx)
{
    struct outbox *outbox = d->outbox;
    bool follows_a_byte = outbox->run == RUN_CYCLES && outbox->used == d->spi_streak_end;
    d->spi_streak = follows_a_byte ? d->spi_streak + 1 : 1;
    if (outbox->run != RUN_SPI && d->spi_streak <= SPI_AS_CYCLES_MAX) {
        int status = put_cycle(d, CYCLE(SPI, tx));
        d->spi_streak_end = outbox->used;
        return status;
    }

    int status =
        outbox_run_has_room(outbox, RUN_SPI, 1) ? VTFT_OK : vtft_outbox_open_run(d, RUN_SPI);
    if (status == VTFT_OK)
        append_byte(outbox, tx);
    return status;
}

static int read_cycle(vtft *d, uint32_t cycle, uint8_t *rx)
{
    const uint32_t *values;
    int status = vtft_read_cycles(d, cycle, 1, &values);
    if (status == VTFT_OK)
        *rx = (uint8_t)values[0];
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
    if (!may_answer(d, &tx, 1) || !rx)
        return vtft_end_write(d, put_byte(d, tx));
    return read_cycle(d, CYCLE(SPI_READ, tx), rx);
}

int vtft_spi_byte(vtft *d, uint8_t tx, uint8_t *rx)
{
    if (!d)
        return VTFT_ERROR_NO_MEMORY;
    if (d->spi_phase != SPI_WRITING || !outbox_run_has_room(d->outbox, RUN_SPI, 1))
        return transfer_byte(d, tx, rx);
    append_byte(d->outbox, tx);
    if (rx)
        *rx = 0;
    return VTFT_OK;
}

int vtft_spi_bits(vtft *d, uint8_t tx, unsigned count, uint8_t *rx)
{
    int status = vtft_check_write(d, INPUT_COMMANDS);
    if (status == VTFT_OK)
        status = vtft_check_write(d, INPUT_SPI);
    if (status != VTFT_OK)
        return status;
    if (count < 1 || count > 8)
        return vtft_fail_write(d, VTFT_ERROR_INVALID, "vtft_spi_bits: %u is not 1 to 8", count);

    d->spi_phase = SPI_MAY_READ; /* bytes are out of step with ours from here on */
    uint32_t cycle = CYCLE(SPI_BITS, (count - 1) << SPI_BITS_COUNT_SHIFT | tx % (1U << count));
    return rx ? read_cycle(d, cycle, rx) : vtft_end_write(d, put_cycle(d, cycle));
}

int vtft_spi_clock(vtft *d, double hz)
{
    return vtft_write_request(d, INPUT_SPI, &REQUEST(SPI_CLOCK_HZ, .spi_clock_hz = hz));
}

/* ---- Many bytes at once ---- */

static int put_bytes(vtft *d, const uint8_t *tx, size_t length)
{
    if (length > SPI_AS_CYCLES_MAX)
        return vtft_put_burst(d, VTFT__REQUEST__BODY_SPI_STREAM, tx, length);
    int status = VTFT_OK;
    for (size_t i = 0; i < length && status == VTFT_OK; i++)
        status = put_cycle(d, CYCLE(SPI, tx[i]));
    return status;
}

static int swap_piece(vtft *d, Vtft__Request__BodyCase field, const uint8_t *tx, uint8_t *rx,
                      size_t length)
{
    struct bulk bulk = {.field = field, .payload = tx, .size = length};
    Vtft__Response *response;
    int status = vtft_call_bulk(d, &bulk, ANSWER(READS), &response);
    return status != VTFT_OK ? status : vtft_take_miso(d, response, rx, length);
}

static int swap_bytes(vtft *d, const uint8_t *tx, uint8_t *rx, size_t length)
{
    size_t piece = vtft_outbox_piece_bytes(d->outbox);
    int status = VTFT_OK;
    for (size_t done = 0; done < length && status == VTFT_OK; done += piece)
        status = swap_piece(d, VTFT__REQUEST__BODY_SPI_STREAM, tx + done, rx + done,
                            length - done < piece ? length - done : piece);
    return status;
}

/* In these two, `rx` is NULL unless the chip may answer. */
static int stream(vtft *d, const uint8_t *tx, uint8_t *rx, size_t length)
{
    return rx ? swap_bytes(d, tx, rx, length) : put_bytes(d, tx, length);
}

static int transact(vtft *d, const uint8_t *tx, uint8_t *rx, size_t length)
{
    bool fits_one_request = length <= vtft_outbox_piece_bytes(d->outbox);
    if (fits_one_request && rx)
        return swap_piece(d, VTFT__REQUEST__BODY_SPI, tx, rx, length);
    if (fits_one_request && length > SPI_AS_CYCLES_MAX)
        return vtft_put_burst(d, VTFT__REQUEST__BODY_SPI, tx, length);

    int status = put_cycle(d, CYCLE(SELECT, 1));
    if (status == VTFT_OK)
        status = stream(d, tx, rx, length);
    int released = d->broken.status ? d->broken.status : put_cycle(d, CYCLE(SELECT, 0));
    return released != VTFT_OK ? released : status;
}

static int transfer(vtft *d, const uint8_t *tx, uint8_t *rx, size_t length, bool is_transaction)
{
    int status = vtft_check_write(d, INPUT_SPI);
    if (status != VTFT_OK)
        return status;

    if (is_transaction)
        follow_select(d, true);
    uint8_t *answer = may_answer(d, tx, length) ? rx : NULL;
    if (is_transaction)
        follow_select(d, false);

    status = vtft_end_write(d, (is_transaction ? transact : stream)(d, tx, answer, length));
    if (rx && !answer)
        memset(rx, 0, length); /* only now, as it may be the same buffer as `tx` */
    return status;
}

int vtft_spi(vtft *d, const uint8_t *tx, uint8_t *rx, size_t length)
{
    int status = length > 0 ? REQUIRE_TO_WRITE(d, tx) : VTFT_OK;
    return status != VTFT_OK ? status : transfer(d, tx, rx, length, true);
}

int vtft_spi_stream(vtft *d, const uint8_t *tx, uint8_t *rx, size_t length)
{
    int status = length > 0 ? REQUIRE_TO_WRITE(d, tx) : VTFT_OK;
    return status != VTFT_OK ? status : transfer(d, tx, rx, length, false);
}
