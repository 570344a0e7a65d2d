#include "spools.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>
#include <vtft_raw.h>

#include "quantity.h"

struct spool_file {
    char name[SPOOL_NAME_SIZE];
    bool is_ours, has_written, has_unsent, has_departed, was_named;
    uint64_t position;  /* the bytes that it has made, sent or not */
    uint64_t moved_ns;  /* when that last changed */
    uint64_t asleep_ns; /* since then */
    uint64_t slept_ns;  /* before then */
    uint64_t rescued_position;
};

void spools_finish(struct spools *spools)
{
    array_finish(&spools->files);
    free(spools->copy);
}

static void keep_first(char *first, size_t size, const char *text)
{
    if (!*first)
        snprintf(first, size, "%.*s", (int)size - 1, text);
}

void spools_note_loss(struct spools *spools, const char *message)
{
    keep_first(spools->remarks[VTFT__REMARK__KIND__WRITE_REFUSED], REMARK_SIZE, message);
}

/* ---- Reading a file ---- */

enum reading { SPOOL_UNREADABLE, SPOOL_IN_USE, SPOOL_ABANDONED };

static const char *path_of(const struct spools *spools, const char *name, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/%s", spools->folder, name);
    return path;
}

/* Into spools->copy. A file that is still being made has no layout yet. */
static enum reading read_spool(struct spools *spools, const char *name)
{
    char path[PATH_MAX];
    int fd = open(path_of(spools, name, path), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return SPOOL_UNREADABLE;
    struct spool *spool = spools->copy = spools->copy ? spools->copy : must(malloc(sizeof *spool));
    bool is_abandoned = flock(fd, LOCK_EX | LOCK_NB) == 0;
    bool is_whole = read(fd, spool, sizeof *spool) == sizeof *spool;
    close(fd);
    if (!is_whole || spool->layout != SPOOL_LAYOUT)
        return SPOOL_UNREADABLE;

    spool->display[sizeof spool->display - 1] = spool->address[sizeof spool->address - 1] = '\0';
    return is_abandoned ? SPOOL_ABANDONED : SPOOL_IN_USE;
}

static uint64_t position_of(const struct spool *spool)
{
    return spool->outbox.sent_bytes + spool->outbox.used;
}

static struct spool_file *find_file(const struct spools *spools, const char *name)
{
    struct spool_file *files = spools->files.items;
    for (size_t i = 0; i < spools->files.count; i++)
        if (strcmp(files[i].name, name) == 0)
            return &files[i];
    return NULL;
}

/* ---- Following the files ---- */

static void add_new_files(struct spools *spools)
{
    DIR *folder = opendir(spools->folder);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        const char *name = entry->d_name;
        if (strncmp(name, SPOOL_PREFIX, strlen(SPOOL_PREFIX)) != 0 || find_file(spools, name))
            continue;
        struct spool_file file = {0};
        keep_first(file.name, sizeof file.name, name);
        ARRAY_ADD(&spools->files, struct spool_file) = file;
    }
    closedir(folder);
}

/* Unlike a clock, this does not take a loaded machine for a sleep. */
static bool is_asleep(int32_t thread)
{
    char path[32], text[256] = "";
    snprintf(path, sizeof path, "/proc/%d/stat", thread);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    const char *end_of_name =
        fd >= 0 && read(fd, text, sizeof text - 1) > 0 ? strrchr(text, ')') : NULL;
    if (fd >= 0)
        close(fd);
    return end_of_name && strncmp(end_of_name, ") S", 3) == 0;
}

static void follow_writing(struct spools *spools, struct spool_file *file, uint64_t now_ns)
{
    const struct spool *spool = spools->copy;
    if (position_of(spool) != file->position) {
        file->position = position_of(spool);
        file->moved_ns = now_ns;
        file->slept_ns += file->asleep_ns;
        file->asleep_ns = 0;
        file->was_named = false;
    } else if (spool->has_written && !spool->is_talking && is_asleep(spool->thread)) {
        file->asleep_ns += now_ns - spools->looked_ns;
    }
    spools->has_linux_bridge |= file->is_ours && spool->is_linux_bridge;
    file->has_written = spool->has_written;
    file->has_unsent = spool->outbox.used > 0 && !spool->is_talking;
}

static void describe_stray(struct spools *spools)
{
    const struct spool *spool = spools->copy;
    bool is_throw_away = strncmp(spool->display, "tmp-", strlen("tmp-")) == 0;
    if (!*spools->stray && is_throw_away)
        snprintf(spools->stray, STRAY_TEXT_SIZE, "a throw-away display of its own");
    else if (!*spools->stray)
        snprintf(spools->stray, STRAY_TEXT_SIZE, "the display '%s' at %.150s", spool->display,
                 spool->address);
}

static void sum_up(struct spools *spools, const struct spool_file *file)
{
    const struct spool *spool = spools->copy;
    spools->has_asked |= spool->has_asked != 0;
    spools->attached_count += file->is_ours;
    if (!file->is_ours && spool->has_written)
        describe_stray(spools);
    bool has_slept =
        spool->is_linux_bridge ? spool->has_missed_wait : file->slept_ns > spool->waited_ns;
    spools->has_slept_unseen |= file->is_ours && has_slept;
    for (size_t kind = 0; kind < REMARK_KIND_COUNT; kind++)
        keep_first(spools->remarks[kind], REMARK_SIZE, spool->remarks[kind]);

    if (spools->has_halted)
        return;
    if (file->has_departed && file->position != file->rescued_position)
        spools_note_loss(spools, "the command went on writing after its connection was closed");
    else if (!file->has_departed && file->is_ours && spool->outbox.used > 0)
        spools_note_loss(spools, "the command's last writes never reached the display");
}

