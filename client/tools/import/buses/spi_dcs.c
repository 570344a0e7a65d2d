/* SPI as the DCS chips take it. D/C is read with a byte's last bit, or on three wires is a ninth
 * bit before it. Chip select only pauses the bytes, but it ends a read. */
#include <inttypes.h>

#include "decoding.h"
#include "quantity.h"

/* The most that `query` takes. */
enum { LONGEST_QUERY = 1 << 18 };

static uint64_t clocks_ns(const struct decoder *decoder, uint64_t count)
{
    return (uint64_t)((double)count * NS_PER_S / decoder->bus.clock_hz + 0.5);
}

static unsigned frame_bits(const struct decoder *decoder)
{
    return decoder->bus.three_wire ? 9 : 8;
}

static void break_line(struct decoder *decoder)
{
    struct spi_dcs *spi = &decoder->spi_dcs;
    if (spi->length == 0)
        return;
    FILE *out = writer_stream(&decoder->writer);
    fputs(spi->has_command ? "cmd" : "bytes", out);
    for (size_t i = 0; i < spi->length; i++)
        fprintf(out, " %02X", spi->line[i]);
    writer_end_with_name(&decoder->writer,
                         spi->has_command ? command_name(decoder->bus.chip, spi->line[0]) : NULL);
    spi->has_command = false;
    spi->length = 0;
}

/* What MOSI does during a read means nothing, so the clocks are only counted. */
static void end_read(struct decoder *decoder)
{
    struct spi_dcs *spi = &decoder->spi_dcs;
    uint8_t code = decoder->clues.code;
    uint64_t dummy = code == DCS_RAMRD || code == DCS_RDMEMC, count = spi->bits / 8;
    if (count > dummy && spi->has_command) {
        count = count - dummy < LONGEST_QUERY ? count - dummy : LONGEST_QUERY;
        fprintf(writer_stream(&decoder->writer), "query %02X %" PRIu64, code, count);
        writer_end_with_name(&decoder->writer, command_name(decoder->bus.chip, code));
        writer_spend(&decoder->writer, decoder->time_ns, clocks_ns(decoder, spi->bits));
        spi->has_command = false;
        spi->length = 0;
    }
    spi->reading = false;
    spi->bits = 0;
}

static void take_byte(struct decoder *decoder, bool is_parameter, uint8_t byte)
{
    struct spi_dcs *spi = &decoder->spi_dcs;
    struct writer *writer = &decoder->writer;
    if (!decoder_admits(decoder, is_parameter))
        return;
    decoder_report_dropped(decoder);
    bool begins_pixels =
        spi->has_command && (spi->line[0] == DCS_RAMWR || spi->line[0] == DCS_WRMEMC);
    bool catches_up = !is_parameter || spi->began_ns >= writer->idle_ns + WRITER_PAUSE_NS;
    if (catches_up || begins_pixels || spi->length == sizeof spi->line)
        break_line(decoder);
    if (catches_up)
        writer_catch_up(writer, spi->began_ns, WRITER_SLACK_NS);

    decoder_note_dcs(decoder, is_parameter, byte);
    spi->has_command |= !is_parameter;
    spi->reading = !is_parameter && command_is_query(decoder->bus.chip, byte);
    spi->line[spi->length++] = byte;
    decoder->transfers++;
    writer_spend(writer, decoder->time_ns, clocks_ns(decoder, frame_bits(decoder)));
}

static void take_bit(struct decoder *decoder)
{
    struct spi_dcs *spi = &decoder->spi_dcs;
    if (spi->strays < decoder->bus.stray_bits) {
        spi->strays++;
        return;
    }
    if (spi->bits++ == 0)
        spi->began_ns = decoder->time_ns;
    if (spi->reading)
        return;
    spi->shifted = spi->shifted << 1 | decoder_sample(decoder, decoder->now, WIRE_MOSI);
    if (spi->bits < frame_bits(decoder))
        return;

    /* D/C that changes in the last edge's own sample is being set for the next byte. */
    spi->bits = 0;
    take_byte(decoder,
              decoder->bus.three_wire ? spi->shifted >> 8 & 1
                                      : decoder_sample(decoder, decoder->before, WIRE_DC),
              (uint8_t)spi->shifted);
}

static void restart(struct decoder *decoder)
{
    struct spi_dcs *spi = &decoder->spi_dcs;
    if (spi->reading)
        end_read(decoder);
    spi->bits = 0;
    spi->strays = decoder->bus.stray_bits;
}

static void follow(struct decoder *decoder)
{
    struct spi_dcs *spi = &decoder->spi_dcs;
    bool dc_changed = toggles(decoder->before, decoder->now) >> WIRE_DC & 1;
    if (decoder_clocks_in(decoder, spi->bits + 1 == frame_bits(decoder)))
        take_bit(decoder);

    if (is_low(decoder->before, WIRE_CS) && !is_low(decoder->now, WIRE_CS)) {
        /* Setting the pins up makes edges too. */
        if (spi->bits > 0 && !spi->reading && decoder->transfers > 0)
            tally_add(&decoder->loose_bits, decoder->time_ns);
        restart(decoder);
    } else if (dc_changed && spi->reading) {
        /* With chip select tied low, nothing else marks the end of a read. */
        if (is_low(decoder->now, WIRE_DC))
            end_read(decoder);
    } else if (dc_changed && spi->bits > 1) {
        tally_add(&spi->early_dc, decoder->time_ns);
    }
}

static void finish(struct decoder *decoder)
{
    struct spi_dcs *spi = &decoder->spi_dcs;
    uint64_t cut_bits = spi->reading ? 0 : spi->bits;
    restart(decoder);
    break_line(decoder);
    if (cut_bits > 0)
        writer_warn(&decoder->writer,
                    "the capture is cut off in the middle of a byte; dropped its %" PRIu64 " bits",
                    cut_bits);
    tally_report(&decoder->writer, &spi->early_dc,
                 "D/C changed in the middle of a byte, and the chip reads it with the last bit; "
                 "wait until the byte has left");
}

const struct bus_decoder spi_dcs_decoder = {follow, break_line, restart, finish};
