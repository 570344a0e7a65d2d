#include "hookup.h"

#include <stdlib.h>
#include <string.h>

#include "array.h"
#include "by_names.h"
#include "by_signals.h"
#include "rehearsal.h"

#define SAY(hookup, severity, ...) message_at((hookup)->conversion->path, 0, severity, __VA_ARGS__)

bool hookup_tap(struct hookup *hookup, const struct wire_names *names)
{
    hookup->channels.path = hookup->conversion->path;
    if (!channels_tap(&hookup->channels, names))
        return false;
    hookup->is_chosen = !wiring_is_whole(&hookup->channels.wiring);
    return !hookup->is_chosen || wire_by_names(&hookup->channels);
}

/* ---- A wiring as flags, ready for a shell ---- */

static void put_word(const char *word, FILE *out)
{
    bool is_plain = !word[strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                       "0123456789_./,")];
    fputs(is_plain ? "" : "'", out);
    for (; *word; word++)
        fprintf(out, *word == '\'' ? "'\\%c'" : "%c", *word);
    fputs(is_plain ? "" : "'", out);
}

/* A range, if the lines are numbered in a row. */
static void put_data(const struct channels *channels, const struct wiring *wiring, FILE *out)
{
    char list[4 * CHANNEL_NAME_SIZE] = "", lowest[CHANNEL_NAME_SIZE], name[CHANNEL_NAME_SIZE];
    const uint8_t *probes = wiring->probe + WIRE_DATA;
    struct numbered first, line;
    bool is_range = find_last_number(tap_name(&channels->taps[*probes], lowest), NULL, &first);
    for (unsigned i = 0; i < wiring->data_lines; i++) {
        is_range &= find_last_number(tap_name(&channels->taps[probes[i]], name), NULL, &line) &&
                    line.number - (long)i == first.number &&
                    strncmp(name, lowest, (size_t)first.prefix_length) == 0;
        snprintf(list + strlen(list), sizeof list - strlen(list), "%s%s", i ? "," : "", name);
    }
    if (is_range)
        snprintf(list, sizeof list, "%.*s..%s", (int)(first.suffix - lowest), lowest,
                 name + (*first.suffix ? first.prefix_length : 0));
    put_word(list, out);
}

static void note_flags(const struct hookup *hookup, const char *lead, const struct wiring *wiring)
{
    char *text, name[CHANNEL_NAME_SIZE];
    size_t size;
    FILE *out = must(open_memstream(&text, &size));
    for (enum wire wire = 0; wire <= WIRE_DATA; wire++) {
        if (!wiring_has(wiring, wire))
            continue;
        fprintf(out, " --%s ", wire_flag(wire));
        if (wire == WIRE_DATA)
            put_data(&hookup->channels, wiring, out);
        else
            put_word(tap_name(&hookup->channels.taps[wiring->probe[wire]], name), out);
    }
    fclose(out);
    SAY(hookup, SEVERITY_NOTE, "%s%s%s", lead, text,
        wiring->inverted >> WIRE_CS & 1 ? " --cs-active-high" : "");
    free(text);
}

/* ---- Settling ---- */

static bool complete_wiring(struct hookup *hookup, struct opening opening)
{
    struct channels *channels = &hookup->channels;
    struct candidates found = wire_by_signals(opening, channels, hookup->conversion->board);
    if (found.count == 1) {
        channels->wiring = *found.all;
    } else if (found.count == 0) {
        SAY(hookup, SEVERITY_ERROR,
            "neither the names nor the signals show a display's bus; name the channels: --cs, "
            "--clock, --mosi and any --dc for SPI, or --data, --rs and --wr");
        channels_list(channels);
    } else {
        SAY(hookup, SEVERITY_ERROR, "the wiring is ambiguous; name the channels");
        for (size_t i = 0; i < found.count; i++)
            note_flags(hookup, "it could be", &found.all[i]);
    }
    return found.count == 1;
}

/* Returns NULL, or why no display would take SPI on these wires. */
static const char *check_spi(const struct wiring *wiring, const struct bus *bus, bool makes_sense)
{
    if (bus->three_wire && !makes_sense && !strcasestr(bus->board, "spi-9"))
        return "this board needs --dc, or bus=spi-9 if it is on three wires";
    if (!bus->has_commands && wiring_has(wiring, WIRE_DC))
        return "--dc is for the ILI9341, ST7789 and ST7735, and this board is none of them";
    if (!bus->has_commands && !wiring_has(wiring, WIRE_CS))
        return "SPI needs --dc for an ILI9341, ST7789 or ST7735, and --cs for a Hitachi chip";
    return NULL;
}

bool hookup_settle(struct hookup *hookup, struct opening opening, struct bus *bus)
{
    const struct conversion *conversion = hookup->conversion;
    struct wiring *wiring = &hookup->channels.wiring;
    if (hookup->is_chosen && !complete_wiring(hookup, opening))
        return false;
    hookup->selects_high = !conversion->cs_active_high && opening_selects_high(opening, wiring);
    if (conversion->cs_active_high || (hookup->selects_high && hookup->is_chosen))
        wiring->inverted = wiring->wires & 1U << WIRE_CS;
    if (hookup->is_chosen)
        note_flags(hookup, "taking the wiring to be", wiring);
    if (conversion->falling_edge)
        wiring->inverted |= 1U << WIRE_CLOCK;
    else
        hookup->wrong_mode = opening_wrong_mode(opening, wiring);

    bool makes_sense = rehearse(opening, wiring, conversion->board, bus) != NO_SENSE;
    const char *problem = bus->data_lines ? NULL : check_spi(wiring, bus, makes_sense);
    if (problem)
        SAY(hookup, SEVERITY_ERROR, "%s", problem);
    else if (bus->board && !conversion->board)
        SAY(hookup, SEVERITY_NOTE,
            "taking the board to be %s, from what was sent to it; --board names another",
            bus->board);
    return !problem;
}

/* ---- Concluding ---- */

static void explain_silence(const struct hookup *hookup, const struct decoder *decoder)
{
    char still[128] = "";
    for (enum wire wire = 0; wire < WIRE_DATA; wire++)
        if (wiring_has(&hookup->channels.wiring, wire) && !(decoder->toggled >> wire & 1))
            snprintf(still + strlen(still), sizeof still - strlen(still), " --%s", wire_flag(wire));
    if (hookup->selects_high && !hookup->is_chosen)
        SAY(hookup, SEVERITY_ERROR,
            "chip select is active high here, and the display's is active low; if something "
            "inverts it on the way, give --cs-active-high");
    else
        SAY(hookup, SEVERITY_ERROR,
            "the capture holds no whole transfer with chip select low; check the channels%s%s",
            *still ? ". These never changed:" : "", still);
}

bool hookup_conclude(const struct hookup *hookup, struct decoder *decoder, uint64_t end_ns)
{
    bool has_traffic = decoder_finish(decoder, end_ns);
    if (hookup->selects_high && hookup->is_chosen)
        writer_warn(&decoder->writer,
                    "chip select is active high here, so it was inverted; the display's is active "
                    "low, and unless something inverts it on the way, the display hears nothing");
    if (hookup->wrong_mode)
        writer_warn(&decoder->writer,
                    "this is SPI mode %u: the data changes on the rising edge, on which the "
                    "display takes it; use mode 0 or 3. --falling-edge shows what was meant",
                    hookup->wrong_mode);
    if (!has_traffic)
        explain_silence(hookup, decoder);
    return has_traffic;
}
