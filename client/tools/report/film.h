/* The report's film: the pictures that the screen showed, under a slider, beside the rails. */
#ifndef VTFT_CLIENT_REPORT_FILM_H
#define VTFT_CLIENT_REPORT_FILM_H

#include "pictures.h"
#include "sections.h"

struct still {
    struct picture picture;
    uint64_t time_ns, duration_ns;
};

/* All zeros is no film. */
struct film {
    struct still *stills;
    size_t count;
    uint64_t left_out, step_ns;
};

/* False when out of memory. */
bool film_keep(struct film *film, const vtft_film *from);
void film_finish(struct film *film);

/* Writes the chart of the rails too. The film and the trace are not empty, and there is a status.
 */
void film_write(FILE *out, const struct film *film, const struct scene *scene);

#endif
