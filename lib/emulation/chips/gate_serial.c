#include "chips/gate_serial.h"

#include "base/clock.h"

void gate_serial_reset(struct gate_serial *gate)
{
    registers_reset(&gate->registers);
    for (unsigned index = 0; index < GATE_INDEX_COUNT; index++)
        gate->waiting[index].due_ns = NEVER;
}

void gate_serial_receive(struct gate_serial *gate, uint16_t word, uint64_t due_ns,
                         const struct origin *origin)
{
    struct waiting_word *waiting = &gate->waiting[word >> GATE_INDEX_SHIFT];
    waiting->due_ns = smaller(waiting->due_ns, due_ns);
    waiting->data = word & GATE_DATA_MASK;
    waiting->origin = *origin;
    word_log_add(&gate->log, word);
}

unsigned gate_serial_next(const struct gate_serial *gate)
{
    unsigned next = 0;
    for (unsigned index = 1; index < GATE_INDEX_COUNT; index++)
        if (gate->waiting[index].due_ns < gate->waiting[next].due_ns)
            next = index;
    return next;
}

void gate_serial_apply(struct gate_serial *gate, unsigned index)
{
    gate->waiting[index].due_ns = NEVER;
    if (gate->registers.map->rows[index].layout)
        registers_write(&gate->registers, index, gate->waiting[index].data);
}

struct settings gate_serial_outlook(const struct gate_serial *gate)
{
    struct register_file file = gate->registers;
    for (unsigned index = 0; index < GATE_INDEX_COUNT; index++)
        if (gate->waiting[index].due_ns != NEVER && file.map->rows[index].layout)
            registers_write(&file, index, gate->waiting[index].data);
    return file.settings;
}

void gate_serial_archive(struct gate_serial *gate, struct archive *archive, uint64_t now_ns)
{
    archive_section(archive, phrase_of("gate"));
    registers_archive(&gate->registers, archive);
    word_log_archive(&gate->log, archive, "gate.log");
    for (unsigned index = 0; index < GATE_INDEX_COUNT; index++) {
        struct waiting_word *waiting = &gate->waiting[index];
        archive_section(archive, phrase_of("gate.waiting.%u", index));
        ARCHIVE_NUMBER(archive, "due_ns", waiting->due_ns, NEVER);
        archive_require(archive, "due_ns", waiting->due_ns >= now_ns);
        if (waiting->due_ns == NEVER)
            continue;
        ARCHIVE_NUMBER(archive, "data", waiting->data, GATE_DATA_MASK);
        archive_origin(archive, &waiting->origin);
    }
}
