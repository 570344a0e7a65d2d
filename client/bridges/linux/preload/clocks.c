/* The program's clocks, which are ahead of the real ones by what its sleeps have skipped. */
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/select.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#include "bridge.h"
#include "replace.h"

#define NS_PER_S INT64_C(1000000000)
/* Longer sleeps mean "for ever", and would overflow. */
#define SECONDS_MAX (INT64_C(200) * 365 * 24 * 3600)

/* So many readings of a clock, each so soon after the last, are a wait. */
enum { SPIN_READINGS = 1000, SPIN_GAP_NS = 20000 };

/* Python sleeps until "now + 120 ms". That is 120 ms only if it counts from the time that the
 * thread last read, and not from the moment of the call. */
static _Thread_local struct {
    int64_t slept_ns;
    int64_t reading_ns[CLOCK_TAI + 1]; /* less what had been slept by then; 0 if there was none */
    unsigned quick_readings;
} this_thread __attribute__((tls_model("initial-exec")));

static int64_t ns_of(struct timespec time)
{
    return time.tv_sec * NS_PER_S + time.tv_nsec;
}

static struct timespec time_of(int64_t ns)
{
    return (struct timespec){(time_t)(ns / NS_PER_S), (long)(ns % NS_PER_S)};
}

static bool jumps(clockid_t clock)
{
    return clock >= 0 && clock <= CLOCK_TAI && clock != CLOCK_PROCESS_CPUTIME_ID &&
           clock != CLOCK_THREAD_CPUTIME_ID;
}

static int64_t now_ns(clockid_t clock)
{
    struct timespec real = {0};
    LIBC(clock_gettime)(clock, &real);
    return ns_of(real) + (int64_t)bridge_page()->skipped_ns;
}

/* ---- Reading ---- */

static void note_reading(clockid_t clock, int64_t ns)
{
    int64_t reading_ns = ns - this_thread.slept_ns;
    if (reading_ns - this_thread.reading_ns[clock] > SPIN_GAP_NS)
        this_thread.quick_readings = 0;
    else if (++this_thread.quick_readings % SPIN_READINGS == 0)
        bridge_page()->has_spun = true;
    this_thread.reading_ns[clock] = reading_ns;
}

REPLACE(int, clock_gettime, (clockid_t clock, struct timespec *time))
{
    int result = ORIGINAL(clock_gettime)(clock, time);
    if (result == 0 && jumps(clock)) {
        int64_t ns = ns_of(*time) + (int64_t)bridge_page()->skipped_ns;
        note_reading(clock, ns);
        *time = time_of(ns);
    }
    return result;
}

REPLACE(int, gettimeofday, (struct timeval * time, void *zone))
{
    struct timespec now;
    if (time && replaced_clock_gettime(CLOCK_REALTIME, &now) == 0)
        *time = (struct timeval){now.tv_sec, now.tv_nsec / 1000};
    return zone ? ORIGINAL(gettimeofday)(&(struct timeval){0}, zone) : 0;
}

REPLACE(time_t, time, (time_t * copy))
{
    time_t now = time_of(now_ns(CLOCK_REALTIME)).tv_sec;
    if (copy)
        *copy = now;
    return now;
}

REPLACE(int, timespec_get, (struct timespec * time, int base))
{
    if (base != TIME_UTC)
        return ORIGINAL(timespec_get)(time, base);
    return replaced_clock_gettime(CLOCK_REALTIME, time) == 0 ? base : 0;
}

/* ---- Sleeping ---- */

static bool can_skip(clockid_t clock, const struct timespec *time)
{
    return !bridge_page()->is_real_time && jumps(clock) && time && time->tv_sec >= 0 &&
           (double)time->tv_sec < SECONDS_MAX && time->tv_nsec >= 0 && time->tv_nsec < NS_PER_S;
}

/* The display waits for `duration_ns`, and the clocks go on by `left_ns`. Returns an errno value.
 */
