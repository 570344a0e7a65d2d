/* HD66330T: a column driver with 192 outputs of 64 levels each.
 * Source: Hitachi, HD66330T datasheet. Left out: output offset, resistance and delay. */
#ifndef VTFT_LIB_CHIPS_HD66330T_H
#define VTFT_LIB_CHIPS_HD66330T_H

#include "base/archive.h"

enum { HD66330T_OUTPUTS = 192, HD66330T_REFERENCES = 9, HD66330T_CODES = 64 };

struct hd66330t {
    uint8_t latch_1[HD66330T_OUTPUTS];
    uint8_t latch_2[HD66330T_OUTPUTS];
};

/* CL2, three dots a clock, into a chain of chips: each hands on through EIO once it is full, and
 * dots past the last chip are lost. The figure is lost; assumed: SHL=0 fills Y1 first, and SHL=1
 * runs the whole chain backwards, dot by dot. */
void hd66330t_shift(struct hd66330t *chain, size_t chip_count, bool shl, const uint8_t *codes,
                    size_t count);

/* CL1. */
void hd66330t_latch(struct hd66330t *chip);

/* While CL4 is high an output is at the reference above its code, which is the level of the
 * highest code in its eight. */
static inline uint8_t hd66330t_output(const struct hd66330t *chip, size_t output, bool cl4)
{
    return chip->latch_2[output] | (cl4 ? 7 : 0);
}

double hd66330t_volts(const double references[HD66330T_REFERENCES], unsigned code);

void hd66330t_archive(struct hd66330t *chip, struct archive *archive);

#endif
