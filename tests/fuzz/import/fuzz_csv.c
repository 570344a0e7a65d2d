#include "trial.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!looks_like_vcd(data, size))
        try_every_bus(data, size);
    return 0;
}
