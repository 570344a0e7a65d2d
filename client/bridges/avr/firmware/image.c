#include "image.h"

#include <gelf.h>
#include <stdlib.h>
#include <string.h>

#include "hex.h"
#include "message.h"
#include "part.h"

enum { MAX_FILE_SIZE = 64 << 20 };

static bool refuse(const struct image *image, const char *reason)
{
    message_at(image->path, 0, SEVERITY_ERROR, "%s", reason);
    return false;
}

static Elf_Data *find_section(Elf *elf, const char *wanted, GElf_Shdr *header)
{
    size_t names;
    if (!elf || elf_getshdrstrndx(elf, &names) != 0)
        return NULL;
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        const char *name =
            gelf_getshdr(section, header) ? elf_strptr(elf, names, header->sh_name) : NULL;
        if (name && strcmp(name, wanted) == 0)
            return elf_getdata(section, NULL);
    }
    return NULL;
}

/* avr-libc's start-up code leaves a note with the memories' sizes, and then the part's name. */
static bool check_part(const struct image *image, const avr_kind_t *kind)
{
    enum { NAME_OFFSET = 49 };
    GElf_Shdr header;
    const Elf_Data *note = find_section(image->elf, ".note.gnu.avr.deviceinfo", &header);
    if (!note || !note->d_buf || note->d_size <= NAME_OFFSET)
        return true;

    char name[32];
    snprintf(name, sizeof name, "%.*s", (int)(note->d_size - NAME_OFFSET),
             (const char *)note->d_buf + NAME_OFFSET);
    const avr_kind_t *built_for = part_find(name);
    if (!built_for)
        message_at(image->path, 0, SEVERITY_NOTE, "built for the %s, which simavr lacks", name);
    else if (built_for != kind)
        message_at(image->path, 0, SEVERITY_ERROR, "built for the %s, not the %s; use --mcu %s",
                   name, kind->names[0], name);
    return !built_for || built_for == kind;
}

static bool load_segments(struct image *image, struct memories *memories, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        GElf_Phdr segment;
        if (!gelf_getphdr(image->elf, (int)i, &segment) || segment.p_offset > image->file.size ||
            segment.p_filesz > image->file.size - segment.p_offset)
            return refuse(image, "this ELF file is cut off or damaged");
        if (segment.p_type == PT_LOAD &&
            !memories_store(memories, segment.p_paddr, image->file.data + segment.p_offset,
                            (size_t)segment.p_filesz))
            return false;
    }
    return true;
}

static bool elf_load(struct image *image, struct memories *memories, const avr_kind_t *kind)
{
    GElf_Ehdr header;
    elf_version(EV_CURRENT);
    image->elf = elf_memory((char *)image->file.data, image->file.size);
    if (!image->elf || !gelf_getehdr(image->elf, &header))
        return refuse(image, "this ELF file is cut off or damaged");
    if (header.e_machine != EM_AVR || gelf_getclass(image->elf) != ELFCLASS32)
        return refuse(image, "this is no AVR image: it is an ELF file for another processor");
    if (header.e_type != ET_EXEC)
        return refuse(image, "this is an object file; link it first");
    return check_part(image, kind) && load_segments(image, memories, header.e_phnum);
}

bool image_load(struct image *image, const char *path, avr_t *avr, const avr_kind_t *kind)
{
    *image = (struct image){.path = path};
    const char *problem = input_read(path, MAX_FILE_SIZE, &image->file);
    if (problem)
        return refuse(image, problem);

    struct memories memories = {.path = path, .avr = avr, .lowest_address = UINT32_MAX};
    bool is_elf = strncmp((const char *)image->file.data, ELFMAG, SELFMAG) == 0;
    if (!(is_elf ? elf_load(image, &memories, kind)
                 : hex_load(&memories, &image->file, FLASH_BASE)))
        return false;
    if (memories.lowest_address == UINT32_MAX)
        return refuse(image, "the image has nothing for the flash");
    /* An image with nothing at address 0 is a boot loader, and the fuses would start it. */
    avr->pc = avr->reset_pc = memories.lowest_address & ~1U;
    return true;
}

bool image_load_eeprom(const char *path, avr_t *avr)
{
    struct memories memories = {.path = path, .avr = avr};
    struct buffer file = {0};
    const char *problem = input_read(path, MAX_FILE_SIZE, &file);
    if (problem)
        message_at(path, 0, SEVERITY_ERROR, "%s", problem);
    bool loaded = !problem && hex_load(&memories, &file, EEPROM_BASE);
    buffer_finish(&file);
    return loaded;
}

void image_free(struct image *image)
{
    elf_end(image->elf);
    free(image->file.data);
}

const char *image_place(const struct image *image, uint32_t address, char text[PLACE_TEXT_SIZE])
{
    GElf_Shdr header;
    GElf_Sym symbol;
    Elf_Data *symbols = find_section(image->elf, ".symtab", &header);

    snprintf(text, PLACE_TEXT_SIZE, "0x%04x", address);
    for (int i = 0; symbols && gelf_getsym(symbols, i, &symbol); i++) {
        const char *name = elf_strptr(image->elf, header.sh_link, symbol.st_name);
        if (name && address - symbol.st_value < symbol.st_size)
            snprintf(text, PLACE_TEXT_SIZE, "0x%04x (%.64s+0x%x)", address, name,
                     (unsigned)(address - symbol.st_value));
    }
    return text;
}
