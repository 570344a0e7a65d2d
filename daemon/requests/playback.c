#include "playback.h"

#include <uv.h>

#include "cycles.h"
#include "framing.h"

enum { LONGEST_SLICE_WORDS = 32768, LONGEST_SLICE_BYTES = 65536, LONGEST_SLICE_CYCLES = 1024 };

/* A word takes under a nanosecond as a pixel, a microsecond in a register, and fifty if it moves
 * a rail that a hundred clients watch. So a short slice comes first, and each is timed to set the
 * length of the next. Watched ones aim lower, since any quiet word may be followed by a costly one.
 */
enum { FIRST_SLICE_DIVISOR = 64, SLICE_NS = 100000, SAMPLED_SLICE_NS = 4000 };

/* Rails are sampled each millisecond. */
enum { SAMPLED_WAIT_STEP_NS = 2000000 };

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
    if (playback->is_sampled && cycle_kind(cycle_at(cycles, 0)) == VTFT__BUS__KIND__WAIT)
        playback->wait = (struct long_wait){.left_ns = cycle_operand(cycle_at(cycles, 0))};
    else
        cycles_play(cycles, count, display, &playback->values);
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

/* The steps grow, so that an hour is soon over even if the display never settles. */
static void play_wait(struct playback *playback, struct display *display)
{
    struct long_wait *wait = &playback->wait;
    uint64_t step_ns = SAMPLED_WAIT_STEP_NS + wait->done_ns / 32;
    if (step_ns > wait->left_ns || !playback->is_sampled || display_is_settled(display))
        step_ns = wait->left_ns;
    display_wait(display, step_ns);
    wait->left_ns -= step_ns;
    wait->done_ns += step_ns;
}

static void play_step(struct playback *playback, struct display *display)
{
    if (playback->wait.left_ns) {
        play_wait(playback, display);
        return;
    }
    if (playback->is_transaction && !playback->has_begun)
        display_select(display, true);
    playback->has_begun = true;

    size_t count = playback->remaining < playback->slice_length ? (size_t)playback->remaining
                                                                : playback->slice_length;
    if (count)
        playback->play_slice(playback, display, count);
    playback->remaining -= count;

    if (playback->is_transaction && playback->remaining == 0)
        display_select(display, false);
}

static void set_slice_length(struct playback *playback, uint64_t length)
{
    if (length > playback->longest_slice)
        length = playback->longest_slice;
    playback->slice_length = length ? (size_t)length : 1;
}

bool playback_run(struct playback *playback, struct display *display, uint64_t end_ns)
{
    uint64_t aim_ns = playback->is_sampled ? SAMPLED_SLICE_NS : SLICE_NS, now_ns = uv_hrtime();
    /* Stopping costs a copy, which a request that is soon done should not pay. */
    if (end_ns < now_ns + SLICE_NS)
        end_ns = now_ns + SLICE_NS;
    while (now_ns < end_ns) {
        uint64_t began_ns = now_ns;
        play_step(playback, display);
        if (!playback->remaining && !playback->wait.left_ns)
            return true;
        now_ns = uv_hrtime();
        set_slice_length(playback, playback->slice_length * aim_ns / (now_ns - began_ns + 1));
    }
    return false;
}

/* ---- Preparing ---- */

static bool prepare_cycles(struct playback *playback, const struct request *request,
                           const struct board_inputs *inputs, struct failure *why)
{
    *playback = (struct playback){.play_slice = play_cycles,
                                  .longest_slice = LONGEST_SLICE_CYCLES,
                                  .remaining = request->cycles.size / sizeof(uint32_t),
                                  .source = request->cycles};
    bool has_reads = false;
    if (!cycles_check(request->cycles, inputs, &has_reads, why))
        return false;
    return !has_reads || request->message.id == 0 ||
           buffer_reserve(&playback->values, request->cycles.size) || fail_for_memory(why);
}

