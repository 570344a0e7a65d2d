#include "fuzz_board.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const specs[] = {
        "hd667p00",
        "hd667p00 bus=spi",
        "hd667p00 bus=68-8 glass=normally-black",
    };
    return fuzz_board(specs, COUNT_OF(specs), bytes, size);
}
