/* Standing in for functions of the C library. */
#ifndef VTFT_PRELOAD_REPLACE_H
#define VTFT_PRELOAD_REPLACE_H

#include <stdatomic.h>

typedef void (*any_function)(void);

any_function find_in_libc(_Atomic(any_function) *cache, const char *name);

/* Begins the definition of the symbol `name`. In C it has another name, since the C library's
 * headers rename some functions, hide others, and promise that their pointers are not NULL. */
#define REPLACE(type, name, parameters)                                                            \
    __attribute__((visibility("default"))) type replaced_##name parameters __asm__(#name);         \
    type replaced_##name parameters

#define FOUND_AS(model, name)                                                                      \
    __extension__({                                                                                \
        static _Atomic(any_function) cache;                                                        \
        (__typeof__(&(model)))find_in_libc(&cache, name);                                          \
    })

/* The C library's own function: for its replacement, and for use anywhere else. */
#define ORIGINAL(name) FOUND_AS(replaced_##name, #name)
#define LIBC(name) FOUND_AS(name, #name)

#endif
