#include "replace.h"

#include <dlfcn.h>
#include <string.h>

static void *find_symbol(const char *name)
{
#ifdef __GLIBC__
    /* Before glibc 2.36, dlsym() gives a version for another layout of condition variables. */
    void *current =
        strcmp(name, "pthread_cond_timedwait") == 0 ? dlvsym(RTLD_NEXT, name, "GLIBC_2.3.2") : NULL;
    if (current)
        return current;
#endif
    return dlsym(RTLD_NEXT, name);
}

any_function find_in_libc(_Atomic(any_function) *cache, const char *name)
{
    any_function function = atomic_load_explicit(cache, memory_order_relaxed);
    if (!function) {
        void *symbol = find_symbol(name);
        memcpy(&function, &symbol, sizeof function);
        atomic_store_explicit(cache, function, memory_order_relaxed);
    }
    return function;
}
