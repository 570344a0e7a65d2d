#include "failure.h"

#include <stdarg.h>
#include <stdio.h>

#include "plain_text.h"

void failure_set(struct failure *why, enum error_code code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why->text, sizeof why->text, format, arguments);
    va_end(arguments);
    why->code = code;
    text_make_plain(why->text);
}