static int skip(int64_t duration_ns, int64_t left_ns, struct timespec *left)
{
    this_thread.quick_readings = 0;
    int64_t until_ns = now_ns(CLOCK_MONOTONIC) + left_ns;
    struct call call = {CALL_SLEEP, .sleep = {(uint64_t)duration_ns, (uint64_t)until_ns}};
    int earlier_error = errno;
    int error = duration_ns <= 0 || bridge_call(NO_FILE, call, NULL, 0, NULL, 0) == 0 ? 0 : errno;
    errno = earlier_error;

    left_ns = until_ns - now_ns(CLOCK_MONOTONIC);
    struct timespec rest = time_of(left_ns > 0 ? left_ns : 0);
    if (error == EINTR && left)
        *left = rest;
    else if (error && error != EINTR) /* the bridge is out of reach */
        error = LIBC(clock_nanosleep)(CLOCK_MONOTONIC, 0, &rest, left);
    if (!error && duration_ns > 0)
        this_thread.slept_ns += duration_ns;
    return error;
}

REPLACE(int, clock_nanosleep,
        (clockid_t clock, int flags, const struct timespec *time, struct timespec *left))
{
    if (!can_skip(clock, time))
        return ORIGINAL(clock_nanosleep)(clock, flags, time, left);
    if (!(flags & TIMER_ABSTIME))
        return skip(ns_of(*time), ns_of(*time), left);

    int64_t now = now_ns(clock), reading = this_thread.reading_ns[clock];
    int64_t from = reading ? reading + this_thread.slept_ns : now;
    return skip(ns_of(*time) - from, ns_of(*time) - now, NULL);
}

REPLACE(int, nanosleep, (const struct timespec *duration, struct timespec *left))
{
    int error = replaced_clock_nanosleep(CLOCK_MONOTONIC, 0, duration, left);
    errno = error ? error : errno;
    return error ? -1 : 0;
}

REPLACE(int, thrd_sleep, (const struct timespec *duration, struct timespec *left))
{
    int error = replaced_clock_nanosleep(CLOCK_MONOTONIC, 0, duration, left);
    return error == 0 ? 0 : error == EINTR ? -1 : -2;
}

REPLACE(int, usleep, (useconds_t us))
{
    struct timespec duration = time_of(us * INT64_C(1000));
    return replaced_nanosleep(&duration, NULL);
}

REPLACE(unsigned, sleep, (unsigned seconds))
{
    struct timespec left = {(time_t)seconds, 0};
    return replaced_nanosleep(&left, &left) == 0 ? 0 : (unsigned)left.tv_sec;
}

/* ---- Waits for no descriptor, which are sleeps too ---- */

REPLACE(int, select, (int count, fd_set *in, fd_set *out, fd_set *odd, struct timeval *timeout))
{
    if (!timeout || count < 0 || (count > 0 && (in || out || odd)))
        return ORIGINAL(select)(count, in, out, odd, timeout);
    struct timespec left = {0}, duration = {timeout->tv_sec + timeout->tv_usec / 1000000,
                                            (long)(timeout->tv_usec % 1000000 * 1000)};
    int result = replaced_nanosleep(&duration, &left);
    *timeout = (struct timeval){left.tv_sec, left.tv_nsec / 1000};
    return result;
}

REPLACE(int, pselect,
        (int count, fd_set *in, fd_set *out, fd_set *odd, const struct timespec *timeout,
         const sigset_t *mask))
{
    return count == 0 && timeout && !mask ? replaced_nanosleep(timeout, NULL)
                                          : ORIGINAL(pselect)(count, in, out, odd, timeout, mask);
}

REPLACE(int, poll, (struct pollfd * watched, nfds_t count, int timeout_ms))
{
    struct timespec duration = time_of(timeout_ms * INT64_C(1000000));
    return count == 0 && timeout_ms > 0 ? replaced_nanosleep(&duration, NULL)
                                        : ORIGINAL(poll)(watched, count, timeout_ms);
}

REPLACE(int, ppoll,
        (struct pollfd * watched, nfds_t count, const struct timespec *timeout,
         const sigset_t *mask))
{
    return count == 0 && timeout && !mask ? replaced_nanosleep(timeout, NULL)
                                          : ORIGINAL(ppoll)(watched, count, timeout, mask);
}
