#include "activity.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "array.h"
#include "file.h"

struct survey {
    bool (*is_known_idle)(const void *context, pid_t thread);
    const void *context;
    struct array processes; /* of pid_t */
    bool has_found_work;
    /* Changes when a thread comes, goes or runs. */
    unsigned long fingerprint;
};

/* Empty if the thread has gone. */
static const char *read_entry(pid_t process, pid_t thread, const char *name, struct buffer *text)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/task/%d/%s", process, thread, name);
    return file_read(path, 1 << 20, text) == 0 ? (const char *)text->data : "";
}

static const char *field_of(const char *status, const char *label)
{
    const char *found = strstr(status, label);
    return found ? found + strlen(label) : "";
}

static void add_children(struct survey *survey, pid_t process, pid_t thread)
{
    struct buffer text = {0};
    char *next = (char *)read_entry(process, thread, "children", &text);
    for (long child; (child = strtol(next, &next, 10)) > 0;)
        ARRAY_ADD(&survey->processes, pid_t) = (pid_t)child;
    buffer_finish(&text);
}

static void look_at_thread(struct survey *survey, pid_t process, pid_t thread)
{
    struct buffer text = {0};
    const char *status = read_entry(process, thread, "status", &text);
    char state = *field_of(status, "\nState:\t");
    survey->has_found_work |= state == 'R' || state == 'D' || state == '\0';
    survey->fingerprint +=
        (unsigned long)thread + strtoul(field_of(status, "\nvoluntary_ctxt_switches:"), NULL, 10);
    buffer_finish(&text);
}

static void look_at_process(struct survey *survey, pid_t process)
{
    char path[32];
    snprintf(path, sizeof path, "/proc/%d/task", process);
    DIR *threads = opendir(path);
    if (!threads)
        return;
    for (const struct dirent *entry; !survey->has_found_work && (entry = readdir(threads));) {
        pid_t thread = (pid_t)strtol(entry->d_name, NULL, 10);
        if (thread > 0 && !survey->is_known_idle(survey->context, thread))
            look_at_thread(survey, process, thread);
        if (thread > 0)
            add_children(survey, process, thread);
    }
    closedir(threads);
}

static struct survey take_survey(struct survey survey)
{
    add_children(&survey, getpid(), getpid());
    for (size_t i = 0; i < survey.processes.count && !survey.has_found_work; i++)
        look_at_process(&survey, ((pid_t *)survey.processes.items)[i]);
    array_finish(&survey.processes);
    return survey;
}

bool descendants_are_idle(bool (*is_known_idle)(const void *context, pid_t thread),
                          const void *context)
{
    const struct survey blank = {is_known_idle, .context = context};
    struct survey first = take_survey(blank);
    if (first.has_found_work || first.fingerprint == 0)
        return !first.has_found_work;

    /* While we looked, a thread may have woken one that we had passed, and gone to sleep. */
    struct survey second = take_survey(blank);
    return !second.has_found_work && second.fingerprint == first.fingerprint;
}
