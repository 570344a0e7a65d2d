#ifndef VTFT_CLI_SCRIPT_BMP_H
#define VTFT_CLI_SCRIPT_BMP_H

#include "image.h"

static inline bool is_bmp(struct bytes file)
{
    return file.size >= 2 && file.data[0] == 'B' && file.data[1] == 'M';
}

/* As image_decode_png(), with the same limits. `*is_transparent` says if alpha was dropped. */
bool bmp_decode(struct image *image, bool *is_transparent, struct bytes file,
                struct image_error *error);

#endif
