#include "spool_file.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The mapping keeps the lock, through forks and until the last process has gone, so no descriptor
 * need stay open. Blocks are allocated now, as a full disk would later be a SIGBUS. */
static void *map_locked(int fd)
{
    if (flock(fd, LOCK_SH) != 0 || posix_fallocate(fd, 0, sizeof(struct spool)) != 0)
        return MAP_FAILED;
    return mmap(NULL, sizeof(struct spool), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
}

static struct spool *create_file(const char *folder, char name[SPOOL_NAME_SIZE])
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/" SPOOL_PREFIX "XXXXXX", folder);
    int fd = mkostemp(path, O_CLOEXEC);
    if (fd < 0)
        return NULL;
    struct spool *spool = map_locked(fd);
    close(fd);
    if (spool == MAP_FAILED) {
        unlink(path);
        return NULL;
    }
    snprintf(name, SPOOL_NAME_SIZE, "%s", strrchr(path, '/') + 1);
    spool->thread = (int32_t)syscall(SYS_gettid);
    spool->layout = SPOOL_LAYOUT;
    return spool;
}

struct spool *vtft_spool_create(char name[SPOOL_NAME_SIZE])
{
    *name = '\0';
    const char *folder = secure_getenv(SPOOL_VARIABLE);
    struct spool *spool = folder && *folder ? create_file(folder, name) : NULL;
    return spool ? spool : calloc(1, sizeof *spool);
}

void vtft_spool_destroy(struct spool *spool, const char *name)
{
    if (*name)
        munmap(spool, sizeof *spool);
    else
        free(spool);
}
