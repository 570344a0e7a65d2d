/* Works the wiring out from what the channels are called. */
#ifndef VTFT_IMPORT_BY_NAMES_H
#define VTFT_IMPORT_BY_NAMES_H

#include "channels.h"

/* Wires up those of the free channels whose names say what they are, and taps as spares those that
 * might be the rest. False, having listed them, if several have an equal claim to a wire. */
bool wire_by_names(struct channels *channels);

#endif
