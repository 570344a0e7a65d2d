/* Notices a driver for the 8-bit bus on a board with the 16-bit one. Each of its writes does the
 * wrong thing, and to list them would blame the driver for the board's option. */
#ifndef VTFT_LIB_RULES_BYTE_PAIRS_H
#define VTFT_LIB_RULES_BYTE_PAIRS_H

#include "rules/findings.h"

struct byte_pairs {
    bool are_possible; /* every word so far has fitted; set this on the 16-bit bus */
    bool mid_pair, rs;
    bool has_index, has_data;
};

/* Only needed while they are possible. */
void byte_pairs_follow(struct byte_pairs *pairs, bool rs, uint16_t word);

/* For a status: one finding goes first, in place of those about the registers' contents. `family`
 * is the bus's, 80 or 68. */
void byte_pairs_check(const struct byte_pairs *pairs, struct findings *findings, unsigned family);

void byte_pairs_archive(struct byte_pairs *pairs, struct archive *archive);

#endif
