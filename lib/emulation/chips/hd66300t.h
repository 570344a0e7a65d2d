/* HD66300T: a column driver for television, with 120 analog outputs of four hold circuits each.
 * Source: Hitachi, HD66300T datasheet. Its 20 timing charts are lost, so the colour sequencer is
 * derived from the filter patterns and the sequence tables that survive.
 * Left out: offset voltage, and the slew that the bias voltages set. */
#ifndef VTFT_LIB_CHIPS_HD66300T_H
#define VTFT_LIB_CHIPS_HD66300T_H

#include "base/archive.h"

enum { HD66300T_OUTPUTS = 120, HD66300T_PHASES = 3 };

/* A and B sample one line while C and D are shown, and the other way round on the next line. */
enum hold_circuit { HOLD_A, HOLD_B, HOLD_C, HOLD_D, HOLD_COUNT };

struct hd66300t {
    /* How far the signal was from its centre; the sign is the same along a whole circuit. */
    uint8_t hold[HOLD_COUNT][HD66300T_OUTPUTS];
};

struct hd66300t_straps {
    bool ds;         /* double rate */
    bool lf;         /* inversion by line, rather than by field */
    bool msf1, msf2; /* the shift matrix */
};

/* For triangles, Vx and Vy carry the two kinds of row, so they take turns whatever L/F says
 * (modes 4, 11 and 17). */
static inline bool hd66300t_takes_turns(struct hd66300t_straps straps)
{
    return straps.msf1 && !straps.msf2;
}

/* The shift matrix's choice for one row: output D(k+1) samples Vx, or Vy, of number
 * (k + rotation) % 3 + 1. */
struct video_selection {
    unsigned rotation;
    bool vy;
};

/* `row` counts from the top of the glass. `fields_interleave` is what the timing of FD conveys. */
struct video_selection hd66300t_select(struct hd66300t_straps straps, bool second_field,
                                       bool fields_interleave, unsigned row);

/* The circuit that serves one half of an even or odd line. Single rate shows only A and D. */
enum hold_circuit hd66300t_circuit(struct hd66300t_straps straps, bool odd_line, bool second_half);

/* Three video inputs, at the instants of a chain's clocks: input i is at[i][clock * stride]. */
struct video_inputs {
    const uint8_t *at[HD66300T_PHASES];
    size_t stride;
    size_t clock_count;
};

/* Shifts one start pulse along a chain of chips, from DL to DR or, with SHL, back. Outputs that it
 * does not reach keep what they held. */
void hd66300t_sample(struct hd66300t *chain, size_t chip_count, bool shl, enum hold_circuit circuit,
                     unsigned rotation, struct video_inputs inputs);

#endif
