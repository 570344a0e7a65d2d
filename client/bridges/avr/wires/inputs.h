/* What happens to the part from outside, and when: buttons, voltages and typing. */
#ifndef VTFT_AVR_INPUTS_H
#define VTFT_AVR_INPUTS_H

#include "flags.h"
#include "pin_names.h"

/* As the user gave them: arrays of const char *. */
struct input_sources {
    struct array settings, files;
};

/* For a struct input_sources. */
extern const struct flag input_flags[];

/* All zeros but `names` is an empty one. */
struct inputs {
    const struct pin_names *names;
    struct array events;
    struct array texts; /* bytes */
    size_t next;
};

/* On failure it has said why. */
bool inputs_read(struct inputs *inputs, const struct input_sources *sources);
/* Plays those of time 0 at once, and the rest as the CPU gets to them. Says so if it will not. */
void inputs_start(struct inputs *inputs, uint64_t end_ns);

#endif
