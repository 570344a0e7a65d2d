#include "playback.h"

#include <endian.h>
#include <string.h>

#include "framing.h"

/* A small board's whole frame is one slice. Played word by word, that takes a few milliseconds. */
enum {
    SLICE_WORDS = 32768,
    SLICE_BYTES = 65536,
    SLICE_CYCLES = 1024,
};

/* With subscribers to the rails, one wait can bring hundreds of samples, and any word one. */
enum { SAMPLED_SLICE_WORDS = 4096, SAMPLED_SLICE_CYCLES = 4 };

/* ---- Bus cycles ---- */

enum input {
    INPUT_ANY = 1,
    INPUT_REGISTERS = 2,
    INPUT_PARALLEL = 4,
    INPUT_SPI = 8,
    INPUT_GATE = 16,
    INPUT_COMMANDS = 32,
};

enum { KIND_COUNT = 1 << (32 - CYCLE_KIND_SHIFT), BYTE = 0xFF, WORD = 0xFFFF };

static const struct cycle_rule {
    unsigned input; /* a set of them; none for an unknown kind */
    uint32_t operand_bits;
    bool reads;
} cycle_rules[KIND_COUNT] = {
    [VTFT__BUS__KIND__REG] = {INPUT_REGISTERS, BYTE << 16 | WORD, false},
    [VTFT__BUS__KIND__INDEX] = {INPUT_REGISTERS, WORD, false},
    [VTFT__BUS__KIND__DATA] = {INPUT_REGISTERS, WORD, false},
    [VTFT__BUS__KIND__READ] = {INPUT_REGISTERS, CYCLE_RS, true},
    [VTFT__BUS__KIND__STROBE] = {INPUT_PARALLEL, CYCLE_RS /* and the bus's lines */, false},
    [VTFT__BUS__KIND__READ_STROBE] = {INPUT_PARALLEL, CYCLE_RS, true},
    [VTFT__BUS__KIND__SELECT] = {INPUT_REGISTERS, 1, false},
    [VTFT__BUS__KIND__SPI] = {INPUT_SPI, BYTE, false},
    [VTFT__BUS__KIND__SPI_READ] = {INPUT_SPI, BYTE, true},
    [VTFT__BUS__KIND__GATE] = {INPUT_GATE, WORD, false},
    [VTFT__BUS__KIND__WAIT] = {INPUT_ANY, CYCLE_OPERAND_MAX, false},
    [VTFT__BUS__KIND__LINE] = {INPUT_ANY, CYCLE_OPERAND_MAX, false},
    [VTFT__BUS__KIND__BYTE] = {INPUT_COMMANDS, BYTE, false},
    [VTFT__BUS__KIND__DC] = {INPUT_COMMANDS, 1, false},
    [VTFT__BUS__KIND__SPI_BITS] = {INPUT_COMMANDS | INPUT_SPI, 7 << SPI_BITS_COUNT_SHIFT | BYTE,
                                   true},
};

/* Returns NULL, or what the board lacks. */
static const char *missing_input(unsigned input, const struct board_inputs *inputs)
{
    if (input != INPUT_ANY && !inputs->has_registers)
        return "this board has no registers or RAM; it takes frames and scan lines";
    if ((input & INPUT_PARALLEL) && !inputs->bus_width)
        return "this board has no parallel bus; its option `bus` chooses one";
    if ((input & INPUT_SPI) && !inputs->has_spi)
        return "this board has no SPI; see its option `bus`";
    if ((input & INPUT_GATE) && !inputs->has_gate_serial)
        return "this board has no gate serial interface";
    if ((input & INPUT_COMMANDS) && !inputs->has_commands)
        return "this board takes no commands, and has no D/C line";
    return NULL;
}

static bool require(unsigned input, const struct board_inputs *inputs, struct failure *why)
{
    const char *missing = missing_input(input, inputs);
    return !missing || FAIL(why, ERROR_INVALID, "%s", missing);
}

