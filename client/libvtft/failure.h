/* A status with its sentence. */
#ifndef VTFT_LIBVTFT_FAILURE_H
#define VTFT_LIBVTFT_FAILURE_H

#include <stdarg.h>

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

struct failure {
    int status;
    char text[768];
};

/* Both return `status`. */
int vtft_failure_set(struct failure *failure, int status, const char *format, ...)
    PRINTF_LIKE(3, 4);
int vtft_failure_vset(struct failure *failure, int status, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);

#endif
