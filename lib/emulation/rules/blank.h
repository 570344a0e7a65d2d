/* "Why is my screen white?" */
#ifndef VTFT_LIB_RULES_BLANK_H
#define VTFT_LIB_RULES_BLANK_H

#include "rules/picture.h"

void add_blank_reason(struct status *status, const char *format, ...) PRINTF_LIKE(2);

/* For powered chips that show nothing. Adds at least one reason. */
void explain_blank(struct status *status, const struct chipset *chips,
                   const struct findings *findings);

/* For when the display is on. `before` is what the rails were until now, or NULL if it was off. */
void check_display_has_rails(struct findings *findings, const struct chipset *chips,
                             const struct rail_targets *before);

#endif
