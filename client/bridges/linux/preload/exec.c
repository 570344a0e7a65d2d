/* Starting programs. One that is given a fresh environment must still load this library, and the
 * bridge is told of each, since some cannot. Nothing is allocated, as this runs after vfork(). */
#include <alloca.h>
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "bridge.h"
#include "replace.h"

enum { LIST_COUNT = sizeof bridge_environment / sizeof *bridge_environment };

static bool is_setting_of(const char *setting, const char *variable)
{
    size_t length = strlen(variable);
    return strncmp(setting, variable, length) == 0 && setting[length] == '=';
}

/* Sees that the item is in its list. Returns the end of what it has written at `text`. */
static char *keep_item(char **settings, const struct list_item *list, char *text)
{
    while (*settings && !is_setting_of(*settings, list->variable))
        settings++;
    const char *old = *settings ? strchr(*settings, '=') + 1 : "";

    char *item = stpcpy(stpcpy(text, list->variable), "=");
    char *end = stpcpy(stpcpy(item, list->item[0] == '/' ? bridge_folder() : ""), list->item);
    if (strstr(old, item))
        return text;
    *settings = text;
    return stpcpy(stpcpy(end, *old ? ":" : ""), old) + 1;
}

/* In bytes, for the pointers; and for those and the new settings' text. */
static size_t pointers_size(char *const *settings)
{
    size_t count = 0;
    while (settings && settings[count])
        count++;
    return (count + LIST_COUNT + 1) * sizeof *settings;
}

static size_t whole_size(char *const *settings)
{
    size_t size = pointers_size(settings) + LIST_COUNT * (size_t)(2 * FOLDER_SIZE);
    for (; settings && *settings; settings++)
        for (size_t i = 0; i < LIST_COUNT; i++)
            size +=
                is_setting_of(*settings, bridge_environment[i].variable) ? strlen(*settings) : 0;
    return size;
}

static char **prepare(const char *program, char *const *settings, char **room)
{
    int error = errno;
    if (program)
        bridge_call(NO_FILE, (struct call){.kind = CALL_EXEC}, program, strlen(program), NULL, 0);
    errno = error;

    size_t size = pointers_size(settings);
    memset(room, 0, size);
    for (size_t i = 0; settings && settings[i]; i++)
        room[i] = settings[i];
    char *text = (char *)room + size;
    for (size_t i = 0; i < LIST_COUNT; i++)
        text = keep_item(room, &bridge_environment[i], text);
    return room;
}

#define EXEC(name, parameters, ...)                                                                \
    REPLACE(int, name, parameters)                                                                 \
    {                                                                                              \
        char **room = alloca(whole_size(settings));                                                \
        return ORIGINAL(name)(__VA_ARGS__, prepare(program, settings, room));                      \
    }

EXEC(execve, (const char *program, char *const *words, char *const *settings), program, words)
EXEC(execvpe, (const char *program, char *const *words, char *const *settings), program, words)
EXEC(posix_spawn,
     (pid_t * pid, const char *program, const void *actions, const void *attributes,
      char *const *words, char *const *settings),
     pid, program, actions, attributes, words)
EXEC(posix_spawnp,
     (pid_t * pid, const char *program, const void *actions, const void *attributes,
      char *const *words, char *const *settings),
     pid, program, actions, attributes, words)

REPLACE(int, execv, (const char *program, char *const *words))
{
    return replaced_execve(program, words, environ);
}

REPLACE(int, execvp, (const char *program, char *const *words))
{
    return replaced_execvpe(program, words, environ);
}
