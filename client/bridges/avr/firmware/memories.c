#include "memories.h"

#include <avr_eeprom.h>
#include <string.h>

#include "message.h"

static bool fits(const struct memories *memories, const char *memory, uint64_t end, uint32_t last)
{
    if (end > last + 1)
        message_at(memories->path, 0, SEVERITY_ERROR,
                   "the image does not fit the part's %u bytes of %s; check --mcu", last + 1,
                   memory);
    return end <= last + 1;
}

bool memories_store(struct memories *memories, uint64_t address, uint8_t *bytes, size_t size)
{
    avr_t *avr = memories->avr;
    bool in_eeprom = address >= EEPROM_BASE && address < FUSE_BASE;
    bool in_flash = address < RAM_BASE || address > FUSE_BASE + 0x3FFFF;
    if (size > 0 && in_flash) {
        if (!fits(memories, "flash", address + size, avr->flashend))
            return false;
        memcpy(avr->flash + address, bytes, size);
        if (address < memories->lowest_address)
            memories->lowest_address = (uint32_t)address;
    } else if (size > 0 && in_eeprom) {
        if (!fits(memories, "EEPROM", address - EEPROM_BASE + size, avr->e2end))
            return false;
        avr_eeprom_desc_t block = {bytes, (uint16_t)(address - EEPROM_BASE), (uint32_t)size};
        avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &block);
    }
    return true;
}
