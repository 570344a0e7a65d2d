#include "message.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "utf8.h"

enum { MESSAGE_SIZE = 8192 };

static bool transient_showing;

bool is_terminal(FILE *stream)
{
    const char *kind = getenv("TERM");
    return isatty(fileno(stream)) && !(kind && strcmp(kind, "dumb") == 0);
}

bool takes_colour(FILE *stream)
{
    const char *refusal = getenv("NO_COLOR");
    return is_terminal(stream) && !(refusal && *refusal);
}

unsigned terminal_columns(FILE *stream)
{
    struct winsize size;
    return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void put_safely(const char *text, FILE *out)
{
    const char *unwritten = text;
    while (*text) {
        uint32_t code;
        size_t length = utf8_decode(text, &code);
        if (length > 0 && code >= 0x20 && (code < 0x7F || code >= 0xA0)) {
            text += length;
            continue;
        }
        fprintf(out, "%.*s\\x%02X", (int)(text - unwritten), unwritten, (unsigned char)*text);
        unwritten = ++text;
    }
    fputs(unwritten, out);
}

void message_transient(const char *text)
{
    if (transient_showing)
        fputs("\r\033[K", stderr);
    transient_showing = *text != '\0';
    if (!transient_showing)
        return;
    /* A line that wrapped could not be erased, and half a number would mislead. */
    char fitted[512];
    snprintf(fitted, sizeof fitted, "%.*s", (int)terminal_columns(stderr) - 1, text);
    char *last_space = strrchr(fitted, ' ');
    if (last_space && text[strlen(fitted)] != '\0')
        *last_space = '\0';
    put_safely(fitted, stderr);
    fflush(stderr);
}

__attribute__((format(printf, 4, 0))) static void
say(const char *file, uint64_t line, enum severity severity, const char *format, va_list arguments)
{
    static const char *const plain[] = {"note:", "warning:", "error:"};
    static const char *const coloured[] = {"\033[1;36mnote:\033[m", "\033[1;33mwarning:\033[m",
                                           "\033[1;31merror:\033[m"};
    char text[MESSAGE_SIZE];
    vsnprintf(text, sizeof text, format, arguments);

    message_transient("");
    bool placed = file && *file;
    put_safely(placed ? file : program_invocation_short_name, stderr);
    if (placed && line > 0)
        fprintf(stderr, ":%llu", (unsigned long long)line);
    fprintf(stderr, ": %s ", (takes_colour(stderr) ? coloured : plain)[severity]);
    put_safely(text, stderr);
    fputc('\n', stderr);
}

void message_at(const char *file, uint64_t line, enum severity severity, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(file, line, severity, format, arguments);
    va_end(arguments);
}

void message_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(NULL, 0, SEVERITY_ERROR, format, arguments);
    va_end(arguments);
}

void message_warning(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(NULL, 0, SEVERITY_WARNING, format, arguments);
    va_end(arguments);
}

void message_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(NULL, 0, SEVERITY_NOTE, format, arguments);
    va_end(arguments);
}
