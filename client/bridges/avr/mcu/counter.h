/* How a timer counts, in ticks of its own clock. As in the datasheet's timing diagrams, what a
 * value brings about happens at the tick that leaves it. */
#ifndef VTFT_AVR_COUNTER_H
#define VTFT_AVR_COUNTER_H

#include <stdbool.h>
#include <stdint.h>

enum { CHANNEL_COUNT = 3 };

/* Bit numbers in a set of signals. The channels' compare matches come first. */
enum { SIGNAL_OVERFLOW = CHANNEL_COUNT, SIGNAL_CAPTURE, FLAG_COUNT, SIGNAL_OUTPUT = FLAG_COUNT };

/* All zeros but `max` is a counter after a reset. */
struct counter {
    uint16_t max;
    uint8_t mode; /* WGM3..0, as a 16-bit timer has them */
    uint16_t value;
    bool falling;
    bool just_written; /* which blocks any match at the next tick */
    uint16_t capture;
    struct channel {
        uint16_t compare, buffer;
        uint8_t output_mode; /* COM1..0 */
        bool output;
    } channels[CHANNEL_COUNT];
};

void counter_set_mode(struct counter *counter, uint8_t mode);
void counter_set_compare(struct counter *counter, unsigned channel, uint16_t value);

bool counter_drives_output(const struct counter *counter, unsigned channel);
/* False if the capture register is TOP. */
bool counter_can_capture(const struct counter *counter);

/* Returns the signals that were given. Takes no longer for more ticks than two periods have. */
unsigned counter_advance(struct counter *counter, uint64_t ticks);
/* Until one of the signals is given; 0 if none ever is. */
uint32_t counter_ticks_until(const struct counter *counter, unsigned signals);

#endif
