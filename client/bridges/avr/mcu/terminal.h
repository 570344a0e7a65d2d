/* The far end of a serial port. */
#ifndef VTFT_AVR_TERMINAL_H
#define VTFT_AVR_TERMINAL_H

#include <stdint.h>

#include "array.h"

struct terminal {
    struct array *printed; /* bytes; all of a part's ports print to one */
    struct array typed;    /* bytes */
    size_t taken;
};

static inline void terminal_print(struct terminal *terminal, uint8_t byte)
{
    ARRAY_ADD(terminal->printed, uint8_t) = byte;
}

static inline size_t terminal_waiting(const struct terminal *terminal)
{
    return terminal->typed.count - terminal->taken;
}

static inline uint8_t terminal_take(struct terminal *terminal)
{
    return terminal_waiting(terminal) ? ((uint8_t *)terminal->typed.items)[terminal->taken++] : 0;
}

#endif
