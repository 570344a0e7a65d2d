/* "Why is my screen white?" */
#ifndef VTFT_LIB_RULES_BLANK_H
#define VTFT_LIB_RULES_BLANK_H

#include "rules/picture.h"

void add_blank_reason(struct status *status, const char *format, ...) PRINTF_LIKE(2);

/* For powered chips that show nothing. Adds at least one reason. */
void explain_blank(struct status *status, const struct chipset *chips);

/* For the moment at which the display is switched on. */
void check_display_has_rails(struct findings *findings, const struct chipset *chips);

#endif