static uint32_t cycle_at(const uint8_t *cycles, size_t index)
{
    uint32_t cycle;
    memcpy(&cycle, cycles + index * sizeof cycle, sizeof cycle);
    return le32toh(cycle);
}

static bool check_cycle(uint32_t cycle, const struct board_inputs *inputs, struct failure *why)
{
    const struct cycle_rule *rule = &cycle_rules[cycle_kind(cycle)];
    if (!rule->input)
        return FAIL(why, ERROR_UNSUPPORTED, "bus cycle 0x%08X is of an unknown kind", cycle);
    if (!require(rule->input, inputs, why))
        return false;

    uint32_t stray = cycle_operand(cycle) & ~rule->operand_bits;
    if (cycle_kind(cycle) == VTFT__BUS__KIND__STROBE)
        return stray >> inputs->bus_width == 0 ||
               FAIL(why, ERROR_INVALID, "a value is too wide for the %u-bit bus",
                    inputs->bus_width);
    return !stray || FAIL(why, ERROR_INVALID, "a bus cycle of kind %d has the unused bits 0x%X set",
                          cycle_kind(cycle), stray);
}

/* The rules only forbid bits, so all cycles of a kind pass if their union does. */
static bool check_cycles(struct bytes cycles, const struct board_inputs *inputs, bool *has_reads,
                         struct failure *why)
{
    uint32_t unions[KIND_COUNT] = {0};
    for (size_t i = 0; i < cycles.size / sizeof(uint32_t); i++) {
        uint32_t cycle = cycle_at(cycles.data, i);
        uint32_t *seen = &unions[cycle_kind(cycle)];
        if (cycle & ~*seen)
            *seen |= cycle;
    }
    /* The only cycle that leaves no trace is a REG of zeros. */
    for (size_t i = 0; !inputs->has_registers && i < cycles.size / sizeof(uint32_t); i++)
        if (cycle_at(cycles.data, i) == 0)
            return require(INPUT_REGISTERS, inputs, why);

    for (int kind = 0; kind < KIND_COUNT; kind++) {
        if (unions[kind] && !check_cycle(unions[kind], inputs, why))
            return false;
        *has_reads |= unions[kind] && cycle_rules[kind].reads;
    }
    return true;
}

static void keep_value(struct buffer *values, uint32_t value)
{
    if (values->data)
        buffer_append(values, (struct bytes){(const uint8_t *)&value, sizeof value});
}

static void play_cycle(struct playback *playback, struct display *display, uint32_t cycle)
{
    uint32_t operand = cycle_operand(cycle);
    bool rs = cycle & CYCLE_RS;
    uint8_t mosi = (uint8_t)operand, miso = 0;
    switch (cycle_kind(cycle)) {
    case VTFT__BUS__KIND__REG:
        display_index(display, (uint16_t)(operand >> 16));
        display_data(display, (uint16_t)operand);
        break;
    case VTFT__BUS__KIND__INDEX:
        display_index(display, (uint16_t)operand);
        break;
    case VTFT__BUS__KIND__DATA:
        display_data(display, (uint16_t)operand);
        break;
    case VTFT__BUS__KIND__READ:
        keep_value(&playback->values, display_read(display, rs));
        break;
    case VTFT__BUS__KIND__STROBE:
        display_strobe(display, rs, operand & ~CYCLE_RS);
        break;
    case VTFT__BUS__KIND__READ_STROBE:
        keep_value(&playback->values, display_read_strobe(display, rs));
        break;
    case VTFT__BUS__KIND__SELECT:
        display_select(display, operand);
        break;
    case VTFT__BUS__KIND__SPI:
        display_spi(display, &mosi, NULL, 1);
        break;
    case VTFT__BUS__KIND__SPI_READ:
        display_spi(display, &mosi, &miso, 1);
        keep_value(&playback->values, miso);
        break;
    case VTFT__BUS__KIND__BYTE:
        display_bytes(display, &mosi, 1);
        break;
    case VTFT__BUS__KIND__DC:
        display_dc(display, operand);
        break;
    case VTFT__BUS__KIND__SPI_BITS:
        keep_value(&playback->values, display_spi_bits(display, mosi, cycle_bit_count(cycle)));
        break;
    case VTFT__BUS__KIND__GATE:
        display_gate_word(display, (uint16_t)operand);
        break;
    case VTFT__BUS__KIND__WAIT:
        display_wait(display, operand);
        break;
    default:
        display_set_line(display, operand);
    }
}

