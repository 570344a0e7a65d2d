#include "restorer.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "folder.h"
#include "log.h"
#include "state_file.h"

enum { UNPACK_BYTES = 256 << 20 };

enum outcome { RESTORED, MISSING, UNREAD, DAMAGED };

struct unread_file {
    char display[DISPLAY_NAME_MAX + 1];
    STAILQ_ENTRY(unread_file) in_restorer;
};

/* What is stored loads whatever --max-memory says, since leaving it out would lose it. */
static bool host(struct registry *registry, const char *name, struct display *display,
                 uint32_t idle_seconds, struct failure *why)
{
    struct limits *limits = &registry->accounts->limits;
    uint64_t memory_bytes = limits->memory_bytes;
    limits->memory_bytes = UINT64_MAX;
    struct hosted_display *hosted = registry_add(registry, name, display, idle_seconds, why);
    limits->memory_bytes = memory_bytes;
    if (hosted)
        hosted->is_touched = true;
    return hosted != NULL;
}

static enum outcome load(struct restorer *restorer, const char *name, struct failure *why)
{
    struct buffer contents = {0};
    int error = folder_read(restorer->folder, name, &contents);
    if (error) {
        failure_set(why, error == ENOMEM ? ERROR_NO_MEMORY : ERROR_INVALID, "%s", strerror(error));
        if (error == ENOENT)
            return MISSING;
        return error == EFBIG || error == EISDIR ? DAMAGED : UNREAD;
    }
    uint32_t idle_seconds;
    struct display *display =
        state_file_unpack(buffer_bytes(&contents), UNPACK_BYTES, &idle_seconds, why);
    buffer_finish(&contents);
    if (display && host(restorer->registry, name, display, idle_seconds, why))
        return RESTORED;
    return why->code == ERROR_NO_MEMORY || why->code == ERROR_UNSUPPORTED ? UNREAD : DAMAGED;
}

static int set_aside(struct restorer *restorer, const char *name, const struct failure *why)
{
    char new_name[FOLDER_FILE_NAME_SIZE];
    int error = folder_set_aside(restorer->folder, name, new_name);
    log_at(LOG_ERR, "cannot restore %s/%s" STATE_SUFFIX ": %s; %s %s", restorer->path, name,
           why->text, error ? "nor set it aside as" : "it is set aside as", new_name);
    restorer->registry->accounts->counts[COUNT_DAMAGED_STATE_FILES]++;
    return error;
}

static int leave_for_later(struct restorer *restorer, const char *name, const struct failure *why)
{
    struct unread_file *file = why->code == ERROR_NO_MEMORY ? NULL : malloc(sizeof *file);
    if (!file)
        return ENOMEM;
    snprintf(file->display, sizeof file->display, "%s", name);
    STAILQ_INSERT_TAIL(&restorer->unread, file, in_restorer);
    restorer->registry->accounts->counts[COUNT_UNREAD_STATE_FILES]++;
    log_at(LOG_ERR,
           "cannot read %s/%s" STATE_SUFFIX ": %s; it stays as it is, and will be tried again",
           restorer->path, name, why->text);
    return 0;
}

static int restore(void *restorer, const char *name)
{
    struct failure why;
    enum outcome outcome = load(restorer, name, &why);
    if (outcome == RESTORED)
        return 0;
    return outcome == UNREAD ? leave_for_later(restorer, name, &why)
                             : set_aside(restorer, name, &why);
}

int restorer_load_all(struct restorer *restorer)
{
    STAILQ_INIT(&restorer->unread);
    return folder_scan(restorer->folder, restore, restorer);
}

/* Stops at the first that is still unread, which goes to the back. */
void restorer_retry(struct restorer *restorer)
{
    for (struct unread_file *file; (file = STAILQ_FIRST(&restorer->unread));) {
        STAILQ_REMOVE_HEAD(&restorer->unread, in_restorer);
        struct failure why;
        enum outcome outcome = load(restorer, file->display, &why);
        if (outcome == UNREAD) {
            STAILQ_INSERT_TAIL(&restorer->unread, file, in_restorer);
            return;
        }
        if (outcome == RESTORED)
            log_at(LOG_INFO, "display %s is restored", file->display);
        else if (outcome == DAMAGED)
            set_aside(restorer, file->display, &why);
        restorer->registry->accounts->counts[COUNT_UNREAD_STATE_FILES]--;
        free(file);
    }
}

void restorer_finish(struct restorer *restorer)
{
    for (struct unread_file *file; (file = STAILQ_FIRST(&restorer->unread));) {
        STAILQ_REMOVE_HEAD(&restorer->unread, in_restorer);
        free(file);
    }
}

bool restorer_check_name_is_free(const struct restorer *restorer, const char *name,
                                 struct failure *why)
{
    const struct unread_file *file;
    STAILQ_FOREACH(file, &restorer->unread, in_restorer)
    if (strcmp(file->display, name) == 0)
        return FAIL(why, ERROR_CONFLICT,
                    "a display named '%s' is stored, but the daemon cannot read it; see its log",
                    name);
    return true;
}
