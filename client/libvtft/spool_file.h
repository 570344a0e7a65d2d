/* Where a handle's spool lives: in a file under `vtft exec`, and otherwise on the heap. */
#ifndef VTFT_LIBVTFT_SPOOL_FILE_H
#define VTFT_LIBVTFT_SPOOL_FILE_H

#include "spool.h"

/* NULL when out of memory. `name` is the file's, or "". */
struct spool *vtft_spool_create(char name[SPOOL_NAME_SIZE]);
/* The file stays, for `vtft exec` to read and remove. */
void vtft_spool_destroy(struct spool *spool, const char *name);

#endif
