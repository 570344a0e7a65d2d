#include <stdlib.h>

#include "script/bmp.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bytes file = {data, size};
    struct image image;
    struct image_error error;
    bool is_transparent;
    if (!is_bmp(file) || !bmp_decode(&image, &is_transparent, file, &error))
        return 0;
    if (image.pixels[(size_t)image.width * image.height - 1] >> 24)
        abort();
    image_finish(&image);
    return 0;
}
