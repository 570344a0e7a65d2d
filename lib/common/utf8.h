/* File names and arguments may hold any bytes; terminals, JSON and XML may not. */
#ifndef VTFT_SUPPORT_UTF8_H
#define VTFT_SUPPORT_UTF8_H

#include <stddef.h>
#include <stdint.h>

#define UTF8_REPLACEMENT "\xEF\xBF\xBD"

/* Returns the length of the character at `text`, or 0 if the bytes there are not UTF-8. */
size_t utf8_decode(const char *text, uint32_t *code_point);

#endif
