#include "endings.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "exchange.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static LIST_HEAD(, vtft) handles;

static bool is_the_only_thread(void)
{
    struct stat threads;
    return stat("/proc/self/task", &threads) == 0 && threads.st_nlink == 3; /* with . and .. */
}

/* Handles have no lock, so one that another thread may be using is left alone. So is one whose
 * call a signal handler has interrupted. */
static bool needs_sending(const vtft *d)
{
    return d->broken.status == VTFT_OK && !d->spool->is_talking &&
           d->outbox->sent_bytes + d->outbox->used != d->settled_bytes &&
           (pthread_equal(d->writer, pthread_self()) || is_the_only_thread());
}

/* ---- Forks. A spool that is a file stays shared, and needs none of this. ---- */

static void before_fork(void)
{
    int error = errno;
    pthread_mutex_lock(&lock);
    vtft *d;
    LIST_FOREACH(d, &handles, in_process)
    if (!*d->spool_name && needs_sending(d))
        vtft_settle(d); /* or a parent that exits at once would talk over its child */
    errno = error;
}

static void in_parent(void)
{
    pthread_mutex_unlock(&lock);
}

static void in_child(void)
{
    vtft *d;
    LIST_FOREACH(d, &handles, in_process)
    {
        if (*d->spool_name)
            continue;
        /* Whatever is left is the parent's to send, and to wait for. */
        outbox_close_run(d->outbox);
        d->outbox->used = 0;
        d->outbox->dc_is_buffered = false;
        d->settled_bytes = d->outbox->sent_bytes;
        d->process = getpid();
    }
    pthread_mutex_unlock(&lock);
}

/* ---- Exits ---- */

static void settle_all(bool over_tls)
{
    if (pthread_mutex_trylock(&lock) != 0)
        return;
    vtft *d;
    LIST_FOREACH(d, &handles, in_process)
    if ((d->link.tls != NULL) == over_tls && !d->spool->is_refereed && d->process == getpid() &&
        needs_sending(d))
        vtft_settle(d);
    pthread_mutex_unlock(&lock);
}

/* After the program's own exit handlers, which may still draw. */
__attribute__((destructor)) static void settle_plain_handles(void)
{
    settle_all(false);
}

/* These cannot wait so long, as OpenSSL takes itself down in an exit handler. */
static void settle_tls_handles(void)
{
    settle_all(true);
}

static void watch_forks(void)
{
    pthread_atfork(before_fork, in_parent, in_child);
}

static void watch_tls_exit(void)
{
    atexit(settle_tls_handles);
}

void vtft_endings_watch(vtft *d)
{
    static pthread_once_t forks = PTHREAD_ONCE_INIT, tls_exit = PTHREAD_ONCE_INIT;
    pthread_once(&forks, watch_forks);
    if (d->link.tls)
        pthread_once(&tls_exit, watch_tls_exit);

    d->process = getpid();
    pthread_mutex_lock(&lock);
    LIST_INSERT_HEAD(&handles, d, in_process);
    pthread_mutex_unlock(&lock);
}

void vtft_endings_forget(vtft *d)
{
    if (!d->process)
        return;
    pthread_mutex_lock(&lock);
    LIST_REMOVE(d, in_process);
    pthread_mutex_unlock(&lock);
}
