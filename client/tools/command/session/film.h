/* --film: the daemon's film of a session, as an animated PNG and for the report. */
#ifndef VTFT_CLI_SESSION_FILM_H
#define VTFT_CLI_SESSION_FILM_H

#include "report.h"

/* Ends the film, and returns an exit status. Either of the last two may be NULL. */
int film_collect(vtft *d, const char *path, struct report *report);

#endif
