#include "openssl.h"

#include <dlfcn.h>
#include <stddef.h>
#include <string.h>

#include "vtft.h"

/* The release whose headers this was compiled with. */
#ifdef OPENSSL_SHLIB_VERSION
#define LIBSSL "libssl.so." OPENSSL_MSTR(OPENSSL_SHLIB_VERSION)
#else
#define LIBSSL "libssl.so." SHLIB_VERSION_NUMBER
#endif

static const struct symbol {
    const char *name;
    size_t offset;
} symbols[] = {
#define SYMBOL(function) {#function, offsetof(struct openssl, function)},
    OPENSSL_FUNCTIONS(SYMBOL)};

static bool find_functions(struct openssl *openssl, void *library)
{
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++) {
        void *function = dlsym(library, symbols[i].name);
        if (!function)
            return false;
        memcpy((char *)openssl + symbols[i].offset, &function, sizeof function);
    }
    return true;
}

bool vtft_openssl_load(struct openssl *openssl, struct failure *why)
{
    void *library = dlopen(LIBSSL, RTLD_LAZY | RTLD_LOCAL);
    if (library && find_functions(openssl, library))
        return true;
    vtft_failure_set(why, VTFT_ERROR_UNREACHABLE, "TLS needs OpenSSL: %s", dlerror());
    return false;
}
