#include "activity.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "file.h"

struct thread {
    pid_t process, id;
};

/* Empty if the thread has gone. */
static const char *read_entry(struct thread thread, const char *name, struct buffer *text)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/task/%d/%s", thread.process, thread.id, name);
    return file_read(path, 1 << 20, text) == 0 ? (const char *)text->data : "";
}

static void add_threads(struct array *threads, pid_t process)
{
    char path[32];
    snprintf(path, sizeof path, "/proc/%d/task", process);
    DIR *folder = opendir(path);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        pid_t id = (pid_t)strtol(entry->d_name, NULL, 10);
        if (id > 0)
            ARRAY_ADD(threads, struct thread) = (struct thread){process, id};
    }
    closedir(folder);
}

static void add_children(struct array *threads, struct thread parent)
{
    struct buffer text = {0};
    char *next = (char *)read_entry(parent, "children", &text);
    for (long child; (child = strtol(next, &next, 10)) > 0;)
        add_threads(threads, (pid_t)child);
    buffer_finish(&text);
}

static struct array list_threads(pid_t ancestor)
{
    struct array threads = {0};
    add_children(&threads, (struct thread){ancestor, ancestor});
    for (size_t i = 0; i < threads.count; i++)
        add_children(&threads, ((struct thread *)threads.items)[i]);
    return threads;
}

static const char *field_of(const char *status, const char *label)
{
    const char *found = strstr(status, label);
    return found ? found + strlen(label) : "";
}

/* A number that changes when a thread comes, goes or runs; or 0 if one is at work, or if the
 * command has ended. */
static unsigned long fingerprint(const struct array *threads, pid_t command)
{
    bool command_lives = false;
    unsigned long sum = 1;
    for (size_t i = 0; i < threads->count && sum != 0; i++) {
        struct buffer text = {0};
        struct thread thread = ((struct thread *)threads->items)[i];
        const char *status = read_entry(thread, "status", &text);
        char state = *field_of(status, "\nState:\t");
        sum += (unsigned long)thread.id +
               strtoul(field_of(status, "\nvoluntary_ctxt_switches:"), NULL, 10);
        sum = state == 'R' || state == 'D' || state == '\0' ? 0 : sum;
        command_lives |= thread.process == command && state != 'Z';
        buffer_finish(&text);
    }
    return command_lives ? sum : 0;
}

bool activity_has_ceased(const struct child *command, pid_t sleeper)
{
    struct array threads = list_threads(command->keeper);
    bool is_alone = threads.count == 1 && sleeper == command->pid;
    unsigned long first = is_alone ? 0 : fingerprint(&threads, command->pid);
    array_finish(&threads);
    if (first == 0)
        return is_alone;

    /* While we looked, a thread may have woken one that we had passed, and gone to sleep. */
    threads = list_threads(command->keeper);
    unsigned long second = fingerprint(&threads, command->pid);
    array_finish(&threads);
    return second == first;
}
