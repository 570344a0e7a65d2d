#include "fuzz_board.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const specs[] = {
        "hd66773r",
        "lph88",
        "lts180 bus=80-8 rotate=90",
        "hd66773r bus=68-9 gates=folded",
        "hd66773r bus=80-18 bus-clock=7M",
    };
    return fuzz_board(specs, COUNT_OF(specs), bytes, size);
}
