/* How a screen is compared with a golden picture. Flags and scripts use the same names. */
#ifndef VTFT_CLI_GOLDEN_H
#define VTFT_CLI_GOLDEN_H

#include <vtft_expect.h>

#include "flags.h"

enum { MAX_MASKS = 32 };

struct masks {
    size_t count;
    vtft_rect rects[MAX_MASKS];
};

struct golden {
    const char *path;
    vtft_expect_options options; /* but for its masks */
    struct masks masks;
};

/* Both for a struct golden: what counts as a match, and which files are written. */
extern const struct flag golden_match_flags[];
extern const struct flag golden_file_flags[];

/* 0 to 255, into a uint32_t. */
const char *take_color_tolerance(const char *text, void *member);

/* Returns the library's status. Free *result with vtft_expect_free(). */
int golden_compare(vtft *d, const struct golden *golden, vtft_expect_result **result);

#endif
