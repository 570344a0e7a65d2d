/* Linked into vtftd-faults, a daemon whose allocation number $FAIL_ALLOCATION fails. With
 * $FAIL_PERIOD, so does every one that many later. Each failure is noted on standard error. */
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static long first_failure, period;
static atomic_long allocations;

static long setting(const char *name)
{
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : 0;
}

__attribute__((constructor)) static void read_settings(void)
{
    first_failure = setting("FAIL_ALLOCATION");
    period = setting("FAIL_PERIOD");
}

static bool must_fail(void)
{
    long since = ++allocations - first_failure;
    bool fails = first_failure && (since == 0 || (since > 0 && period && since % period == 0));
    if (fails)
        fputs("injected a failure\n", stderr);
    return fails;
}

#define INTERPOSE(name, parameters, ...)                                                           \
    void *real_##name parameters __asm__("__real_" #name);                                         \
    void *faulty_##name parameters __asm__("__wrap_" #name);                                       \
    void *faulty_##name parameters                                                                 \
    {                                                                                              \
        return must_fail() ? NULL : real_##name(__VA_ARGS__);                                      \
    }

INTERPOSE(malloc, (size_t size), size)
INTERPOSE(calloc, (size_t count, size_t size), count, size)
INTERPOSE(realloc, (void *old, size_t size), old, size)
INTERPOSE(reallocarray, (void *old, size_t count, size_t size), old, count, size)
INTERPOSE(strdup, (const char *text), text)
