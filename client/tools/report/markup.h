/* Writes HTML and SVG so that text cannot become markup by oversight. */
#ifndef VTFT_CLIENT_REPORT_MARKUP_H
#define VTFT_CLIENT_REPORT_MARKUP_H

#include <stdint.h>
#include <stdio.h>

/* fprintf(), but what each conversion gives is escaped, for an element's text or a quoted
 * attribute. */
__attribute__((format(printf, 2, 3))) void markup(FILE *out, const char *format, ...);

/* "data:image/png;base64,..." */
void markup_png_url(FILE *out, const uint8_t *png, size_t size);

static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

#endif
