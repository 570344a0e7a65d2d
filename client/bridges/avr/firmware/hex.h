/* Intel HEX. */
#ifndef VTFT_AVR_HEX_H
#define VTFT_AVR_HEX_H

#include "memories.h"
#include "user_file.h"

/* On failure it has said why. */
bool hex_load(struct memories *memories, const struct buffer *file);

#endif
