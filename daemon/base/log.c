#include "log.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "plain_text.h"

static int most_detailed = LOG_INFO;

void log_set_level(int level)
{
    most_detailed = level;
}

/* The variable is inherited, so systemd gives the stream's identity to compare with. */
static bool goes_to_journal(void)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat status;
    if (!stream || fstat(STDERR_FILENO, &status) != 0)
        return false;
    char identity[48];
    snprintf(identity, sizeof identity, "%ju:%ju", (uintmax_t)status.st_dev,
             (uintmax_t)status.st_ino);
    return strcmp(stream, identity) == 0;
}

void log_at(int level, const char *format, ...)
{
    static const char *const labels[] = {
        [LOG_ERR] = "error: ", [LOG_WARNING] = "warning: ", [LOG_INFO] = "", [LOG_DEBUG] = ""};
    if (level > most_detailed)
        return;

    char text[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    text_make_plain(text);

    if (goes_to_journal())
        fprintf(stderr, "<%d>%s\n", level, text);
    else
        fprintf(stderr, "vtftd: %s%s\n", labels[level], text);
}
