/* Intel HEX. */
#ifndef VTFT_AVR_HEX_H
#define VTFT_AVR_HEX_H

#include "memories.h"
#include "user_file.h"

/* Addresses below `origin` count from it. On failure it has said why. */
bool hex_load(struct memories *memories, const struct buffer *file, uint64_t origin);

#endif
