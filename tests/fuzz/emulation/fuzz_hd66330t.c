#include "fuzz_board.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const specs[] = {
        "hd66330t crop=0,0,640,16",
        "hd66330t wiring=interleaved filter=bgr crop=8,0,600,16 rotate=270",
    };
    return fuzz_board(specs, COUNT_OF(specs), bytes, size);
}
