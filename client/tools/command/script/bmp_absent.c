/* Stands in for bmp.c in a build without stb_image. */
#include <stdio.h>

#include "bmp.h"

bool bmp_decode(struct image *image, bool *is_transparent, struct bytes file,
                struct image_error *error)
{
    (void)file;
    *image = (struct image){0};
    *is_transparent = false;
    snprintf(error->text, sizeof error->text,
             "a BMP, and this vtft was built without stb_image; save it as PNG");
    return false;
}
