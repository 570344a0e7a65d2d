/* Recognising character encodings, and converting them to UTF-8. */
#ifndef VTFT_SUPPORT_ENCODING_H
#define VTFT_SUPPORT_ENCODING_H

#include <iconv.h>
#include <stdbool.h>
#include <stddef.h>

/* No byte of input becomes more than this many bytes of UTF-8. */
enum { ENCODING_GROWTH = 3 };

struct decoder {
    iconv_t converter;
    size_t unit; /* bytes in a code unit; 0 until the decoder is open */
};

/* iconv's name for the UTF-16 or UTF-32 that a file's first bytes show, or NULL. */
const char *encoding_of_wide_text(const char *start, size_t size);

/* A sentence for a file whose first bytes are those of a well-known binary format, or NULL. */
const char *encoding_refusal(const char *start, size_t size);

bool decoder_open(struct decoder *decoder, const char *encoding);
void decoder_close(struct decoder *decoder);

/* Returns the length of the UTF-8 written to `out`. A character that the input's end cuts in two
 * is not converted, and *size becomes the number of its bytes. */
size_t decoder_convert(const struct decoder *decoder, char *in, size_t *size, char *out);

#endif
