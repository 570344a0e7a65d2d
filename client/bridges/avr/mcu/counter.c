#include "counter.h"

/* The last three are PWM; the last two count up and then down. */
enum waveform { NORMAL, CTC, FAST_PWM, PHASE_CORRECT, FREQUENCY_CORRECT };
/* Any other TOP is the figure itself. */
enum { TOP_MAX, TOP_COMPARE_A, TOP_CAPTURE };
enum { OUTPUT_OFF, OUTPUT_TOGGLE, OUTPUT_CLEAR, OUTPUT_SET };

/* The datasheet's "Waveform Generation Mode Bit Description". Assumed: the reserved 13 is normal.
 */
static const struct mode {
    enum waveform waveform;
    uint16_t top;
} modes[16] = {
    [0] = {NORMAL, TOP_MAX},
    [1] = {PHASE_CORRECT, 0xFF},
    [2] = {PHASE_CORRECT, 0x1FF},
    [3] = {PHASE_CORRECT, 0x3FF},
    [4] = {CTC, TOP_COMPARE_A},
    [5] = {FAST_PWM, 0xFF},
    [6] = {FAST_PWM, 0x1FF},
    [7] = {FAST_PWM, 0x3FF},
    [8] = {FREQUENCY_CORRECT, TOP_CAPTURE},
    [9] = {FREQUENCY_CORRECT, TOP_COMPARE_A},
    [10] = {PHASE_CORRECT, TOP_CAPTURE},
    [11] = {PHASE_CORRECT, TOP_COMPARE_A},
    [12] = {CTC, TOP_CAPTURE},
    [14] = {FAST_PWM, TOP_CAPTURE},
    [15] = {FAST_PWM, TOP_COMPARE_A},
};

static enum waveform waveform_of(const struct counter *counter)
{
    return modes[counter->mode].waveform;
}

static uint16_t top_of(const struct counter *counter)
{
    switch (modes[counter->mode].top) {
    case TOP_MAX:
        return counter->max;
    case TOP_COMPARE_A:
        return counter->channels[0].compare;
    case TOP_CAPTURE:
        return counter->capture;
    default:
        return modes[counter->mode].top;
    }
}

static void load_buffers(struct counter *counter)
{
    for (unsigned i = 0; i < CHANNEL_COUNT; i++)
        counter->channels[i].compare = counter->channels[i].buffer;
}

void counter_set_mode(struct counter *counter, uint8_t mode)
{
    counter->mode = mode;
    if (waveform_of(counter) < PHASE_CORRECT)
        counter->falling = false;
    if (waveform_of(counter) < FAST_PWM)
        load_buffers(counter);
}

void counter_set_compare(struct counter *counter, unsigned channel, uint16_t value)
{
    uint16_t top = modes[counter->mode].top;
    counter->channels[channel].buffer = value & (top > TOP_CAPTURE ? top : counter->max);
    if (waveform_of(counter) < FAST_PWM)
        load_buffers(counter);
}

bool counter_drives_output(const struct counter *counter, unsigned channel)
{
    unsigned output_mode = counter->channels[channel].output_mode;
    if (output_mode != OUTPUT_TOGGLE || waveform_of(counter) < FAST_PWM)
        return output_mode != OUTPUT_OFF;
    return channel == 0 && (modes[counter->mode].top == TOP_COMPARE_A || counter->mode == 14);
}

bool counter_can_capture(const struct counter *counter)
{
    return modes[counter->mode].top != TOP_CAPTURE;
}

/* ---- One tick, which is the definition. Each part returns its signals. ---- */

static unsigned match(struct counter *counter)
{
    unsigned signals = 0;
    for (unsigned i = 0; i < CHANNEL_COUNT && !counter->just_written; i++) {
        struct channel *channel = &counter->channels[i];
        if (channel->compare != counter->value)
            continue;
        signals |= 1U << i;
        if (!counter_drives_output(counter, i))
            continue;
        signals |= 1U << SIGNAL_OUTPUT;
        channel->output = channel->output_mode == OUTPUT_TOGGLE
                              ? !channel->output
                              : (channel->output_mode == OUTPUT_SET) != counter->falling;
    }
    return signals;
}

static unsigned reach_top(const struct counter *counter)
{
    return counter_can_capture(counter) ? 0 : 1U << SIGNAL_CAPTURE;
}

