/* RFC 4648 base64, for pictures and states inside text files. */
#ifndef VTFT_SUPPORT_BASE64_H
#define VTFT_SUPPORT_BASE64_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

void base64_put(const uint8_t *bytes, size_t size, FILE *out);

/* `bytes` has room for as many as `text` has characters. False if the text is not base64. */
bool base64_decode(const char *text, uint8_t *bytes, size_t *size);

#endif
