/* The cycles of a Bus, as they are on the wire, and the inputs that traffic needs of a board. */
#ifndef VTFT_DAEMON_CYCLES_H
#define VTFT_DAEMON_CYCLES_H

#include <endian.h>
#include <string.h>

#include "bytes.h"
#include "display.h"
#include "failure.h"

enum input {
    INPUT_ANY = 1,
    INPUT_REGISTERS = 2,
    INPUT_PARALLEL = 4,
    INPUT_SPI = 8,
    INPUT_GATE = 16,
    INPUT_COMMANDS = 32,
};

bool require_input(unsigned input, const struct board_inputs *inputs, struct failure *why);

static inline uint32_t cycle_at(const uint8_t *cycles, size_t index)
{
    uint32_t cycle;
    memcpy(&cycle, cycles + index * sizeof cycle, sizeof cycle);
    return le32toh(cycle);
}

bool cycles_check(struct bytes cycles, const struct board_inputs *inputs, bool *has_reads,
                  struct failure *why);

/* What is read joins `values` as uint32_t, if room has been reserved there. */
void cycles_play(const uint8_t *cycles, size_t count, struct display *display,
                 struct buffer *values);

#endif
