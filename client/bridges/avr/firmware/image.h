/* A firmware file, ELF or Intel HEX, in a part's memories. simavr's own loaders are not used: they
 * end the process on a bad file, and write whatever trace files an image names. */
#ifndef VTFT_AVR_IMAGE_H
#define VTFT_AVR_IMAGE_H

#include <libelf.h>
#include <sim_avr.h>

#include "user_file.h"

struct image {
    const char *path;
    struct buffer file;
    Elf *elf; /* NULL for Intel HEX */
};

/* On failure it has said why. Free the image either way. */
bool image_load(struct image *image, const char *path, avr_t *avr, const avr_kind_t *kind);
void image_free(struct image *image);

/* A .eep file: Intel HEX, for the EEPROM alone. On failure it has said why. */
bool image_load_eeprom(const char *path, avr_t *avr);

enum { PLACE_TEXT_SIZE = 96 };

/* "0x01a4 (main+0x12)", or only the address if the file has no symbols. Returns `text`. */
const char *image_place(const struct image *image, uint32_t address, char text[PLACE_TEXT_SIZE]);

#endif
