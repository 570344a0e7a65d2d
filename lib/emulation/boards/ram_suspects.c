#include <string.h>

#include "boards/ram_board.h"
#include "boards/suspects.h"

static const struct governing_field {
    enum field field;
    unsigned causes;
    bool drives_gates; /* so that a gate chip's copy is the one in force */
} fields[] = {
    {FIELD_AM, CAUSES_SIDEWAYS, false},
    {FIELD_SS, COLUMN_ORDER_CAUSES, false},
    {FIELD_GS, ROW_ORDER_CAUSES, true},
    {FIELD_ID0, COLUMN_ORDER_CAUSES | CAUSES_SIDEWAYS, false},
    {FIELD_ID1, ROW_ORDER_CAUSES | CAUSES_SIDEWAYS, false},
    {FIELD_VL, CAUSE_SHIFTED, false},
    {FIELD_SCN, CAUSE_SHIFTED, true},
    {FIELD_BGR, CAUSE_RED_BLUE_SWAPPED, false},
    {FIELD_REV, CAUSE_NEGATIVE, false},
};

void ram_suspects_reset(struct ram_board *board)
{
    struct ram_suspects *suspects = &board->suspects;
    memset(suspects, 0, sizeof *suspects);
    uint8_t count = 0;
    for (const struct governing_field *row = fields; row < fields + COUNT_OF(fields); row++) {
        uint8_t *place = &suspects->place_of[field_index(board->chips.registers.map, row->field)];
        if (!*place)
            *place = ++count;
    }
}

void ram_suspects_note_gate_word(struct ram_board *board, unsigned index)
{
    if (index == field_index(board->chips.gate.registers.map, FIELD_GS))
        board->suspects.gate_scan_set_at = board->chips.gate.waiting[index].origin;
}

void ram_suspects_report(const struct ram_board *board, struct status *status)
{
    const struct chipset *chips = &board->chips;
    const struct ram_suspects *suspects = &board->suspects;
    for (const struct governing_field *row = fields; row < fields + COUNT_OF(fields); row++) {
        bool in_gate_chip = row->drives_gates && chipset_has_gate_chip(chips);
        unsigned place = suspects->place_of[field_index(chips->registers.map, row->field)];
        struct phrase text =
            phrase_of("%s is %u", setting_label(chips, row->field).text,
                      in_gate_chip ? drive_setting(chips, row->field) : setting(chips, row->field));
        if (in_gate_chip)
            phrase_append(&text, " in the %s", field_owner(chips->gate.registers.map, row->field));
        status_add_suspect(
            status, &board->display, row->causes,
            in_gate_chip ? &suspects->gate_scan_set_at : &suspects->set_at[place - 1], text);
    }
}

void ram_suspects_archive(struct ram_suspects *suspects, struct archive *archive)
{
    for (unsigned index = 0; index < REGISTER_COUNT; index++) {
        if (!suspects->place_of[index])
            continue;
        archive_section(archive, phrase_of("set_at.%u", index));
        archive_origin(archive, &suspects->set_at[suspects->place_of[index] - 1]);
    }
    archive_section(archive, phrase_of("set_at.gate_scan"));
    archive_origin(archive, &suspects->gate_scan_set_at);
}
