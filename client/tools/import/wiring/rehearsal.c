#include "rehearsal.h"

#include <stdlib.h>

#include "array.h"

static void decode(struct opening opening, const struct wiring *wiring, bool has_commands,
                   struct decoder *decoder)
{
    struct bus bus = {wiring->wires, wiring->data_lines, has_commands, .chip = DCS_ILI9341};
    if (has_commands && !bus.data_lines) {
        bus.three_wire = !wiring_has(wiring, WIRE_DC);
        bus.stray_bits = opening_stray_bits(opening, wiring);
        bus.clock_hz = opening_clock_hz(opening, wiring);
    }
    char *script;
    size_t size;
    FILE *out = must(open_memstream(&script, &size));
    decoder_start(decoder, &bus, NULL, out);
    for (struct walk walk = {opening, .wiring = wiring}; walk_on(&walk);)
        decoder_take(decoder, walk.time_ns, walk.now);
    decoder_finish(decoder, decoder->time_ns);
    writer_free(&decoder->writer);
    fclose(out);
    free(script);
}

/* With no D/C, it takes plain evidence to make a capture a DCS chip's. Many of the commands have
 * the numbers of Hitachi's registers, but a window for pixels does not. */
static bool is_surely_dcs(const struct decoder *dcs, const struct decoder *hitachi)
{
    if (dcs->bus.three_wire)
        return decoder_sense(dcs) == CLEAN_SENSE && decoder_sense(hitachi) == NO_SENSE;
    return decoder_sense(dcs) != NO_SENSE && dcs->clues.window.columns != 0;
}

enum sense rehearse(struct opening opening, const struct wiring *wiring, const char *board,
                    struct bus *bus)
{
    struct decoder decoder, other;
    bool has_commands = board ? chip_of_board(board) != DCS_NO_CHIP : wiring_has(wiring, WIRE_DC);
    decode(opening, wiring, has_commands, &decoder);
    if (!board && !has_commands) {
        decode(opening, wiring, true, &other);
        if (is_surely_dcs(&other, &decoder))
            decoder = other;
    }
    *bus = decoder.bus;
    bus->board = board || !bus->has_commands ? board : likeliest_board(&decoder.clues);
    if (bus->has_commands)
        bus->chip = chip_of_board(bus->board);
    return decoder_sense(&decoder);
}
