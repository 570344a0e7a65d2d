#include "chips/hd66330t.h"

#include <string.h>

void hd66330t_shift(struct hd66330t *chain, size_t chip_count, bool shl, const uint8_t *codes,
                    size_t count)
{
    for (size_t enabled = 0; enabled < chip_count && count > 0; enabled++) {
        struct hd66330t *chip = &chain[shl ? chip_count - 1 - enabled : enabled];
        size_t taken = fewer(count, HD66330T_OUTPUTS);
        if (shl)
            for (size_t i = 0; i < taken; i++)
                chip->latch_1[HD66330T_OUTPUTS - 1 - i] = codes[i];
        else
            memcpy(chip->latch_1, codes, taken);
        codes += taken;
        count -= taken;
    }
}

void hd66330t_latch(struct hd66330t *chip)
{
    memcpy(chip->latch_2, chip->latch_1, sizeof chip->latch_2);
}

double hd66330t_volts(const double references[HD66330T_REFERENCES], unsigned code)
{
    const double *below = &references[code / 8];
    return below[0] + (below[1] - below[0]) * (code % 8 + 1) / 8;
}

void hd66330t_archive(struct hd66330t *chip, struct archive *archive)
{
    archive_bytes(archive, "latch_1", chip->latch_1, sizeof chip->latch_1, HD66330T_CODES - 1);
    archive_bytes(archive, "latch_2", chip->latch_2, sizeof chip->latch_2, HD66330T_CODES - 1);
}
