/* The ways in which a display spoils a picture. A set of them is a sum. */
#ifndef VTFT_COMMON_CAUSE_H
#define VTFT_COMMON_CAUSE_H

#include <stddef.h>

enum cause {
    CAUSE_MIRRORED_H = 1 << 0,
    CAUSE_MIRRORED_V = 1 << 1,
    CAUSE_TURNED_90 = 1 << 2, /* clockwise */
    CAUSE_TURNED_180 = 1 << 3,
    CAUSE_TURNED_270 = 1 << 4,
    CAUSE_SHIFTED = 1 << 5,
    CAUSE_RED_BLUE_SWAPPED = 1 << 6,
    CAUSE_NEGATIVE = 1 << 7,
    CAUSE_BYTES_SWAPPED = 1 << 8,
    CAUSE_ROUNDING = 1 << 9,
    CAUSE_BLANK = 1 << 10,
};

enum { CAUSE_COUNT = 11, CAUSES_SIDEWAYS = CAUSE_TURNED_90 | CAUSE_TURNED_270 };

/* The names that users see. Returns how many. */
static inline size_t cause_names(unsigned causes, const char *names[CAUSE_COUNT])
{
    static const char *const all[CAUSE_COUNT] = {
        "mirrored-h",       "mirrored-v", "turned-90",     "turned-180", "turned-270", "shifted",
        "red-blue-swapped", "negative",   "bytes-swapped", "rounding",   "blank"};
    size_t count = 0;
    for (size_t bit = 0; bit < CAUSE_COUNT; bit++)
        if (causes >> bit & 1)
            names[count++] = all[bit];
    return count;
}

#endif
