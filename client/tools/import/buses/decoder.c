#include "decoder.h"

#include <string.h>

#include "quantity.h"

#define SHORTEST_RESET_NS NS_PER_MS

bool decoder_start(struct decoder *decoder, unsigned data_lines)
{
    char bus[16] = "spi";
    if (data_lines)
        snprintf(bus, sizeof bus, "%d-%u", decoder->conversion->names.of[WIRE_ENABLE] ? 68 : 80,
                 data_lines);
    decoder->data_lines = data_lines;
    decoder->bus = data_lines ? &parallel_decoder : &spi_decoder;
    return writer_start(&decoder->writer, decoder->conversion, bus);
}

static void follow_reset(struct decoder *decoder)
{
    struct writer *writer = &decoder->writer;
    bool held = is_low(decoder->now, WIRE_RESET);
    if (held == is_low(decoder->before, WIRE_RESET))
        return;

    decoder->bus->break_line(decoder);
    /* Until the first transfer the chip has nothing to lose, so only the latest pulse is kept. That
     * hides the one that a microcontroller makes as it sets its pins up. */
    if (held && decoder->transfers == 0)
        writer_restart(writer);
    if (!held && decoder->began_in_reset && decoder->time_ns < SHORTEST_RESET_NS) {
        writer_warn(writer, "the capture starts inside a reset pulse; taking it to be 1 ms long");
        writer_catch_up(writer, SHORTEST_RESET_NS, 0);
        writer_spend(writer, decoder->time_ns, 0);
    }
    writer_catch_up(writer, decoder->time_ns, 0);
    fprintf(writer_stream(writer), "pin RESET %d\n", !held);
    decoder->began_in_reset = held && !decoder->begun;
    /* After a reset, nothing that the capture missed can matter. */
    decoder->parallel.awaits_index = decoder->parallel.maybe_mid_word = false;
}

void decoder_take(struct decoder *decoder, uint64_t time_ns, struct levels levels)
{
    if (decoder->begun && levels.high == decoder->now.high && levels.low == decoder->now.low)
        return;
    decoder->time_ns = time_ns;
    decoder->before = decoder->now;
    decoder->now = levels;
    decoder->toggled |= (levels.high & decoder->before.low) | (levels.low & decoder->before.high);

    if (!decoder->begun)
        decoder->bus->begin(decoder);
    follow_reset(decoder);
    decoder->bus->follow(decoder);
    decoder->begun = true;
}

static void explain_silence(const struct decoder *decoder)
{
    const struct conversion *conversion = decoder->conversion;
    char still[128] = "";
    for (enum wire wire = 0; wire < WIRE_DATA; wire++) {
        size_t length = strlen(still);
        if (conversion->names.of[wire] && !(decoder->toggled >> wire & 1))
            snprintf(still + length, sizeof still - length, " --%s", wire_flag(wire));
    }
    message_at(conversion->path, 0, SEVERITY_ERROR,
               "the capture holds no whole transfer with chip select low; check the channels%s%s",
               *still ? ". These never changed:" : "", still);
}

bool decoder_finish(struct decoder *decoder, uint64_t end_ns)
{
    decoder->bus->finish(decoder);
    if (decoder->transfers == 0) {
        explain_silence(decoder);
        return false;
    }
    writer_settle_board(&decoder->writer, -1);
    writer_catch_up(&decoder->writer, end_ns, 0);
    tally_report(&decoder->writer, &decoder->undefined_bits, "data that was x or z is taken as 0");
    return true;
}
