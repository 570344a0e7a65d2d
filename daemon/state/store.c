#include "store.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "folder.h"
#include "log.h"
#include "restorer.h"
#include "state_file.h"

/* The time bounds how long packing holds up the loop. */
enum { BATCH_FILES = 32, BATCH_NS = 500000 };

struct packed_display {
    char display[DISPLAY_NAME_MAX + 1];
    struct buffer contents;
    int error;
};

struct store {
    struct keeper keeper;
    struct registry *registry;
    uv_loop_t *loop;
    uint64_t *counts;
    const char *path;
    int folder;
    struct restorer restorer;

    TAILQ_HEAD(, hosted_display) changed; /* longest unsaved first */
    size_t changed_count;
    size_t due_count; /* those at the front that this second's round is still to write */
    int last_error;   /* of a round; the log has it once, not each second */
    int round_error;

    uv_work_t work;
    struct packed_display batch[BATCH_FILES]; /* the pool's, while batch_count is not 0 */
    size_t batch_count;
};

static void note_change(struct keeper *keeper, struct hosted_display *hosted)
{
    struct store *store = (struct store *)keeper;
    if (hosted->is_unsaved)
        return;
    hosted->is_unsaved = true;
    TAILQ_INSERT_TAIL(&store->changed, hosted, in_keeper);
    store->changed_count++;
    store->counts[COUNT_UNSAVED_DISPLAYS]++;
}

static void forget_change(struct store *store, struct hosted_display *hosted)
{
    if (!hosted->is_unsaved)
        return;
    hosted->is_unsaved = false;
    TAILQ_REMOVE(&store->changed, hosted, in_keeper);
    store->changed_count--;
    store->counts[COUNT_UNSAVED_DISPLAYS]--;
}

static void remove_file(struct store *store, const char *display)
{
    int error = folder_remove(store->folder, display);
    if (error)
        log_at(LOG_ERR, "cannot remove %s/%s" STATE_SUFFIX ": %s", store->path, display,
               strerror(error));
}

static void remove_display(struct keeper *keeper, struct hosted_display *hosted)
{
    struct store *store = (struct store *)keeper;
    forget_change(store, hosted);
    remove_file(store, hosted->name);
}

/* ---- Writing ---- */

static void pack_batch(struct store *store)
{
    uint64_t end_ns = uv_hrtime() + BATCH_NS;
    do {
        struct hosted_display *hosted = TAILQ_FIRST(&store->changed);
        forget_change(store, hosted);
        store->due_count--;
        store->counts[COUNT_UNSAVED_DISPLAYS]++; /* until it is written */
        struct packed_display *packed = &store->batch[store->batch_count++];
        *packed = (struct packed_display){0};
        memcpy(packed->display, hosted->name, sizeof packed->display);
        if (!state_file_pack(hosted->display, hosted->idle_seconds, &packed->contents))
            packed->error = ENOMEM;
    } while (store->due_count && store->changed_count && store->batch_count < BATCH_FILES &&
             uv_hrtime() < end_ns);
}

static void write_batch(uv_work_t *work)
{
    struct store *store = work->data;
    for (struct packed_display *packed = store->batch; packed < store->batch + store->batch_count;
         packed++)
        if (!packed->error)
            packed->error =
                folder_write(store->folder, packed->display, buffer_bytes(&packed->contents));
    folder_sync(store->folder);
}

static void note_failure(struct store *store, struct hosted_display *hosted, int error)
{
    if (error != store->last_error || store->registry->is_stopping)
        log_at(LOG_ERR, "cannot write %s/%s" STATE_SUFFIX ": %s; any earlier state is kept",
               store->path, hosted->name, strerror(error));
    store->last_error = store->round_error = error;
    store->counts[COUNT_STATE_WRITE_FAILURES]++;
    note_change(&store->keeper, hosted);
}

static void conclude_batch(struct store *store)
{
    for (struct packed_display *packed = store->batch; packed < store->batch + store->batch_count;
         packed++) {
        buffer_finish(&packed->contents);
        struct hosted_display *hosted = registry_find(store->registry, packed->display);
        if (!hosted)
            remove_file(store, packed->display); /* destroyed while it was being written */
        else if (packed->error)
            note_failure(store, hosted, packed->error);
        else
            store->counts[COUNT_STATE_WRITES]++;
    }
    store->counts[COUNT_UNSAVED_DISPLAYS] -= store->batch_count;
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
    if (!store->registry->is_stopping)
        go_on_writing(store);
}

static void go_on_writing(struct store *store)
{
    if (has_due_displays(store)) {
        pack_batch(store);
        uv_queue_work(store->loop, &store->work, write_batch, after_batch);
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
    restorer_retry(&store->restorer);
    if (store->batch_count) {
        store->due_count = store->changed_count;
    } else {
        begin_round(store);
        go_on_writing(store);
    }
}

bool store_close(struct store *store)
{
    begin_round(store);
    while (has_due_displays(store)) {
        pack_batch(store);
        write_batch(&store->work);
        conclude_batch(store);
    }
    bool is_saved = store->round_error == 0;
    restorer_finish(&store->restorer);
    close(store->folder);
    free(store);
    return is_saved;
}

/* ---- Opening ---- */

static bool check_name_is_free(struct keeper *keeper, const char *name, struct failure *why)
{
    return restorer_check_name_is_free(&((struct store *)keeper)->restorer, name, why);
}

static int take_folder(struct store *store)
{
    int error = folder_open(store->path, &store->folder);
    if (error)
        return error;
    store->work.data = store;
    TAILQ_INIT(&store->changed);
    store->registry->keeper = &store->keeper;
    store->restorer = (struct restorer){
        .registry = store->registry, .folder = store->folder, .path = store->path};
    error = restorer_load_all(&store->restorer);
    if (error) {
        restorer_finish(&store->restorer);
        close(store->folder);
    }
    return error;
}

struct store *store_open(struct registry *registry, uv_loop_t *loop, const char *path)
{
    struct store *store = malloc(sizeof *store);
    if (store)
        *store = (struct store){.keeper = {note_change, remove_display, check_name_is_free},
                                .registry = registry,
                                .loop = loop,
                                .counts = registry->accounts->counts,
                                .path = path};
    int error = store ? take_folder(store) : ENOMEM;
    if (error) {
        log_at(LOG_ERR, "cannot keep state in %s: %s", path,
               error == EWOULDBLOCK ? "another vtftd is using it" : strerror(error));
        free(store);
        return NULL;
    }
    log_at(LOG_INFO, "displays restored from %s: %ju", path,
           (uintmax_t)store->counts[COUNT_DISPLAYS]);
    return store;
}
