/* Finds the word that a typo was meant to be. */
#ifndef VTFT_SUPPORT_SPELLING_H
#define VTFT_SUPPORT_SPELLING_H

#include <stddef.h>

/* Set `typed`, offer each candidate, then read `nearest` or ask for the hint. */
struct spelling {
    const char *typed;
    const char *nearest;
    size_t distance;
    char hint[96];
};

/* Letter case does not count, and a swap of neighbours is one edit. */
void spelling_offer(struct spelling *spelling, const char *candidate);

/* "; did you mean 'PREFIXnearest'?", or "" if no candidate came close. */
const char *spelling_hint(struct spelling *spelling, const char *prefix);

#endif
