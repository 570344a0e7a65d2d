/* SPI as the Hitachi chips take it: chip select frames a start byte and its words. */
#include <inttypes.h>

#include "decoding.h"

/* A start byte is 01110, ID, RS, R/W. */
enum { START_CODE = 0x70, START_CODE_MASK = 0xF8, START_ID = 4, START_RS = 2, START_READ = 1 };
/* The rated clock periods, at which a display plays a script. */
enum { WRITE_BIT_NS = 76, READ_BIT_NS = 150 };

static bool is_start_byte(uint8_t byte)
{
    return (byte & START_CODE_MASK) == START_CODE;
}

static bool is_reading(const struct spi *spi)
{
    return spi->bits >= 8 && (spi->start & START_READ);
}

static void write_line(struct decoder *decoder, const char *command)
{
    struct spi *spi = &decoder->spi;
    FILE *out = writer_stream(&decoder->writer);
    fputs(command, out);
    for (size_t i = 0; i < spi->length; i++)
        fprintf(out, " %02X", spi->line[i]);

    /* Only a transaction's first line, with the start byte in it, is of odd length. */
    size_t words = is_start_byte(spi->start) && !is_reading(spi) ? spi->length / 2 : 0;
    const uint8_t *word = spi->line + spi->length % 2;
    writer_end_line(&decoder->writer, spi->start & START_RS, words,
                    (uint16_t)(word[0] << 8 | word[1]));
    decoder->has_data |= words > 0;
    decoder->transfers += spi->length;
    spi->length = 0;
}

static void break_line(struct decoder *decoder)
{
    struct spi *spi = &decoder->spi;
    if (spi->length == 0)
        return;
    if (!spi->split)
        fputs("select 1\n", writer_stream(&decoder->writer));
    spi->split = true;
    write_line(decoder, "shift");
}

static void append(struct decoder *decoder, const uint8_t *bytes, size_t count)
{
    struct spi *spi = &decoder->spi;
    if (spi->length + count > sizeof spi->line)
        break_line(decoder);
    for (size_t i = 0; i < count; i++)
        spi->line[spi->length++] = bytes[i];
}

static void take_start_byte(struct decoder *decoder, uint8_t byte)
{
    struct spi *spi = &decoder->spi;
    spi->start = byte;
    decoder_note(decoder, is_start_byte(byte));
    if (is_start_byte(spi->start))
        writer_settle_board(&decoder->writer, (spi->start & START_ID) != 0);
    writer_catch_up(&decoder->writer, spi->began_ns, WRITER_SLACK_NS);
}

static void take_byte(struct decoder *decoder, uint8_t byte)
{
    struct spi *spi = &decoder->spi;
    if (spi->bits == 8) {
        take_start_byte(decoder, byte);
    } else if (spi->byte_began_ns >= decoder->writer.idle_ns + WRITER_PAUSE_NS) {
        break_line(decoder);
        writer_catch_up(&decoder->writer, spi->byte_began_ns, WRITER_SLACK_NS);
    }
    bool is_dummy = is_reading(spi) && spi->bits == 16;
    if (spi->bits == 8 || is_dummy) {
        append(decoder, &byte, 1);
    } else {
        if (spi->has_half)
            append(decoder, (uint8_t[]){spi->half, byte}, 2);
        spi->half = byte;
        spi->has_half = !spi->has_half;
    }
    writer_spend(&decoder->writer, decoder->time_ns,
                 8 * (is_reading(spi) ? READ_BIT_NS : WRITE_BIT_NS));
}

/* Data that changes in the edge's own sample was late rather than early: it is set half a period
 * before the edge, and held for as long after. sigrok's decoder reads it the same way. */
static void take_bit(struct decoder *decoder)
{
    struct spi *spi = &decoder->spi;
    bool high = is_reading(spi) || spi->joined_late
                    ? is_high(decoder->now, WIRE_MOSI)
                    : decoder_sample(decoder, decoder->now, WIRE_MOSI);
    if (spi->bits == 0)
        spi->began_ns = decoder->time_ns;
    if (spi->bits % 8 == 0)
        spi->byte_began_ns = decoder->time_ns;
    spi->shifted = spi->shifted << 1 | high;
    if (++spi->bits % 8 == 0 && !spi->joined_late)
        take_byte(decoder, (uint8_t)spi->shifted);
}

