/* A part's flash and EEPROM, as a file is loaded into them. */
#ifndef VTFT_AVR_MEMORIES_H
#define VTFT_AVR_MEMORIES_H

#include <sim_avr.h>
#include <stdbool.h>
#include <stddef.h>

/* Addresses are the GNU linker's. */
enum { FLASH_BASE = 0, RAM_BASE = 0x800000, EEPROM_BASE = 0x810000, FUSE_BASE = 0x820000 };

struct memories {
    const char *path; /* of the file, for messages */
    avr_t *avr;
    uint32_t lowest_address; /* UINT32_MAX until something is in flash */
};

/* Skips what is meant for RAM or the fuses. On failure it has said why. */
bool memories_store(struct memories *memories, uint64_t address, uint8_t *bytes, size_t size);

#endif
