/* A display's status for a person. What matters most comes last, next to the prompt. */
#ifndef VTFT_CLI_SHOW_STATUS_TEXT_H
#define VTFT_CLI_SHOW_STATUS_TEXT_H

#include "verdict.h"

void status_text_print(const vtft_status *status, const struct verdict *verdict, FILE *out);
/* Without the registers, pins, grayscale and measures. */
void status_text_print_brief(const vtft_status *status, const struct verdict *verdict, FILE *out);

#endif