/* Judged on a whole transaction, with two periods' grace for the analyser's sampling. */
static bool was_too_fast(const struct spi *spi)
{
    return spi->bits >= 24 &&
           spi->byte_began_ns - spi->began_ns < ((spi->bits - 1) / 8 * 8 - 2) * WRITE_BIT_NS;
}

static void write_transaction(struct decoder *decoder)
{
    struct spi *spi = &decoder->spi;
    if (spi->has_half)
        append(decoder, &spi->half, 1);
    if (spi->length > 0)
        write_line(decoder, spi->split ? "shift" : "spi");
    if (spi->split)
        fputs("select 0\n", writer_stream(&decoder->writer));
    if (was_too_fast(spi))
        tally_add(&spi->too_fast, spi->began_ns);
}

/* An analyser that triggers on chip select starts with it low, and yet has missed nothing. A start
 * byte and exactly one word are taken for that. */
static void rescue_first_transaction(struct decoder *decoder)
{
    struct spi *spi = &decoder->spi;
    if (spi->bits != 24 || !is_start_byte((uint8_t)(spi->shifted >> 16)))
        return;
    spi->joined_late = false;
    for (int shift = 16; shift >= 0; shift -= 8) {
        spi->bits = (uint64_t)(24 - shift);
        take_byte(decoder, (uint8_t)(spi->shifted >> shift));
    }
}

static void end_transaction(struct decoder *decoder)
{
    struct spi *spi = &decoder->spi;
    if (spi->joined_late)
        rescue_first_transaction(decoder);
    if (!spi->joined_late)
        write_transaction(decoder);
    if (!spi->joined_late && spi->bits % 8)
        tally_add(&decoder->loose_bits, decoder->time_ns);
    if (spi->joined_late && spi->bits > 0)
        writer_warn(&decoder->writer,
                    "the capture starts in the middle of a transaction; dropped "
                    "its %" PRIu64 " bits",
                    spi->bits);
    spi->bits = 0;
    spi->joined_late = spi->split = spi->has_half = false;
}

static void restart(struct decoder *decoder)
{
    /* Setting the pins up makes edges too. */
    if (decoder->spi.bits < 8)
        decoder->spi.bits = 0;
    end_transaction(decoder);
}

static void follow(struct decoder *decoder)
{
    if (decoder_clocks_in(decoder, decoder->spi.bits % 8 == 7))
        take_bit(decoder);
    if (is_low(decoder->before, WIRE_CS) && !is_low(decoder->now, WIRE_CS))
        end_transaction(decoder);
}

/* Keeps the whole words, so that a cut in a burst still gives most of the picture. */
static void drop_cut_end(struct decoder *decoder)
{
    struct spi *spi = &decoder->spi;
    uint64_t seen = spi->bits, dropped = seen % 8 + (spi->has_half ? 8 : 0);
    if (!spi->split && spi->length < 3) {
        dropped = seen;
        spi->length = 0;
    }
    spi->has_half = false;
    write_transaction(decoder);
    writer_warn(&decoder->writer,
                "the capture is cut off in the middle of a transaction; kept %" PRIu64
                " whole bytes of it and dropped %" PRIu64 " bits",
                (seen - dropped) / 8, dropped);
}

static void finish(struct decoder *decoder)
{
    struct spi *spi = &decoder->spi;
    if (spi->joined_late)
        end_transaction(decoder);
    else if (spi->bits > 0)
        drop_cut_end(decoder);
    tally_report(&decoder->writer, &spi->too_fast,
                 "the clock is over the chip's rated 13 MHz, so a "
                 "transaction plays more slowly than it was captured");
    if (decoder->unknown > decoder->known)
        writer_warn(&decoder->writer,
                    "%s transaction begins with a start byte, 70h to 77h; check --clock and "
                    "--mosi, and give --dc for an ILI9341, ST7789 or ST7735",
                    decoder->known ? "not every" : "no");
}

const struct bus_decoder spi_decoder = {follow, break_line, restart, finish};
