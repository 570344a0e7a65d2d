#include "chips/hd66300t.h"

struct video_selection hd66300t_select(struct hd66300t_straps straps, bool second_field,
                                       bool fields_interleave, unsigned row)
{
    if (hd66300t_takes_turns(straps)) {
        bool starts_with_vy = second_field && (fields_interleave || !straps.ds);
        return (struct video_selection){.vy = row % 2 != starts_with_vy};
    }

    /* Mode 5 runs Vx1, Vx3, Vx2, and mode 12 shows that its family has MSF2=1.
     * Assumed: MSF2=0 turns the other way. */
    unsigned turn = straps.msf2 ? HD66300T_PHASES - 1 : 1;
    return (struct video_selection){
        .rotation = straps.msf1 ? 0 : row * turn % HD66300T_PHASES,
        .vy = (straps.lf && row % 2) != second_field,
    };
}

enum hold_circuit hd66300t_circuit(struct hd66300t_straps straps, bool odd_line, bool second_half)
{
    if (!straps.ds)
        return odd_line ? HOLD_D : HOLD_A;
    return (enum hold_circuit)((odd_line ? HOLD_C : HOLD_A) + second_half);
}

void hd66300t_sample(struct hd66300t *chain, size_t chip_count, bool shl, enum hold_circuit circuit,
                     unsigned rotation, struct video_inputs inputs)
{
    for (size_t turn = 0; turn < chip_count; turn++) {
        size_t first_clock = turn * HD66300T_OUTPUTS;
        if (first_clock >= inputs.clock_count)
            return;
        size_t clocks = fewer(HD66300T_OUTPUTS, inputs.clock_count - first_clock);
        uint8_t *hold = chain[shl ? chip_count - 1 - turn : turn].hold[circuit];

        /* Each of HCK1 to HCK3 serves every third output, and so one input. */
        for (size_t phase = 0; phase < HD66300T_PHASES; phase++) {
            size_t first_output = shl ? HD66300T_OUTPUTS - 1 - phase : phase;
            const uint8_t *video = inputs.at[(first_output + rotation) % HD66300T_PHASES];
            for (size_t clock = phase; clock < clocks; clock += HD66300T_PHASES)
                hold[shl ? HD66300T_OUTPUTS - 1 - clock : clock] =
                    video[(first_clock + clock) * inputs.stride];
        }
    }
}
