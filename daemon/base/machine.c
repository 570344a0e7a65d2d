/* libuv before 1.45 looks only at the root cgroup, and so misses a unit's MemoryMax=. */
#include "machine.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "file.h"

enum { TEXT_MAX_BYTES = 1 << 16 };

/* `mark` comes before the cgroup's path in /proc/self/cgroup. */
static const struct hierarchy {
    const char *mark, *root, *limit_file;
} hierarchies[] = {
    {"0::", "/sys/fs/cgroup", "memory.max"},
    {":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes"},
};

/* A missing file, or "max", is no limit. */
static void lower_to_file(uint64_t *bytes, const char *path)
{
    struct buffer text;
    if (file_read(path, TEXT_MAX_BYTES, &text) != 0)
        return;
    uint64_t limit = strtoull((char *)text.data, NULL, 10);
    if (limit && limit < *bytes)
        *bytes = limit;
    buffer_finish(&text);
}

static void lower_to_cgroups(uint64_t *bytes, const struct hierarchy *hierarchy, const char *cgroup)
{
    int end = (int)strcspn(cgroup, "\n");
    for (int length = end; length >= 0; length--) {
        if (length < end && cgroup[length] != '/')
            continue;
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s%.*s/%s", hierarchy->root, length, cgroup,
                 hierarchy->limit_file);
        lower_to_file(bytes, path);
    }
}

uint64_t machine_memory_bytes(void)
{
    uint64_t bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    if (bytes >= SIZE_MAX)
        bytes = SIZE_MAX;

    struct buffer cgroups;
    if (file_read("/proc/self/cgroup", TEXT_MAX_BYTES, &cgroups) != 0)
        return bytes;
    for (size_t i = 0; i < sizeof hierarchies / sizeof *hierarchies; i++) {
        const char *mark = strstr((char *)cgroups.data, hierarchies[i].mark);
        if (mark)
            lower_to_cgroups(&bytes, &hierarchies[i], mark + strlen(hierarchies[i].mark));
    }
    buffer_finish(&cgroups);
    return bytes;
}
