#include "store.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "folder.h"
#include "log.h"
#include "state_file.h"
#include "hosted_display.h"

/* The time bounds how long packing holds up the loop. */
enum { BATCH_FILES = 32, BATCH_NS = 500000, RESTORE_UNPACK_BYTES = 256 << 20 };

struct draft {
    char display[DISPLAY_NAME_MAX + 1];
    struct buffer contents;
    int error;
};

struct store {
    struct server *server;
    const char *path;
    int folder;

    TAILQ_HEAD(, station) changed; /* longest unsaved first */
    size_t changed_count;
    size_t due_count; /* those at the front that this second's round is still to write */
    int last_error;   /* of a round; the log has it once, not each second */
    int round_error;

    uv_work_t work;
    struct draft batch[BATCH_FILES]; /* the pool's, while batch_count is not 0 */
    size_t batch_count;
};

void store_note_change(struct store *store, struct station *station)
{
    if (station->is_unsaved)
        return;
    station->is_unsaved = true;
    TAILQ_INSERT_TAIL(&store->changed, station, in_store);
    store->changed_count++;
}

static void forget_change(struct store *store, struct station *station)
{
    if (!station->is_unsaved)
        return;
    station->is_unsaved = false;
    TAILQ_REMOVE(&store->changed, station, in_store);
    store->changed_count--;
}

size_t store_unsaved(const struct store *store)
{
    return store->changed_count + store->batch_count;
}

static void remove_file(struct store *store, const char *display)
{
    int error = folder_remove(store->folder, display);
    if (error)
        log_at(LOG_ERR, "cannot remove %s/%s" STATE_SUFFIX ": %s", store->path, display,
               strerror(error));
}

void store_remove(struct store *store, struct station *station)
{
    forget_change(store, station);
    remove_file(store, station->name);
}

/* ---- Writing ---- */

static void pack_batch(struct store *store)
{
    uint64_t end_ns = uv_hrtime() + BATCH_NS;
    do {
        struct station *station = TAILQ_FIRST(&store->changed);
        forget_change(store, station);
        store->due_count--;
        struct draft *draft = &store->batch[store->batch_count++];
        *draft = (struct draft){0};
        memcpy(draft->display, station->name, sizeof draft->display);
        if (!state_file_pack(station->display, station->idle_seconds, &draft->contents))
            draft->error = ENOMEM;
    } while (store->due_count && store->changed_count && store->batch_count < BATCH_FILES &&
             uv_hrtime() < end_ns);
}

static void write_batch(uv_work_t *work)
{
    struct store *store = work->data;
    for (struct draft *draft = store->batch; draft < store->batch + store->batch_count; draft++)
        if (!draft->error)
            draft->error =
                folder_write(store->folder, draft->display, buffer_bytes(&draft->contents));
    folder_sync(store->folder);
}

static void note_failure(struct store *store, struct station *station, int error)
{
    struct server *server = store->server;
    if (error != store->last_error || server->is_stopping)
        log_at(LOG_ERR, "cannot write %s/%s" STATE_SUFFIX ": %s; any earlier state is kept",
               store->path, station->name, strerror(error));
    store->last_error = store->round_error = error;
    server->counts[COUNT_STATE_WRITE_FAILURES]++;
    store_note_change(store, station);
}

static void conclude_batch(struct store *store)
{
    for (struct draft *draft = store->batch; draft < store->batch + store->batch_count; draft++) {
        buffer_finish(&draft->contents);
        struct station *station = registry_find(&store->server->registry, draft->display);
        if (!station)
            remove_file(store, draft->display); /* destroyed while it was being written */
        else if (draft->error)
            note_failure(store, station, draft->error);
        else
            store->server->counts[COUNT_STATE_WRITES]++;
    }
    store->batch_count = 0;
}

static bool has_due_displays(const struct store *store)
{
    return store->due_count && store->changed_count;
}

static void go_on_writing(struct store *store);

static void after_batch(uv_work_t *work, int status)
{
    (void)status;
    struct store *store = work->data;
    conclude_batch(store);
    if (!store->server->is_stopping)
        go_on_writing(store);
}

static void go_on_writing(struct store *store)
{
    if (has_due_displays(store)) {
        pack_batch(store);
        uv_queue_work(&store->server->loop, &store->work, write_batch, after_batch);
    } else if (store->last_error && !store->round_error) {
        log_at(LOG_INFO, "state is being written again");
        store->last_error = 0;
    }
}

static void begin_round(struct store *store)
{
    store->due_count = store->changed_count;
    store->round_error = 0;
}

void store_upkeep(struct store *store)
{
    if (store->batch_count) {
        store->due_count = store->changed_count;
    } else {
        begin_round(store);
        go_on_writing(store);
    }
}

bool store_close(struct server *server)
{
    struct store *store = server->store;
    begin_round(store);
    while (has_due_displays(store)) {
        pack_batch(store);
        write_batch(&store->work);
        conclude_batch(store);
    }
    bool is_saved = store->round_error == 0;
    close(store->folder);
    free(store);
    server->store = NULL;
    return is_saved;
}

/* ---- Restoring ---- */

static int set_aside(struct store *store, const char *display, const char *problem)
{
    char new_name[FOLDER_FILE_NAME_SIZE];
    int error = folder_set_aside(store->folder, display, new_name);
    log_at(LOG_ERR, "cannot restore %s/%s" STATE_SUFFIX ": %s; %s %s", store->path, display,
           problem, error ? "nor set it aside as" : "it is set aside as", new_name);
    store->server->counts[COUNT_DAMAGED_STATE_FILES]++;
    return error;
}

static int restore_contents(struct store *store, const char *name, struct bytes contents)
{
    struct failure why;
    uint32_t idle_seconds;
    struct display *display =
        state_file_unpack(contents, RESTORE_UNPACK_BYTES, &idle_seconds, &why);
    struct station *station =
        display ? station_create(store->server, name, display, idle_seconds, &why) : NULL;
    if (!station)
        return why.code == ERROR_NO_MEMORY ? ENOMEM : set_aside(store, name, why.text);
    station->is_touched = true;
    return 0;
}

/* A lack of memory is no fault of the file's, so it stops the daemon and leaves the file. */
static int restore(void *context, const char *display)
{
    struct store *store = context;
    struct buffer contents = {0};
    int error = folder_read(store->folder, display, &contents);
    if (!error)
        error = restore_contents(store, display, buffer_bytes(&contents));
    else if (error != ENOMEM)
        error = set_aside(store, display, strerror(error));
    buffer_finish(&contents);
    return error;
}

bool store_open(struct server *server, const char *path)
{
    struct store *store = calloc(1, sizeof *store);
    int error = store ? folder_open(path, &store->folder) : ENOMEM;
    if (error) {
        free(store);
    } else {
        store->server = server;
        store->path = path;
        store->work.data = store;
        TAILQ_INIT(&store->changed);
        server->store = store;
        error = folder_scan(store->folder, restore, store);
    }

    if (error)
        log_at(LOG_ERR, "cannot keep state in %s: %s", path,
               error == EWOULDBLOCK ? "another vtftd is using it" : strerror(error));
    else
        log_at(LOG_INFO, "displays restored from %s: %ju", path,
               (uintmax_t)server->counts[COUNT_DISPLAYS]);
    return !error;
}
