#include "decoding.h"

#include <inttypes.h>

bool decoder_clocks_in(struct decoder *decoder, bool is_last_bit)
{
    bool rises = decoder->clock_low && is_high(decoder->now, WIRE_CLOCK);
    if (is_low(decoder->now, WIRE_CLOCK) || is_high(decoder->now, WIRE_CLOCK))
        decoder->clock_low = is_low(decoder->now, WIRE_CLOCK);
    /* A slow analyser can see the last edge and the end of the selection in one sample. */
    return rises &&
           (is_low(decoder->now, WIRE_CS) || (is_last_bit && is_low(decoder->before, WIRE_CS)));
}

bool decoder_sample(struct decoder *decoder, struct levels levels, enum wire wire)
{
    if (!is_high(levels, wire) && !is_low(levels, wire))
        tally_add(&decoder->undefined_bits, decoder->time_ns);
    return is_high(levels, wire);
}

bool decoder_admits(struct decoder *decoder, bool is_data)
{
    decoder->awaits_index &= is_data;
    decoder->dropped += decoder->awaits_index;
    return !decoder->awaits_index;
}

void decoder_report_dropped(struct decoder *decoder)
{
    if (decoder->dropped > 0)
        writer_warn(&decoder->writer,
                    "the capture starts in the middle of a transaction; dropped "
                    "%" PRIu64 " transfer%s before the first whole %s",
                    decoder->dropped, decoder->dropped == 1 ? "" : "s",
                    decoder->bus.has_commands ? "command" : "index");
    decoder->dropped = 0;
}

void decoder_note(struct decoder *decoder, bool makes_sense)
{
    decoder->known += makes_sense;
    decoder->unknown += !makes_sense;
}

void decoder_note_dcs(struct decoder *decoder, bool is_parameter, uint8_t byte)
{
    clues_take(&decoder->clues, is_parameter, byte);
    decoder->has_data |= is_parameter;
    if (!is_parameter && byte != DCS_NOP)
        decoder_note(decoder, command_is_known(byte));
}
