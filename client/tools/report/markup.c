#include "markup.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "array.h"
#include "base64.h"
#include "utf8.h"

/* XML has no way to write most control characters, even as references. */
static bool is_printable(uint32_t code_point)
{
    if (code_point < ' ')
        return code_point == '\t' || code_point == '\n';
    return (code_point < 0x7F || code_point > 0x9F) && code_point != 0xFFFE && code_point != 0xFFFF;
}

static void put_escaped(FILE *out, const char *text)
{
    static const char *const entities[] = {
        ['"'] = "&quot;", ['&'] = "&amp;", ['\''] = "&#39;", ['<'] = "&lt;", ['>'] = "&gt;"};
    while (*text) {
        uint32_t code_point;
        size_t length = utf8_decode(text, &code_point);
        if (length == 0 || !is_printable(code_point))
            fputs(UTF8_REPLACEMENT, out);
        else if (code_point < sizeof entities / sizeof *entities && entities[code_point])
            fputs(entities[code_point], out);
        else
            fwrite(text, 1, length, out);
        text += length ? length : 1;
    }
}

/* A rail that decays from below would otherwise end as "-0.00". */
static const char *without_sign_of_zero(const char *number)
{
    return number + (number[0] == '-' && number[1 + strspn(number + 1, "0.")] == '\0');
}

/* The compiler has already checked the whole of the format, as markup()'s. */
#pragma GCC diagnostic ignored "-Wformat-nonliteral"

/* What the first `length` characters of a format give. The caller frees it. */
static char *format_beginning(const char *format, size_t length, va_list arguments)
{
    char *beginning = must(strndup(format, length)), *text;
    va_list copy;
    va_copy(copy, arguments);
    bool is_made = vasprintf(&text, beginning, copy) >= 0;
    va_end(copy);
    free(beginning);
    return must(is_made ? text : NULL);
}

/* Only the C library knows the type of every conversion, so only it takes the arguments: each
 * conversion's text is what the format gives up to its end, less what has been written. */
void markup(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *rest = format;
    size_t written = 0;
    for (const char *percent; (percent = strchr(rest, '%'));) {
        fwrite(rest, 1, (size_t)(percent - rest), out);
        written += (size_t)(percent - rest);
        rest = percent + 1 + strspn(percent + 1, "-+ #'0123456789.*hljztL");
        char conversion = *rest++;
        char *text = format_beginning(format, (size_t)(rest - format), arguments);
        put_escaped(out, conversion == 'f' ? without_sign_of_zero(text + written) : text + written);
        written += strlen(text + written);
        free(text);
    }
    fputs(rest, out);
    va_end(arguments);
}

void markup_png_url(FILE *out, const uint8_t *png, size_t size)
{
    fputs("data:image/png;base64,", out);
    base64_put(png, size, out);
}
