/* Quotes lines of users' files. Say which are wanted, read them all in one pass, then write them.
 */
#ifndef VTFT_CLIENT_REPORT_SOURCES_H
#define VTFT_CLIENT_REPORT_SOURCES_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Starts out zeroed. */
struct sources {
    struct source *first;
};

void sources_finish(struct sources *sources);

/* These return false when out of memory. */

/* See report_add_source(). */
bool sources_vouch(struct sources *sources, const char *file, const void *bytes, size_t size);
bool sources_want(struct sources *sources, const char *file, uint32_t line);

void sources_read(struct sources *sources);

/* The line between its neighbours; nothing if it could not be read. `sources` may be NULL. */
void sources_write_excerpt(FILE *out, const struct sources *sources, const char *file,
                           uint32_t line);

#endif
