/* Waits that something else may end take real time. Their deadlines are on the program's clocks, so
 * after a sleep of an hour each would last an hour too long. */
#include <linux/futex.h>
#include <pthread.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/timerfd.h>
#include <time.h>

#include "bridge.h"
#include "replace.h"

enum { NS_PER_S = 1000000000 };

static const struct timespec *made_real(const struct timespec *deadline, struct timespec *real)
{
    if (!deadline || deadline->tv_sec <= 0 || deadline->tv_nsec < 0 ||
        deadline->tv_nsec >= NS_PER_S)
        return deadline;
    uint64_t skipped_ns = bridge_page()->skipped_ns;
    long ns = deadline->tv_nsec - (long)(skipped_ns % NS_PER_S);
    time_t seconds = deadline->tv_sec - (time_t)(skipped_ns / NS_PER_S) - (ns < 0);
    /* Not 0, which would stop a timer. */
    *real = seconds > 0 ? (struct timespec){seconds, ns < 0 ? ns + NS_PER_S : ns}
                        : (struct timespec){0, 1};
    return real;
}

#define UNPACK(...) __VA_ARGS__

/* For a function whose last parameter is a deadline. */
#define DEADLINE(name, parameters, ...)                                                            \
    REPLACE(int, name, (UNPACK parameters, const struct timespec *deadline))                       \
    {                                                                                              \
        return ORIGINAL(name)(__VA_ARGS__, made_real(deadline, &(struct timespec){0}));            \
    }

DEADLINE(pthread_cond_timedwait, (void *condition, void *mutex), condition, mutex)
DEADLINE(pthread_cond_clockwait, (void *condition, void *mutex, clockid_t clock), condition, mutex,
         clock)
DEADLINE(pthread_mutex_timedlock, (void *mutex), mutex)
DEADLINE(pthread_mutex_clocklock, (void *mutex, clockid_t clock), mutex, clock)
DEADLINE(pthread_rwlock_timedrdlock, (void *lock), lock)
DEADLINE(pthread_rwlock_timedwrlock, (void *lock), lock)
DEADLINE(pthread_timedjoin_np, (pthread_t thread, void **result), thread, result)
DEADLINE(sem_timedwait, (void *semaphore), semaphore)
DEADLINE(sem_clockwait, (void *semaphore, clockid_t clock), semaphore, clock)
DEADLINE(cnd_timedwait, (void *condition, void *mutex), condition, mutex)
DEADLINE(mtx_timedlock, (void *mutex), mutex)

REPLACE(int, timerfd_settime, (int fd, int flags, const struct itimerspec *timer, void *old))
{
    if (!timer || !(flags & TFD_TIMER_ABSTIME))
        return ORIGINAL(timerfd_settime)(fd, flags, timer, old);
    struct itimerspec real = *timer;
    made_real(&timer->it_value, &real.it_value);
    return ORIGINAL(timerfd_settime)(fd, flags, &real, old);
}

/* Rust and C++ wait on futexes through this, and Node looks at files. It has no count of its
 * arguments, so like the C library we take all six. */
REPLACE(long, syscall, (long number, ...))
{
    void *words[6];
    va_list rest;
    va_start(rest, number);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        words[i] = va_arg(rest, void *);
    va_end(rest);

#ifdef STATX_TYPE
    if (number == SYS_statx)
        return statx((int)(intptr_t)words[0], words[1], (int)(intptr_t)words[2],
                     (unsigned)(uintptr_t)words[3], words[4]);
#endif
    struct timespec real;
    if (number == SYS_futex && ((intptr_t)words[1] & FUTEX_CMD_MASK & 0xFF) == FUTEX_WAIT_BITSET)
        words[3] = (void *)made_real(words[3], &real);
    return ORIGINAL(syscall)(number, words[0], words[1], words[2], words[3], words[4], words[5]);
}
