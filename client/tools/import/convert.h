/* From a capture's text to a script's, in one pass and in constant memory:
 *
 *     text ─► vcd or csv ─► levels ─► spi or parallel ─► transfers ─► script
 */
#ifndef VTFT_IMPORT_CONVERT_H
#define VTFT_IMPORT_CONVERT_H

#include <stdio.h>

#include "text_reader.h"
#include "wires.h"

struct conversion {
    const char *path; /* for messages */
    struct wire_names names;
    const char *board;     /* NULL: whichever fits the capture */
    double sample_rate_hz; /* 0: as the capture says */
};

/* On failure it has said why. */
bool convert(const struct conversion *conversion, struct text_reader *text, FILE *out);

#endif
