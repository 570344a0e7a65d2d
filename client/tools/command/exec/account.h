/* Says what of the command's traffic may have gone unjudged, and why. */
#ifndef VTFT_CLI_EXEC_ACCOUNT_H
#define VTFT_CLI_EXEC_ACCOUNT_H

#include "referee.h"

/* Once all the traffic has been played. `name` is the command's. Returns whether the screen is all
 * that the command drew, and so could become a golden. */
bool account_for_traffic(const struct referee *referee, const char *name);

#endif
