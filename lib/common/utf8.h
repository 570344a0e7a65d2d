/* File names, arguments and messages may hold any bytes; terminals, JSON and XML may not. */
#ifndef VTFT_COMMON_UTF8_H
#define VTFT_COMMON_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define UTF8_BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define UTF8_REPLACEMENT "\xEF\xBF\xBD"

/* Returns the length of the character at `text`, or 0 if the bytes there are not UTF-8. */
size_t utf8_decode(const char *text, uint32_t *code_point);

/* This text need not end in a NUL. */
bool utf8_is_valid(const char *text, size_t size);

#endif