static unsigned start_fast_period(struct counter *counter)
{
    unsigned signals = 1U << SIGNAL_OVERFLOW;
    load_buffers(counter);
    for (struct channel *channel = counter->channels; channel < counter->channels + CHANNEL_COUNT;
         channel++) {
        if (channel->output_mode >= OUTPUT_CLEAR) {
            channel->output = channel->output_mode == OUTPUT_CLEAR;
            signals |= 1U << SIGNAL_OUTPUT;
        }
    }
    return signals;
}

/* A counter that is past its TOP runs on to MAX. */
static unsigned tick_single_slope(struct counter *counter)
{
    bool fast = waveform_of(counter) == FAST_PWM;
    bool at_top = counter->value == top_of(counter) && (fast || !counter->just_written);
    unsigned signals = match(counter);
    if (at_top)
        signals |= reach_top(counter) | (fast ? start_fast_period(counter) : 0);
    if (counter->value == counter->max && !fast)
        signals |= 1U << SIGNAL_OVERFLOW;
    counter->value = at_top ? 0 : (counter->value + 1) & counter->max;
    return signals;
}

static unsigned tick_dual_slope(struct counter *counter)
{
    bool at_bottom = counter->falling && counter->value == 0;
    bool at_top = !counter->falling && counter->value == top_of(counter);
    counter->falling ^= at_bottom || at_top;
    unsigned signals = match(counter);
    if (at_top)
        signals |= reach_top(counter);
    if (at_bottom)
        signals |= 1U << SIGNAL_OVERFLOW;
    if (waveform_of(counter) == PHASE_CORRECT ? at_top : at_bottom)
        load_buffers(counter);

    if (counter->value == 0 && (counter->falling || top_of(counter) == 0))
        return signals; /* a TOP of 0 leaves it nowhere to go */
    counter->value = (uint16_t)((counter->value + (counter->falling ? -1 : 1)) & counter->max);
    return signals;
}

static unsigned tick(struct counter *counter)
{
    unsigned signals = waveform_of(counter) < PHASE_CORRECT ? tick_single_slope(counter)
                                                            : tick_dual_slope(counter);
    counter->just_written = false;
    return signals;
}

/* ---- Many ticks ---- */

static uint32_t nearer(const struct counter *counter, uint32_t distance, uint16_t landmark)
{
    uint32_t other = counter->falling ? (uint32_t)counter->value - landmark
                                      : (uint32_t)landmark - counter->value;
    return other < distance ? other : distance;
}

/* Passes up to `ticks` that do nothing but count, and returns how many. */
static uint32_t coast(struct counter *counter, uint64_t ticks)
{
    uint32_t distance = counter->falling ? counter->value : counter->max - counter->value;
    distance = nearer(counter, distance, top_of(counter));
    for (unsigned i = 0; i < CHANNEL_COUNT; i++)
        distance = nearer(counter, distance, counter->channels[i].compare);
    if (distance > ticks)
        distance = (uint32_t)ticks;

    counter->value = (uint16_t)(counter->value + (counter->falling ? -distance : distance));
    counter->just_written &= distance == 0;
    return distance;
}

/* The ticks after which all is as now, a toggling output included; or 0 if that is not known. */
static uint32_t repeat_length(const struct counter *counter)
{
    uint32_t top = top_of(counter);
    for (unsigned i = 0; i < CHANNEL_COUNT; i++)
        if (counter->channels[i].compare != counter->channels[i].buffer)
            return 0;
    if (counter->value > top)
        return 0;
    return waveform_of(counter) < PHASE_CORRECT ? 2 * (top + 1) : 4 * (top ? top : 1);
}

unsigned counter_advance(struct counter *counter, uint64_t ticks)
{
    unsigned signals = 0;
    while ((ticks -= coast(counter, ticks)) > 0) {
        signals |= tick(counter);
        uint32_t repeat = repeat_length(counter);
        if (--ticks > 2 * repeat && repeat)
            ticks = repeat + ticks % repeat;
    }
    return signals;
}

uint32_t counter_ticks_until(const struct counter *counter, unsigned signals)
{
    /* Enough slopes to come round from past TOP, load the buffers, and go up and down again. */
    enum { SLOPES = 6, LANDMARKS = SLOPES * (CHANNEL_COUNT + 1) };
    struct counter future = *counter;
    uint32_t ticks = 0;
    for (unsigned i = 0; i < LANDMARKS && signals; i++) {
        ticks += coast(&future, UINT32_MAX) + 1;
        if (tick(&future) & signals)
            return ticks;
    }
    return 0;
}
