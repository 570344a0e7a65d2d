#include "fuzz_board.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const specs[] = {
        "ili9341 crop=8,8,40,40",   "ili9341 bus=80-8 crop=0,300,30,20 rotate=90",
        "st7789-135x240 bus=spi-9", "st7735-80x160-ips bus-clock=27M",
        "st7735-128x128 bus=80-16",
    };
    return fuzz_board(specs, COUNT_OF(specs), bytes, size);
}
