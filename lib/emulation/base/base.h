/* Small things that every part of the emulation uses. */
#ifndef VTFT_LIB_BASE_BASE_H
#define VTFT_LIB_BASE_BASE_H

#include <stddef.h>
#include <stdint.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "bursts and saved RAM are copied as they lie in memory, low byte first"
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

/* For pixel loops: compiled twice and chosen when the program loads, so that one package is fast
 * on new processors and runs on old ones. The choice is made before ThreadSanitizer can start. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

static inline uint64_t smaller(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* The same for counts, since a size_t may have only 32 bits. */
static inline size_t fewer(size_t count, uint64_t most)
{
    return count < most ? count : (size_t)most;
}

#endif
