/* A verdict as JUnit XML, which CI servers show as a list of tests. */
#ifndef VTFT_CLI_SESSION_JUNIT_H
#define VTFT_CLI_SESSION_JUNIT_H

#include "verdict.h"

struct junit_suite {
    const char *name;
    const struct verdict *verdict;
    const vtft_status *status; /* NULL if the daemon was lost */
    const char *breakdown;     /* why the run did not reach its end, or NULL */
    double seconds;
};

/* One case for each check, and one for each finding that fails the run; never none. */
void junit_write(const struct junit_suite *suite, FILE *out);

#endif
