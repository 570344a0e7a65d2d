#include "chips/chipset.h"

struct phrase setting_label(const struct chipset *chips, enum field field)
{
    return field_label(chips->registers.map, field);
}

struct phrase setting_phrase(const struct chipset *chips, enum field field)
{
    return field_phrase(chips->registers.map, field, setting(chips, field));
}

struct phrase drive_phrase(const struct chipset *chips, enum field field)
{
    struct phrase phrase = field_phrase(chips->registers.map, field, drive_setting(chips, field));
    if (drive_setting(chips, field) != setting(chips, field))
        phrase_append(&phrase, " in the %s", field_owner(drive_registers(chips)->map, field));
    return phrase;
}

void chipset_reset(struct chipset *chips)
{
    chips->index = 0;
    registers_reset(&chips->registers);
    ram_reset(&chips->ram);
    if (!chipset_has_gate_chip(chips))
        return;
    gate_serial_reset(&chips->gate);
    for (unsigned index = 0; index < GATE_INDEX_COUNT; index++)
        chips->transferred[index] = chipset_gate_word(chips, index);
}

/* Standby is always the controller's: the step-up circuits run from its oscillator. */
bool chipset_power_would_run(const struct chipset *chips, const struct settings *drive)
{
    return drive->of[FIELD_AP] != 0 && !drive->of[FIELD_SLP] && !setting(chips, FIELD_STB) &&
           !chips->pins[PIN_OPOFF];
}

bool chipset_power_is_running(const struct chipset *chips)
{
    return chipset_power_would_run(chips, &drive_registers(chips)->settings);
}

struct rail_targets chipset_targets(const struct chipset *chips)
{
    if (!*chips->powered)
        return (struct rail_targets){0};
    return power_targets(chips->model->power, &(struct power_inputs){
                                                  .settings = &drive_registers(chips)->settings,
                                                  .supplies = chips->supplies,
                                                  .vcomr = chips->vcomr,
                                                  .running = chipset_power_is_running(chips),
                                              });
}

bool chipset_is_driving(const struct chipset *chips)
{
    const bool *running = chips->ramps.targets.running;
    return !chipset_is_asleep(chips) && drive_setting(chips, FIELD_GON) &&
           setting(chips, FIELD_DTE) && setting(chips, FIELD_D) == 3 && running[RAIL_VGH] &&
           running[RAIL_VGL] && running[RAIL_VREG1OUT];
}

uint16_t chipset_gate_word(const struct chipset *chips, unsigned index)
{
    const struct register_layout *layout = chips->model->gate_registers->rows[index].layout;
    uint16_t data = layout ? layout_encode(layout, &chips->registers.settings) : 0;
    return (uint16_t)(index << GATE_INDEX_SHIFT | data);
}

int chipset_unsent_word(const struct chipset *chips, enum field field)
{
    if (setting(chips, field) == drive_outlook(chips).of[field])
        return -1;
    unsigned index = field_index(chips->model->gate_registers, field);
    const struct field_slot *slot = chips->model->gate_registers->rows[index].layout->slots;
    while (slot->field && slot->field != field)
        slot++;
    bool changed =
        slot->field && slot_value(slot, chips->transferred[index]) != setting(chips, field);
    return changed ? (int)index : -1;
}

void chipset_archive(struct chipset *chips, struct archive *archive, uint64_t now_ns)
{
    archive_section(archive, phrase_of("controller"));
    ARCHIVE_NUMBER(archive, "index", chips->index, REGISTER_COUNT - 1);
    registers_archive(&chips->registers, archive);
    if (chipset_has_gate_chip(chips)) {
        ARCHIVE_ARRAY(archive, "transferred", chips->transferred, UINT16_MAX);
        gate_serial_archive(&chips->gate, archive, now_ns);
    }
    ram_archive(&chips->ram, archive);
    ramps_archive(&chips->ramps, archive, now_ns);
    if (archive->loading)
        chips->ramps.targets = chipset_targets(chips);
}
