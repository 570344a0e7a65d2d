#include "core.h"

#include <stdlib.h>
#include <string.h>

#include "array.h"
#include "quantity.h"

void *core_unit(avr_io_t *io, const char *kind)
{
    while (io && strcmp(io->kind, kind) != 0)
        io = io->next;
    return io;
}

static bool is_kept(const avr_t *avr, const char *const *kept, const void *unit)
{
    for (; *kept; kept++)
        if (unit && core_unit(avr->io_port, *kept) == unit)
            return true;
    return false;
}

void core_retire_units(avr_t *avr, const char *const *kept)
{
    for (avr_io_t *io = avr->io_port; io; io = io->next)
        if (!is_kept(avr, kept, io))
            io->reset = NULL;
    for (size_t i = 0; i < MAX_IOs; i++) {
        if (!is_kept(avr, kept, avr->io[i].r.param))
            avr->io[i].r.c = NULL;
        if (!is_kept(avr, kept, avr->io[i].w.param))
            avr->io[i].w.c = NULL;
    }
}

/* ---- Registers ---- */

void register_serve(avr_t *avr, avr_io_addr_t address, avr_io_read_t read, avr_io_write_t write,
                    void *context)
{
    if (!address)
        return;
    avr_io_addr_t index = AVR_DATA_TO_IO(address);
    avr->io[index].r.c = read;
    avr->io[index].w.c = write;
    avr->io[index].r.param = avr->io[index].w.param = context;
}

/* Stands in front of the handler that a register had. */
struct watch {
    avr_io_write_t write;
    void *writer;
    void (*on_change)(void *);
    void *context;
};

static void on_watched_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    const struct watch *watch = context;
    uint8_t before = avr->data[address];
    if (watch->write)
        watch->write(avr, address, value, watch->writer);
    else
        avr->data[address] = value;
    if (watch->on_change && avr->data[address] != before)
        watch->on_change(watch->context);
    core_disturb(avr);
}

void register_watch(avr_t *avr, avr_io_addr_t address, void (*on_change)(void *), void *context)
{
    if (!address)
        return;
    avr_io_addr_t index = AVR_DATA_TO_IO(address);
    const struct watch *front = avr->io[index].w.param;
    if (avr->io[index].w.c == on_watched_write &&
        (!on_change || (front->on_change == on_change && front->context == context)))
        return; /* it would add nothing */

    struct watch *watch = must(malloc(sizeof *watch));
    *watch = (struct watch){avr->io[index].w.c, avr->io[index].w.param, on_change, context};
    avr->io[index].w.c = on_watched_write;
    avr->io[index].w.param = watch;
}

void core_disturb_on_writes(avr_t *avr)
{
    for (int index = 0; index < MAX_IOs; index++)
        if (avr->io[index].w.c)
            register_watch(avr, (avr_io_addr_t)AVR_IO_TO_DATA(index), NULL, NULL);
}

/* SBI and CBI write a single bit, but simavr writes back the others that it read. */
uint8_t register_ones_written(const avr_t *avr, uint8_t value)
{
    enum { OPCODE_CBI = 0x98, OPCODE_SBI = 0x9A };
    uint16_t opcode = opcode_at(avr, avr->pc);
    if (opcode >> 8 == OPCODE_SBI)
        return (uint8_t)(1 << (opcode & 7));
    return opcode >> 8 == OPCODE_CBI ? 0 : value;
}

/* ---- Time ---- */

struct reset_hook {
    avr_io_t io; /* first, so that simavr's reset finds the rest */
    void (*reset)(void *);
    void *context;
};

static void on_reset(avr_io_t *io)
{
    const struct reset_hook *hook = (struct reset_hook *)io;
    hook->reset(hook->context);
}

void core_on_reset(avr_t *avr, void (*reset)(void *), void *context)
{
    struct reset_hook *hook = must(malloc(sizeof *hook));
    *hook = (struct reset_hook){{.kind = "hook", .reset = on_reset}, reset, context};
    avr_register_io(avr, &hook->io);
    reset(context);
}

uint64_t cycles_to_ns(const avr_t *avr, avr_cycle_count_t cycles)
{
    return rescale(cycles, avr->frequency, NS_PER_S);
}

avr_cycle_count_t ns_to_cycles(const avr_t *avr, uint64_t ns)
{
    return rescale(ns, NS_PER_S, avr->frequency);
}
