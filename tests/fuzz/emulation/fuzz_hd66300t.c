#include "fuzz_board.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const specs[] = {
        "hd66300t size=120x240",
        "hd66300t size=240x480 pattern=triangle-2 wiring=interleaved",
        "hd66300t size=720x240 pattern=mosaic-left",
        "hd66300t size=120x480 pattern=triangle-1 scan=progressive",
    };
    return fuzz_board(specs, COUNT_OF(specs), bytes, size);
}