/* ---- Slices ---- */

static const uint8_t *take_source(struct playback *playback, size_t size)
{
    const uint8_t *taken = playback->source.data;
    playback->source = bytes_after(playback->source, size);
    return taken;
}

static void play_cycles(struct playback *playback, struct display *display, size_t count)
{
    const uint8_t *cycles = take_source(playback, count * sizeof(uint32_t));
    for (size_t i = 0; i < count; i++)
        play_cycle(playback, display, cycle_at(cycles, i));
}

static void play_pixels(struct playback *playback, struct display *display, size_t count)
{
    display_burst(display, take_source(playback, count * sizeof(uint16_t)), count);
}

static void play_bytes(struct playback *playback, struct display *display, size_t count)
{
    display_bytes(display, take_source(playback, count), count);
}

static void play_query(struct playback *playback, struct display *display, size_t count)
{
    (void)count;
    display_query(display, playback->query_code, playback->miso.data, playback->query_count);
    playback->miso.size = playback->query_count;
}

static void play_fill(struct playback *playback, struct display *display, size_t count)
{
    display_fill(display, playback->fill_word, count);
}

static void play_spi(struct playback *playback, struct display *display, size_t count)
{
    struct buffer *miso = &playback->miso;
    display_spi(display, take_source(playback, count), miso->data ? miso->data + miso->size : NULL,
                count);
    if (miso->data)
        miso->size += count;
}

bool playback_step(struct playback *playback, struct display *display)
{
    if (playback->is_transaction && !playback->has_begun)
        display_select(display, true);
    playback->has_begun = true;

    size_t count =
        playback->remaining < playback->slice_length ? playback->remaining : playback->slice_length;
    if (count)
        playback->play_slice(playback, display, count);
    playback->remaining -= count;

    if (playback->is_transaction && playback->remaining == 0)
        display_select(display, false);
    return playback->remaining > 0;
}

/* ---- Preparing ---- */

static bool prepare_cycles(struct playback *playback, const struct request *request,
                           const struct board_inputs *inputs, struct failure *why)
{
    *playback = (struct playback){.play_slice = play_cycles,
                                  .slice_length = SLICE_CYCLES,
                                  .remaining = request->cycles.size / sizeof(uint32_t),
                                  .source = request->cycles};
    bool has_reads = false;
    if (!check_cycles(request->cycles, inputs, &has_reads, why))
        return false;
    return !has_reads || request->message.id == 0 ||
           buffer_reserve(&playback->values, request->cycles.size) || fail_for_memory(why);
}

static bool prepare_pixels(struct playback *playback, ProtobufCBinaryData pixels,
                           struct failure *why)
{
    *playback = (struct playback){.play_slice = play_pixels,
                                  .slice_length = SLICE_WORDS,
                                  .remaining = pixels.len / sizeof(uint16_t),
                                  .source = {pixels.data, pixels.len}};
    return pixels.len % sizeof(uint16_t) == 0 ||
           FAIL(why, ERROR_INVALID, "pixels take two bytes each, and %zu is odd", pixels.len);
}

static bool prepare_bytes(struct playback *playback, ProtobufCBinaryData bytes)
{
    *playback = (struct playback){.play_slice = play_bytes,
                                  .slice_length = SLICE_BYTES,
                                  .remaining = bytes.len,
                                  .source = {bytes.data, bytes.len}};
    return true;
}

