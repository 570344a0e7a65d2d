/* Words, and the wires of the parallel bus. */
#include "writes.h"

/* Up to here, a cycle for each word costs less than a request of their own. */
enum { DATA_AS_CYCLES_MAX = 8 };

int vtft_index(vtft *d, uint16_t index)
{
    if (d && d->answered_commands[(uint8_t)index])
        d->spi_phase = SPI_MAY_READ;
    return write_cycle(d, INPUT_WORDS, CYCLE(INDEX, index));
}

int vtft_reg(vtft *d, uint16_t index, uint16_t word)
{
    if (index <= UINT8_MAX)
        return write_cycle(d, INPUT_WORDS, CYCLE(REG, (uint32_t)index << 16 | word));
    return vtft_write_cycles(d, INPUT_WORDS, (uint32_t[]){CYCLE(INDEX, index), CYCLE(DATA, word)},
                             2);
}

static int put_words(vtft *d, const uint16_t *words, size_t count)
{
    if (count > DATA_AS_CYCLES_MAX && BYTE_ORDER == LITTLE_ENDIAN)
        return vtft_put_burst(d, VTFT__REQUEST__BODY_PIXELS, words, count * sizeof *words);
    int status = VTFT_OK;
    for (size_t i = 0; i < count && status == VTFT_OK; i++)
        status = put_cycle(d, CYCLE(DATA, words[i]));
    return status;
}

int vtft_data(vtft *d, const uint16_t *words, size_t count)
{
    if (count == 1 && words)
        return write_cycle(d, INPUT_WORDS, CYCLE(DATA, *words));

    int status = vtft_check_write(d, INPUT_WORDS);
    if (status == VTFT_OK && count > 0)
        status = REQUIRE_TO_WRITE(d, words);
    if (status != VTFT_OK)
        return status;
    if (count > PTRDIFF_MAX / sizeof *words)
        return vtft_fail_write(d, VTFT_ERROR_INVALID, "vtft_data: no array holds %zu words", count);
    return vtft_end_write(d, put_words(d, words, count));
}

int vtft_fill(vtft *d, uint16_t word, uint64_t count)
{
    Vtft__Fill fill = VTFT__FILL__INIT;
    fill.word = word;
    fill.count = count;
    return vtft_write_request(d, INPUT_WORDS, &REQUEST(FILL, .fill = &fill));
}

int vtft_gate(vtft *d, uint16_t word)
{
    return write_cycle(d, INPUT_GATE, CYCLE(GATE, word));
}

static int read_words(vtft *d, uint32_t rs, uint16_t *words, size_t count)
{
    int status = vtft_check_read(d, INPUT_WORDS);
    while (status == VTFT_OK && count > 0) {
        size_t piece = vtft_outbox_piece_bytes(d->outbox) / sizeof(uint32_t);
        piece = piece < READ_CYCLES_MAX ? piece : READ_CYCLES_MAX;
        piece = piece < count ? piece : count;
        const uint32_t *values;
        status = vtft_read_cycles(d, CYCLE(READ, rs), piece, &values);
        for (size_t i = 0; i < piece && status == VTFT_OK; i++)
            *words++ = (uint16_t)values[i];
        count -= piece;
    }
    return status;
}

int vtft_read(vtft *d, uint16_t *words, size_t count)
{
    int status = count > 0 ? REQUIRE(d, words) : VTFT_OK;
    return status != VTFT_OK ? status : read_words(d, CYCLE_RS, words, count);
}

int vtft_read_status(vtft *d, uint16_t *word)
{
    int status = REQUIRE(d, word);
    return status != VTFT_OK ? status : read_words(d, 0, word, 1);
}

static int refuse_wide_strobe(vtft *d, uint32_t lines)
{
    int status = vtft_check_usable(d);
    if (status != VTFT_OK)
        return status;
    return vtft_fail_write(d, VTFT_ERROR_INVALID, "0x%X does not fit the %u-bit bus", lines,
                           d->attachment.board->bus_width);
}

int vtft_strobe(vtft *d, bool rs, uint32_t lines)
{
    if (d && (d->inputs & INPUT_PARALLEL) && lines >> d->attachment.board->bus_width)
        return refuse_wide_strobe(d, lines);
    return write_cycle(d, INPUT_PARALLEL, CYCLE(STROBE, (rs ? CYCLE_RS : 0) | lines));
}

int vtft_read_strobe(vtft *d, bool rs, uint32_t *lines)
{
    const uint32_t *values;
    int status = REQUIRE(d, lines);
    if (status == VTFT_OK)
        status = vtft_check_read(d, INPUT_PARALLEL);
    if (status == VTFT_OK)
        status = vtft_read_cycles(d, CYCLE(READ_STROBE, rs ? CYCLE_RS : 0), 1, &values);
    if (status == VTFT_OK)
        *lines = values[0];
    return status;
}
