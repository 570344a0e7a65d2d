#include "fuzz_board.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const specs[] = {
        "hd66774",
        "hd66774 bus=spi gates=split",
        "hd66774 bus=80-8 crop=48,80,128,160",
    };
    return fuzz_board(specs, COUNT_OF(specs), bytes, size);
}
