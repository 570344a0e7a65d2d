#include "failure.h"

#include <stdio.h>

int vtft_failure_vset(struct failure *failure, int status, const char *format, va_list arguments)
{
    failure->status = status;
    vsnprintf(failure->text, sizeof failure->text, format, arguments);

    /* The sentence quotes the peer and the user, and is likely to be printed on a terminal. */
    for (char *c = failure->text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 0x7F)
            *c = '?';
    return status;
}

int vtft_failure_set(struct failure *failure, int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vtft_failure_vset(failure, status, format, arguments);
    va_end(arguments);
    return status;
}