static bool prepare_pixels(struct playback *playback, ProtobufCBinaryData pixels,
                           struct failure *why)
{
    *playback = (struct playback){.play_slice = play_pixels,
                                  .longest_slice = LONGEST_SLICE_WORDS,
                                  .remaining = pixels.len / sizeof(uint16_t),
                                  .source = {pixels.data, pixels.len}};
    return pixels.len % sizeof(uint16_t) == 0 ||
           FAIL(why, ERROR_INVALID, "pixels take two bytes each, and %zu is odd", pixels.len);
}

static bool prepare_bytes(struct playback *playback, ProtobufCBinaryData bytes)
{
    *playback = (struct playback){.play_slice = play_bytes,
                                  .longest_slice = LONGEST_SLICE_BYTES,
                                  .remaining = bytes.len,
                                  .source = {bytes.data, bytes.len}};
    return true;
}

static bool prepare_query(struct playback *playback, const Vtft__Query *query, struct failure *why)
{
    if (query->code > UINT8_MAX)
        return FAIL(why, ERROR_INVALID, "0x%X is too wide for a command", query->code);
    if (query->count > QUERY_MAX_BYTES)
        return FAIL(why, ERROR_LIMIT, "a query of %ju bytes is over the limit of %d",
                    (uintmax_t)query->count, QUERY_MAX_BYTES);
    *playback = (struct playback){.play_slice = play_query,
                                  .longest_slice = 1,
                                  .remaining = 1,
                                  .query_code = (uint8_t)query->code,
                                  .query_count = (size_t)query->count};
    return buffer_reserve(&playback->miso, playback->query_count) || fail_for_memory(why);
}

static bool prepare_fill(struct playback *playback, const Vtft__Fill *fill, struct failure *why)
{
    *playback = (struct playback){.play_slice = play_fill,
                                  .longest_slice = LONGEST_SLICE_WORDS,
                                  .remaining = fill->count,
                                  .fill_word = (uint16_t)fill->word};
    return fill->word <= UINT16_MAX ||
           FAIL(why, ERROR_INVALID, "0x%X is too wide for a 16-bit word", fill->word);
}

static bool prepare_spi(struct playback *playback, const Vtft__Request *message,
                        struct failure *why)
{
    bool is_transaction = message->body_case == VTFT__REQUEST__BODY_SPI;
    ProtobufCBinaryData mosi = is_transaction ? message->spi : message->spi_stream;
    *playback = (struct playback){.play_slice = play_spi,
                                  .longest_slice = LONGEST_SLICE_BYTES,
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
        return require_input(INPUT_REGISTERS, inputs, why) &&
               prepare_pixels(playback, message->pixels, why);
    case VTFT__REQUEST__BODY_DATA_BYTES:
        return require_input(INPUT_COMMANDS, inputs, why) &&
               prepare_bytes(playback, message->data_bytes);
    case VTFT__REQUEST__BODY_QUERY:
        return require_input(INPUT_COMMANDS, inputs, why) &&
               prepare_query(playback, message->query, why);
    case VTFT__REQUEST__BODY_FILL:
        return require_input(INPUT_REGISTERS, inputs, why) &&
               prepare_fill(playback, message->fill, why);
    default:
        return require_input(INPUT_SPI, inputs, why) && prepare_spi(playback, message, why);
    }
}

bool playback_prepare(struct playback *playback, const struct request *request,
                      const struct board_inputs *inputs, bool is_sampled, struct failure *why)
{
    if (!prepare_body(playback, request, inputs, why))
        return false;
    playback->is_sampled = is_sampled;
    if (is_sampled && playback->play_slice == play_cycles)
        playback->longest_slice = 1;
    set_slice_length(playback, is_sampled ? 1 : playback->longest_slice / FIRST_SLICE_DIVISOR);
    return true;
}

void playback_prepare_wait(struct playback *playback, uint64_t ns, bool is_sampled)
{
    *playback = (struct playback){.wait.left_ns = ns, .is_sampled = is_sampled};
}

bool playback_suspend(struct playback *playback)
{
    playback->is_suspended = buffer_append(&playback->kept, playback->source);
    if (playback->is_suspended)
        playback->source = buffer_bytes(&playback->kept);
    return playback->is_suspended;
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
