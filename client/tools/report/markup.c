#include "markup.h"

#include <stdarg.h>
#include <stdbool.h>
#include <string.h>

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

/* The compiler has already checked each conversion, as part of markup()'s format. */
#pragma GCC diagnostic ignored "-Wformat-nonliteral"

/* A rail that decays from below would otherwise end as "-0.00". */
static void put_real(FILE *out, const char *conversion, double value)
{
    char text[64];
    snprintf(text, sizeof text, conversion, value);
    fputs(text + (text[0] == '-' && !strpbrk(text, "123456789")), out);
}

static void put_conversion(FILE *out, const char *conversion, va_list *arguments)
{
    if (strchr(conversion, 's'))
        put_escaped(out, va_arg(*arguments, const char *));
    else if (strcmp(conversion, "%%") == 0)
        fputc('%', out);
    else if (strchr(conversion, 'f'))
        put_real(out, conversion, va_arg(*arguments, double));
    else if (strstr(conversion, "ll")) // NOLINTNEXTLINE(bugprone-branch-clone): the types differ
        fprintf(out, conversion, va_arg(*arguments, unsigned long long));
    else if (strpbrk(conversion, "lz"))
        fprintf(out, conversion, va_arg(*arguments, size_t));
    else
        fprintf(out, conversion, va_arg(*arguments, unsigned));
}

void markup(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    for (const char *percent; (percent = strchr(format, '%'));) {
        fwrite(format, 1, (size_t)(percent - format), out);
        format = percent + strcspn(percent + 1, "%suXf") + 2;
        char conversion[16];
        snprintf(conversion, sizeof conversion, "%.*s", (int)(format - percent), percent);
        put_conversion(out, conversion, &arguments);
    }
    fputs(format, out);
    va_end(arguments);
}

void markup_png_url(FILE *out, const uint8_t *png, size_t size)
{
    fputs("data:image/png;base64,", out);
    base64_put(png, size, out);
}
