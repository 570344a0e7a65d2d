#include "chips/registers.h"

void registers_reset(struct register_file *file)
{
    for (unsigned index = 0; index < REGISTER_COUNT; index++)
        if (file->map->rows[index].layout)
            registers_write(file, index, file->map->rows[index].reset);
}

bool registers_write(struct register_file *file, unsigned index, uint16_t word)
{
    const struct register_map *map = file->map;
    const struct register_layout *layout = map->rows[index].layout;
    uint16_t kept = word & layout->loose_bits;
    bool is_allowed = true;
    for (const struct field_slot *slot = layout->slots; slot->field; slot++) {
        uint16_t code = slot_value(slot, word);
        file->settings.of[slot->field] = code;
        kept = (uint16_t)(kept | code << slot->lsb);
        if (code_is_prohibited(map, slot->field, code))
            is_allowed = false;
    }
    file->words[index] = kept;
    return is_allowed && kept == word;
}

uint16_t layout_encode(const struct register_layout *layout, const struct settings *settings)
{
    uint16_t word = 0;
    for (const struct field_slot *slot = layout->slots; slot->field; slot++)
        word = (uint16_t)(word | (settings->of[slot->field] << slot->lsb & slot_mask(slot)));
    return word;
}

struct field_place {
    unsigned index, width;
};

static struct field_place find_field(const struct register_map *map, enum field field)
{
    for (unsigned index = 0; index < REGISTER_COUNT; index++) {
        const struct register_layout *layout = map->rows[index].layout;
        if (!layout)
            continue;
        for (const struct field_slot *slot = layout->slots; slot->field; slot++)
            if (slot->field == field)
                return (struct field_place){index, slot->width};
    }
    return (struct field_place){0};
}

unsigned field_index(const struct register_map *map, enum field field)
{
    return find_field(map, field).index;
}

struct phrase field_label(const struct register_map *map, enum field field)
{
    return phrase_of("R%02Xh %s", field_index(map, field), field_name(field));
}

struct phrase field_phrase(const struct register_map *map, enum field field, unsigned code)
{
    return phrase_of("%s=%s", field_label(map, field).text,
                     phrase_of_bits(code, find_field(map, field).width).text);
}

struct phrase layout_changes(const struct register_layout *layout, uint16_t before, uint16_t after)
{
    struct phrase changes = {""};
    for (const struct field_slot *slot = layout->slots; slot->field; slot++)
        if ((before ^ after) & slot_mask(slot))
            phrase_append(&changes, "%s%s=%u", changes.text[0] ? ", " : "", field_name(slot->field),
                          slot_value(slot, after));
    return changes;
}

void registers_report(const struct register_file *file, struct chip_reading *chip)
{
    chip->name = file->map->chip;
    chip->register_count = 0;
    for (unsigned index = 0; index < REGISTER_COUNT; index++) {
        const struct register_layout *layout = file->map->rows[index].layout;
        if (!layout)
            continue;
        struct register_reading *reading = &chip->registers[chip->register_count++];
        *reading = (struct register_reading){
            .name = layout->name, .index = (uint8_t)index, .value = file->words[index]};
        for (const struct field_slot *slot = layout->slots; slot->field; slot++)
            reading->fields[reading->field_count++] = (struct field_reading){
                field_name(slot->field), slot_value(slot, reading->value), slot->lsb, slot->width};
    }
}

void registers_archive(struct register_file *file, struct archive *archive)
{
    ARCHIVE_ARRAY(archive, "registers", file->words, UINT16_MAX);
    if (!archive->loading)
        return;
    for (unsigned index = 0; index < REGISTER_COUNT; index++) {
        uint16_t word = file->words[index];
        file->words[index] = 0;
        if (file->map->rows[index].layout)
            registers_write(file, index, word);
        archive_require(archive, "registers", file->words[index] == word);
    }
}
