/* Follows the wires as the chip would, and writes what it would have received. */
#ifndef VTFT_IMPORT_DECODER_H
#define VTFT_IMPORT_DECODER_H

#include "decoding.h"

/* `path` is for messages, and NULL silences them. */
void decoder_start(struct decoder *decoder, const struct bus *bus, const char *path, FILE *out);
void decoder_take(struct decoder *decoder, uint64_t time_ns, struct levels levels);
/* False if the capture held no traffic. */
bool decoder_finish(struct decoder *decoder, uint64_t end_ns);

/* Whether the traffic so far looks like a display's; and if so, whether all its bytes are whole. */
enum sense { NO_SENSE, SOME_SENSE, CLEAN_SENSE };
enum sense decoder_sense(const struct decoder *decoder);

#endif
