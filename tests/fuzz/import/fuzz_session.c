/* A mutated archive rarely gets past its checksums, so the input is also packed into a sound one:
 * its text is the description, and what follows the first NUL is the samples. */
#include <stdlib.h>
#include <string.h>
#include <zip.h>

#include "trial.h"

static void add(zip_t *zip, const char *name, const uint8_t *data, size_t size)
{
    zip_int64_t index = zip_file_add(zip, name, zip_source_buffer(zip, data, size, 0), 0);
    zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_STORE, 0);
}

static void try_packed(const uint8_t *data, size_t size, const char *const *names, size_t count)
{
    zip_source_t *source = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(source, ZIP_TRUNCATE, NULL);
    zip_source_keep(source);
    size_t text = strnlen((const char *)data, size), share = (size - text) / (count - 1);
    add(zip, names[0], data, text);
    for (size_t i = 1; i < count; i++)
        add(zip, names[i], data + size - i * share, share);
    zip_close(zip);

    size_t room = size + 4096;
    uint8_t *archive = malloc(room);
    zip_source_open(source);
    try_every_bus(archive, (size_t)zip_source_read(source, archive, room));
    zip_source_free(source);
    free(archive);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const sigrok[] = {"metadata", "logic-1-2", "logic-1-1"};
    static const char *const dsview[] = {"header", "L-0/0", "L-1/0", "L-3/0", "L-4/0"};
    if (size < 2)
        return 0;
    if (memcmp(data, "PK", 2) == 0)
        try_every_bus(data, size);
    else if (memmem(data, size, "[header]", 8))
        try_packed(data, size, dsview, sizeof dsview / sizeof *dsview);
    else
        try_packed(data, size, sigrok, sizeof sigrok / sizeof *sigrok);
    return 0;
}
