/* Sees to it that buffered writes are neither lost at an exit nor doubled by a fork. */
#ifndef VTFT_LIBVTFT_ENDINGS_H
#define VTFT_LIBVTFT_ENDINGS_H

#include "vtft.h"

/* For a handle that has just connected. */
void vtft_endings_watch(vtft *d);
/* For any handle. */
void vtft_endings_forget(vtft *d);

#endif