/* Returns whether the file is done with. */
static bool follow_file(struct spools *spools, struct spool_file *file, bool is_over,
                        uint64_t now_ns)
{
    enum reading reading = read_spool(spools, file->name);
    if (reading == SPOOL_UNREADABLE)
        return is_over;
    const struct spool *spool = spools->copy;
    file->is_ours = strcmp(spool->display, spools->display) == 0 &&
                    (spool->is_refereed || !spools->is_refereed);
    follow_writing(spools, file, now_ns);

    bool is_owed_rescue = file->is_ours && !file->has_departed;
    spools->awaits_departure |= spools->is_refereed && is_owed_rescue && reading == SPOOL_ABANDONED;
    if (!is_over && (reading == SPOOL_IN_USE || is_owed_rescue))
        return false;
    sum_up(spools, file);
    return true;
}

void spools_look(struct spools *spools, bool is_over)
{
    uint64_t now_ns = monotonic_ns();
    add_new_files(spools);
    spools->awaits_departure = false;
    struct spool_file *files = spools->files.items;
    for (size_t i = 0; i < spools->files.count;) {
        char path[PATH_MAX];
        if (!follow_file(spools, &files[i], is_over, now_ns)) {
            i++;
            continue;
        }
        unlink(path_of(spools, files[i].name, path));
        files[i] = files[--spools->files.count];
    }
    spools->looked_ns = now_ns;
}

/* ---- Sending what is left ---- */

/* A crashing program may have written anywhere. */
static bool is_sound(const struct outbox *outbox)
{
    uint32_t header_bytes = RUN_LENGTH_BYTES + 2 * RUN_FIELD_BYTES;
    if (outbox->run == RUN_SPI)
        header_bytes -= RUN_FIELD_BYTES;
    return outbox->used <= OUTBOX_BYTES && outbox->run <= RUN_SPI &&
           (outbox->run == RUN_NONE ||
            (outbox->run_payload <= outbox->used && outbox->run_payload >= header_bytes &&
             outbox->run_header <= outbox->run_payload - header_bytes));
}

/* From that byte of the connection's on. A request that waits for an answer, or whose payload was
 * elsewhere, belongs to a call that never returned. */
static int forward_from(struct spools *spools, uint64_t position, vtft *d)
{
    struct outbox *outbox = &spools->copy->outbox;
    bool is_whole = is_sound(outbox) && position >= outbox->sent_bytes;
    if (is_whole)
        outbox_close_run(outbox);
    int status = VTFT_OK;
    for (uint64_t at = position - outbox->sent_bytes, size;
         is_whole && status == VTFT_OK && at < outbox->used; at += size) {
        int prefix = varint_get(outbox->bytes + at, outbox->used - (size_t)at, &size);
        if (prefix <= 0 || size > outbox->used - (at += (uint64_t)prefix)) {
            is_whole = prefix > 0 && size >= DIRECT_MIN_BYTES;
            break;
        }
        Vtft__Request *request = vtft__request__unpack(NULL, (size_t)size, outbox->bytes + at);
        is_whole = request != NULL;
        if (request && request->id == 0)
            status = vtft_forward(d, request);
        vtft__request__free_unpacked(request, NULL);
    }
    if (!is_whole)
        spools_note_loss(spools, "the command's last writes were lost on the way, or overwritten");
    return status;
}

/* protobuf-c would leave its own empty string out, and with it the request's whole body. */
static int forward_source_file(vtft *d, char *name)
{
    return vtft_forward(d, &REQUEST(SOURCE_FILE, .source_file = *name ? name : ""));
}

int spools_rescue(struct spools *spools, const Vtft__Call__Departure *departure, vtft *d)
{
    add_new_files(spools);
    struct spool_file *file = find_file(spools, departure->spool);
    if (!file) /* another exec's */
        return VTFT_OK;
    if (read_spool(spools, file->name) == SPOOL_UNREADABLE) {
        spools_note_loss(spools, "the command's write buffer is damaged, or of another release's");
        return VTFT_OK;
    }
    file->has_departed = true;
    file->rescued_position = position_of(spools->copy);
    if (departure->taken_bytes >= file->rescued_position)
        return VTFT_OK;

    int status = forward_source_file(d, departure->source_file);
    status = status ? status : forward_from(spools, departure->taken_bytes, d);
    return status ? status : forward_source_file(d, "");
}

/* NULL unless there is just one. */
static struct spool_file *find_only_writer(const struct spools *spools)
{
    struct spool_file *files = spools->files.items, *writer = NULL;
    size_t count = 0;
    for (size_t i = 0; i < spools->files.count; i++)
        if (files[i].is_ours && files[i].has_written && !files[i].has_departed && ++count)
            writer = &files[i];
    return count == 1 ? writer : NULL;
}

int spools_rescue_unrefereed(struct spools *spools, vtft *d)
{
    struct spool_file *file = find_only_writer(spools);
    if (!file || !file->has_unsent)
        return VTFT_OK;
    file->has_departed = true;
    file->rescued_position = file->position;
    return spools_copy_unsent(spools, file->name, d);
}

const char *spools_find_resting(struct spools *spools, uint64_t rest_ns)
{
    struct spool_file *file = find_only_writer(spools);
    if (!file || file->was_named || spools->looked_ns - file->moved_ns < rest_ns)
        return NULL;
    file->was_named = true;
    return file->name;
}

int spools_copy_unsent(struct spools *spools, const char *name, vtft *d)
{
    if (read_spool(spools, name) == SPOOL_UNREADABLE)
        return VTFT_OK;
    return forward_from(spools, spools->copy->outbox.sent_bytes, d);
}
