#include "decoder.h"

#include "quantity.h"

#define SHORTEST_RESET_NS NS_PER_MS

static void name_bus(const struct bus *bus, char name[WRITER_BUS_SIZE])
{
    if (bus->data_lines)
        snprintf(name, WRITER_BUS_SIZE, "%d-%u", bus->wires >> WIRE_ENABLE & 1 ? 68 : 80,
                 bus->data_lines);
    else
        snprintf(name, WRITER_BUS_SIZE, "%s", bus->three_wire ? "spi-9" : "spi");
}

void decoder_start(struct decoder *decoder, const struct bus *bus, const char *path, FILE *out)
{
    *decoder = (struct decoder){
        .writer = {.path = path, .out = out, .board = bus->board, .spi_clock_hz = bus->clock_hz},
        .bus = *bus,
        .kind = bus->has_commands ? &spi_dcs_decoder : &spi_decoder,
        .awaits_index = true};
    if (bus->data_lines)
        decoder->kind = &parallel_decoder;
    name_bus(bus, decoder->writer.bus);
    writer_start(&decoder->writer);
}

static void follow_reset(struct decoder *decoder)
{
    struct writer *writer = &decoder->writer;
    bool held = is_low(decoder->now, WIRE_RESET);
    if (held == is_low(decoder->before, WIRE_RESET))
        return;

    decoder->kind->restart(decoder);
    decoder->kind->break_line(decoder);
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
    decoder->awaits_index = decoder->parallel.maybe_mid_word = false;
}

void decoder_take(struct decoder *decoder, uint64_t time_ns, struct levels levels)
{
    if (decoder->begun && same_levels(levels, decoder->now))
        return;
    decoder->time_ns = time_ns;
    decoder->before = decoder->now;
    decoder->now = levels;
    decoder->toggled |= toggles(decoder->before, levels);

    if (!decoder->begun)
        decoder->spi.joined_late = decoder->parallel.maybe_mid_word = is_low(levels, WIRE_CS);
    follow_reset(decoder);
    decoder->kind->follow(decoder);
    decoder->begun = true;
}

bool decoder_finish(struct decoder *decoder, uint64_t end_ns)
{
    struct writer *writer = &decoder->writer;
    decoder->kind->finish(decoder);
    clues_end_command(&decoder->clues);
    decoder_report_dropped(decoder);
    tally_report(writer, &decoder->loose_bits,
                 "chip select rose in the middle of a byte; dropped its bits");
    if (decoder->transfers == 0)
        return false;
    if (decoder->bus.has_commands && decoder->unknown > decoder->known)
        writer_warn(writer, "most commands are none that these chips have; check the channels");
    else if (decoder->bus.has_commands && decoder->known == 0)
        writer_warn(writer, "every command is 00h; check that the data is on the right channel");
    writer_settle_board(writer, -1);
    writer_catch_up(writer, end_ns, 0);
    tally_report(writer, &decoder->undefined_bits, "data that was x or z is taken as 0");
    return true;
}

enum sense decoder_sense(const struct decoder *decoder)
{
    /* Two in five of all bytes are some chip's command, so a few of them prove little. */
    bool is_vague = decoder->bus.has_commands && __builtin_popcount(decoder->clues.landmarks) < 2;
    if (decoder->known <= 2 * decoder->unknown || !decoder->has_data || is_vague)
        return NO_SENSE;
    return decoder->loose_bits.count || decoder->spi_dcs.early_dc.count ? SOME_SENSE : CLEAN_SENSE;
}
