#include "console.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "message.h"

static bool check(bool succeeded)
{
    if (!succeeded)
        message_error("cannot write to standard output: %s", strerror(errno));
    return succeeded;
}

bool console_open(struct console *console)
{
    int descriptor = dup(STDOUT_FILENO);
    console->out = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    return check(console->out && freopen("/dev/null", "w", stdout));
}

bool console_write(struct console *console, struct array *printed)
{
    size_t count = printed->count;
    if (count == 0)
        return true;
    if (!console->used)
        message_transient("");
    console->used = true;
    printed->count = 0;
    return check(fwrite(printed->items, 1, count, console->out) == count &&
                 fflush(console->out) == 0);
}
