/* From a capture's text to a script's, in one pass and in constant memory:
 *
 *     text ─► vcd or csv ─► levels ─► spi or parallel ─► transfers ─► script
 */
#ifndef VTFT_IMPORT_CONVERT_H
#define VTFT_IMPORT_CONVERT_H

#include <stdio.h>

#include "text_reader.h"
#include "wires.h"

/* On failure it has said why. */
bool convert(const struct conversion *conversion, struct text_reader *text, FILE *out);

#endif
