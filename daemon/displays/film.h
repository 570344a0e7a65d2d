/* The different pictures that a display's refreshes showed, in bounded memory.
 *
 * A film that outgrows its bounds is thinned: its time is cut into equal steps, and only the last
 * picture of each is kept, so whatever stood for a whole step survives. The opening is spared,
 * since that is where start-up goes wrong. All of this follows the display's time alone. */
#ifndef VTFT_DAEMON_FILM_H
#define VTFT_DAEMON_FILM_H

#include "encoder.h"

enum { FILM_MAX_PICTURES = 1000, FILM_MAX_BYTES = 6 << 20 };

struct film;

/* Starts with the present picture. NULL when out of memory. */
struct film *film_create(struct encoder *encoder, const struct display *display, enum view view);
void film_destroy(struct film *film);

void film_note_refresh(struct film *film, const struct display *display);

/* The film runs on with the next display, or starts again if that has another size. */
void film_change_display(struct film *film, const struct display *last, const struct display *next);

/* Closes with the present picture, for a frame at least. The message points into the film, which
 * takes no more pictures. NULL if memory ran out at any time. */
Vtft__Film *film_conclude(struct film *film, const struct display *display, struct failure *why);

#endif