static bool prepare_query(struct playback *playback, const Vtft__Query *query, struct failure *why)
{
    if (query->code > BYTE)
        return FAIL(why, ERROR_INVALID, "0x%X is too wide for a command", query->code);
    if (query->count > QUERY_MAX_BYTES)
        return FAIL(why, ERROR_LIMIT, "a query of %ju bytes is over the limit of %d",
                    (uintmax_t)query->count, QUERY_MAX_BYTES);
    *playback = (struct playback){.play_slice = play_query,
                                  .slice_length = 1,
                                  .remaining = 1,
                                  .query_code = (uint8_t)query->code,
                                  .query_count = (size_t)query->count};
    return buffer_reserve(&playback->miso, playback->query_count) || fail_for_memory(why);
}

static bool prepare_fill(struct playback *playback, const Vtft__Fill *fill, struct failure *why)
{
    *playback = (struct playback){.play_slice = play_fill,
                                  .slice_length = SLICE_WORDS,
                                  .remaining = fill->count,
                                  .fill_word = (uint16_t)fill->word};
    return fill->word <= WORD ||
           FAIL(why, ERROR_INVALID, "0x%X is too wide for a 16-bit word", fill->word);
}

static bool prepare_spi(struct playback *playback, const Vtft__Request *message,
                        struct failure *why)
{
    bool is_transaction = message->body_case == VTFT__REQUEST__BODY_SPI;
    ProtobufCBinaryData mosi = is_transaction ? message->spi : message->spi_stream;
    *playback = (struct playback){.play_slice = play_spi,
                                  .slice_length = SLICE_BYTES,
                                  .remaining = mosi.len,
                                  .source = {mosi.data, mosi.len},
                                  .is_transaction = is_transaction};
    return message->id == 0 || buffer_reserve(&playback->miso, mosi.len) || fail_for_memory(why);
}

static bool prepare_body(struct playback *playback, const struct request *request,
                         const struct board_inputs *inputs, struct failure *why)
{
    const Vtft__Request *message = &request->message;
    switch (message->body_case) {
    case VTFT__REQUEST__BODY_BUS:
        return prepare_cycles(playback, request, inputs, why);
    case VTFT__REQUEST__BODY_PIXELS:
        return require(INPUT_REGISTERS, inputs, why) &&
               prepare_pixels(playback, message->pixels, why);
    case VTFT__REQUEST__BODY_DATA_BYTES:
        return require(INPUT_COMMANDS, inputs, why) && prepare_bytes(playback, message->data_bytes);
    case VTFT__REQUEST__BODY_QUERY:
        return require(INPUT_COMMANDS, inputs, why) && prepare_query(playback, message->query, why);
    case VTFT__REQUEST__BODY_FILL:
        return require(INPUT_REGISTERS, inputs, why) && prepare_fill(playback, message->fill, why);
    default:
        return require(INPUT_SPI, inputs, why) && prepare_spi(playback, message, why);
    }
}

bool playback_prepare(struct playback *playback, const struct request *request,
                      const struct board_inputs *inputs, bool is_sampled, struct failure *why)
{
    if (!prepare_body(playback, request, inputs, why))
        return false;
    if (is_sampled)
        playback->slice_length =
            playback->play_slice == play_cycles ? SAMPLED_SLICE_CYCLES : SAMPLED_SLICE_WORDS;
    if (playback->remaining <= playback->slice_length ||
        buffer_reserve(&playback->kept, playback->source.size))
        return true;
    playback_finish(playback);
    return fail_for_memory(why);
}

void playback_suspend(struct playback *playback)
{
    buffer_append(&playback->kept, playback->source);
    playback->source = buffer_bytes(&playback->kept);
    playback->is_suspended = true;
}

void playback_describe_reads(const struct playback *playback, Vtft__Reads *reads)
{
    vtft__reads__init(reads);
    reads->n_values = playback->values.size / sizeof(uint32_t);
    reads->values = (void *)playback->values.data;
    reads->miso = (ProtobufCBinaryData){playback->miso.size, playback->miso.data};
}

void playback_finish(struct playback *playback)
{
    buffer_finish(&playback->values);
    buffer_finish(&playback->miso);
    buffer_finish(&playback->kept);
    playback->is_suspended = false;
}
