/* From a capture to a script, in one pass and in constant memory:
 *
 *     file ─► formats/ ─► probes' levels ─► wiring/ ─► wires' levels ─► buses/ ─► script
 */
#ifndef VTFT_IMPORT_CONVERT_H
#define VTFT_IMPORT_CONVERT_H

#include <stdio.h>

#include "wires.h"

/* On failure it has said why. */
bool convert(const struct conversion *conversion, FILE *in, FILE *out);

#endif
