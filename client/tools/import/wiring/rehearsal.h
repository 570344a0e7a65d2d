/* Decodes a capture's opening in private, to learn what kind of display it was meant for. */
#ifndef VTFT_IMPORT_REHEARSAL_H
#define VTFT_IMPORT_REHEARSAL_H

#include "decoder.h"
#include "opening.h"

/* Describes the bus. `board` is the user's, or NULL. */
enum sense rehearse(struct opening opening, const struct wiring *wiring, const char *board,
                    struct bus *bus);

#endif
