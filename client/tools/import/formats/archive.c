#include "archive.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

#define MAX_BYTES ((uint64_t)ARCHIVE_MAX_GIB << 30)

#define ZIP_FUNCTIONS(X)                                                                           \
    X(zip_discard)                                                                                 \
    X(zip_fclose)                                                                                  \
    X(zip_fdopen)                                                                                  \
    X(zip_file_strerror)                                                                           \
    X(zip_fopen)                                                                                   \
    X(zip_fread)                                                                                   \
    X(zip_stat)                                                                                    \
    X(zip_stat_index)                                                                              \
    X(zip_strerror)

struct archive {
#define POINTER_TO(function) __typeof__(function) *(function);
    ZIP_FUNCTIONS(POINTER_TO)
    struct capture *capture;
    zip_t *zip;
    uint64_t bytes_read;
};

struct member {
    struct archive *archive;
    zip_file_t *file;
    uint64_t left; /* of the size that it claims */
};

static bool find_function(void *library, const char *name, void *pointer)
{
    void *function = dlsym(library, name);
    memcpy(pointer, &function, sizeof function);
    return function;
}

/* Debian numbered the same interface 4 up to release 12. */
static bool load_libzip(struct archive *archive)
{
    void *library = dlopen("libzip.so.5", RTLD_LAZY);
    library = library ? library : dlopen("libzip.so.4", RTLD_LAZY);
#define AND_FIND(function) &&find_function(library, #function, &archive->function)
    return (library ZIP_FUNCTIONS(AND_FIND)) ||
           capture_fail(archive->capture, "reading a ZIP archive needs libzip: %s", dlerror());
}

/* An archive's directory is at its end. Returns a descriptor of the caller's own, or -1. */
static int make_seekable(FILE *in)
{
    if (fileno(in) >= 0 && lseek(fileno(in), 0, SEEK_CUR) >= 0)
        return dup(fileno(in));
    FILE *copy = tmpfile();
    if (!copy)
        return -1;
    char block[BUFSIZ];
    uint64_t total = 0;
    for (size_t size; total <= MAX_BYTES && (size = fread(block, 1, sizeof block, in)) > 0 &&
                      fwrite(block, 1, size, copy) == size;)
        total += size;
    if (total > MAX_BYTES)
        errno = EFBIG;
    int fd = feof(in) && fflush(copy) == 0 && !ferror(copy) ? dup(fileno(copy)) : -1;
    fclose(copy);
    return fd;
}

static bool open_zip(struct archive *archive, FILE *in)
{
    int fd = make_seekable(in);
    if (fd < 0)
        return capture_fail(archive->capture, "cannot keep a copy of the archive: %s",
                            strerror(errno));
    archive->zip = archive->zip_fdopen(fd, 0, NULL);
    if (!archive->zip)
        close(fd);
    return archive->zip || capture_fail(archive->capture, "this ZIP archive is cut off or damaged");
}

static bool measure(struct archive *archive)
{
    struct capture *capture = archive->capture;
    uint64_t total = 0;
    zip_stat_t status;
    for (zip_uint64_t i = 0; archive->zip_stat_index(archive->zip, i, 0, &status) == 0; i++) {
        if (status.size > MAX_BYTES - total)
            return capture_fail(capture, "an archive may unpack to at most %d GiB",
                                ARCHIVE_MAX_GIB);
        total += status.size;
    }
    progress_start(&capture->progress, capture->conversion->path, total);
    return true;
}

struct archive *archive_open(struct capture *capture, FILE *in)
{
    struct archive *archive = must(calloc(1, sizeof *archive));
    archive->capture = capture;
    if (load_libzip(archive) && open_zip(archive, in) && measure(archive))
        return archive;
    archive_close(archive);
    return NULL;
}

void archive_close(struct archive *archive)
{
    if (archive->zip)
        archive->zip_discard(archive->zip);
    free(archive);
}

bool archive_has(const struct archive *archive, const char *name)
{
    zip_stat_t status;
    return archive->zip_stat(archive->zip, name, 0, &status) == 0;
}

size_t archive_count(const struct archive *archive, const char *prefix)
{
    size_t count = 0;
    zip_stat_t status;
    for (zip_uint64_t i = 0; archive->zip_stat_index(archive->zip, i, 0, &status) == 0; i++)
        count += strncmp(status.name, prefix, strlen(prefix)) == 0;
    return count;
}

struct member *member_open(struct archive *archive, const char *name)
{
    zip_stat_t status;
    zip_file_t *file = archive->zip_stat(archive->zip, name, 0, &status) == 0
                           ? archive->zip_fopen(archive->zip, name, 0)
                           : NULL;
    if (!file) {
        capture_fail(archive->capture, "cannot read %s in the archive: %s", name,
                     archive->zip_strerror(archive->zip));
        return NULL;
    }
    struct member *member = must(malloc(sizeof *member));
    *member = (struct member){archive, file, status.size};
    return member;
}

/* libzip checks the sum when it is asked for more than there is. */
size_t member_read(struct member *member, void *bytes, size_t size)
{
    struct archive *archive = member->archive;
    size_t filled = 0;
    for (zip_int64_t got = 1; got > 0 && filled < size; filled += (size_t)got) {
        got = archive->zip_fread(member->file, (char *)bytes + filled, size - filled);
        if (got < 0 || (uint64_t)got > member->left) {
            capture_fail(archive->capture, "the archive is damaged: %s",
                         got < 0 ? archive->zip_file_strerror(member->file)
                                 : "a member is larger than it says");
            return 0;
        }
        member->left -= (uint64_t)got;
    }
    archive->bytes_read += filled;
    return capture_progress(archive->capture, archive->bytes_read) ? filled : 0;
}

void member_close(struct member *member)
{
    if (member)
        member->archive->zip_fclose(member->file);
    free(member);
}
