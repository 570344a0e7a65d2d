/* Intel HEX. */
#ifndef VTFT_AVR_HEX_H
#define VTFT_AVR_HEX_H

#include "file.h"
#include "memories.h"

/* On failure it has said why. */
bool hex_load(struct memories *memories, const struct bytes *file);

#endif
