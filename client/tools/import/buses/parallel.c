/* The 80-style bus latches as WR or RD rises; the 68-style as E falls, with RW high to read. */
#include <inttypes.h>
#include <string.h>

#include "decoding.h"

/* The rated cycles, at which a display plays a script. */
enum { WRITE_NS = 200, READ_NS = 300, DCS_WRITE_NS = 66, DCS_READ_NS = 160 };
enum { LAST_REGISTER = 0x45 };

static size_t transfers_in_a_word(const struct decoder *decoder)
{
    return decoder->bus.data_lines <= 9 && !decoder->bus.has_commands ? 2 : 1;
}

static bool in_mid_word(const struct decoder *decoder)
{
    return decoder->parallel.length % transfers_in_a_word(decoder) != 0;
}

/* On the 9- and 18-bit buses, a register's bytes ride on the upper eight of each nine lines. */
static uint16_t first_word(const struct decoder *decoder)
{
    const uint32_t *line = decoder->parallel.line;
    unsigned half = decoder->bus.data_lines % 9 == 0 ? 9 : 8;
    uint32_t both = transfers_in_a_word(decoder) == 2 ? line[0] << half | line[1] : line[0];
    return (uint16_t)(both >> (2 * half - 8) << 8 | (both >> (half - 8) & 0xFF));
}

static void end_hitachi_line(struct decoder *decoder)
{
    const struct parallel *parallel = &decoder->parallel;
    size_t words = parallel->length / transfers_in_a_word(decoder);
    uint16_t word = first_word(decoder);
    writer_end_line(&decoder->writer, parallel->rs, words, word);
    decoder->has_data |= parallel->rs;
    if (!parallel->rs && (word != 0 || words != 1))
        decoder_note(decoder, words == 1 && !in_mid_word(decoder) && word <= LAST_REGISTER);
}

static void end_dcs_line(struct decoder *decoder)
{
    const struct parallel *parallel = &decoder->parallel;
    for (size_t i = 0; i < parallel->length; i++)
        decoder_note_dcs(decoder, parallel->rs, (uint8_t)parallel->line[i]);
    writer_end_with_name(&decoder->writer,
                         parallel->rs ? NULL
                                      : command_name(decoder->bus.chip, decoder->clues.code));
}

static void write_line(struct decoder *decoder)
{
    const struct parallel *parallel = &decoder->parallel;
    FILE *out = writer_stream(&decoder->writer);
    if (parallel->reading) {
        fprintf(out, "bus-read %d %zu\n", parallel->rs, parallel->length);
        return;
    }
    fprintf(out, "bus %d", parallel->rs);
    for (size_t i = 0; i < parallel->length; i++)
        fprintf(out, " 0x%0*" PRIX32, (int)(decoder->bus.data_lines + 3) / 4, parallel->line[i]);
    (decoder->bus.has_commands ? end_dcs_line : end_hitachi_line)(decoder);
}

/* The capture began between the halves of an index. */
static void drop_lone_half(struct decoder *decoder)
{
    struct parallel *parallel = &decoder->parallel;
    memmove(parallel->line, parallel->line + 1, --parallel->length * sizeof *parallel->line);
    decoder->dropped++;
    decoder->awaits_index = parallel->length == 0;
    parallel->maybe_mid_word = false;
}

static void break_line(struct decoder *decoder)
{
    struct parallel *parallel = &decoder->parallel;
    if (parallel->maybe_mid_word && in_mid_word(decoder))
        drop_lone_half(decoder);
    if (parallel->length == 0)
        return;
    parallel->maybe_mid_word = false;
    decoder_report_dropped(decoder);
    writer_settle_board(&decoder->writer, -1);
    write_line(decoder);
    decoder->transfers += parallel->length;
    parallel->length = 0;
}

static uint64_t cycle_ns(const struct decoder *decoder, bool reading)
{
    if (decoder->bus.has_commands)
        return reading ? DCS_READ_NS : DCS_WRITE_NS;
    return reading ? READ_NS : WRITE_NS;
}

/* Takes the levels from before the closing edge, since data may change along with that. */
static void take_transfer(struct decoder *decoder, bool reading)
{
    struct parallel *parallel = &decoder->parallel;
    struct writer *writer = &decoder->writer;
    enum wire select = decoder->bus.wires >> WIRE_DC & 1 ? WIRE_DC : WIRE_RS;
    bool rs = is_high(decoder->before, select);
    bool paused = decoder->time_ns >= writer->idle_ns + WRITER_PAUSE_NS && !in_mid_word(decoder);
    if (paused || rs != parallel->rs || reading != parallel->reading ||
        parallel->length == PARALLEL_LINE_TRANSFERS || (decoder->bus.has_commands && !rs))
        break_line(decoder);
    if (!decoder_admits(decoder, rs || reading)) {
        parallel->maybe_mid_word = false;
        return;
    }
    if (parallel->length == 0 && (paused || !rs))
        writer_catch_up(writer, decoder->time_ns, WRITER_SLACK_NS);

    uint32_t needed =
        1U << select | (reading ? 0 : ((1U << decoder->bus.data_lines) - 1) << WIRE_DATA);
    if (needed & ~(decoder->before.high | decoder->before.low))
        tally_add(&decoder->undefined_bits, decoder->time_ns);

    parallel->rs = rs;
    parallel->reading = reading;
    parallel->line[parallel->length++] = decoder->before.high >> WIRE_DATA;
    writer_spend(writer, decoder->time_ns, cycle_ns(decoder, reading));
}

/* True as a pulse on an active-low strobe ends. Only one that began from the idle level counts: a
 * pin that starts out low, as an output does after a reset, has not been strobed. */
static bool pulse_ends(struct levels before, struct levels now, enum wire wire, bool *set_up)
{
    bool ends = *set_up && is_low(before, wire) && is_high(now, wire);
    *set_up |= is_high(now, wire);
    return ends;
}

static struct levels inverted(struct levels levels)
{
    return (struct levels){levels.low, levels.high};
}

static void follow(struct decoder *decoder)
{
    struct parallel *parallel = &decoder->parallel;
    struct levels before = decoder->before, now = decoder->now;
    /* Firmware that raises chip select is past setting its pins up, even if it left WR low. */
    parallel->wr_set_up |= is_high(before, WIRE_CS);
    bool writes = pulse_ends(before, now, WIRE_WR, &parallel->wr_set_up);
    bool reads = pulse_ends(before, now, WIRE_RD, &parallel->rd_set_up);
    bool enables =
        pulse_ends(inverted(before), inverted(now), WIRE_ENABLE, &parallel->enable_set_up);
    /* Chip select only gates the strobes, so the script need not have it. */
    if ((writes || reads || enables) && is_low(before, WIRE_CS))
        take_transfer(decoder, enables ? is_high(before, WIRE_RW) : !writes);
}

static void finish(struct decoder *decoder)
{
    struct parallel *parallel = &decoder->parallel;
    bool cut = in_mid_word(decoder) && !parallel->maybe_mid_word;
    parallel->length -= cut;
    break_line(decoder);
    if (cut)
        writer_warn(&decoder->writer,
                    "the capture is cut off in the middle of a word; dropped its first half");
}

const struct bus_decoder parallel_decoder = {follow, break_line, break_line, finish};
