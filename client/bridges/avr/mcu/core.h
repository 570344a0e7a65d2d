/* Hooks into simavr's core: its I/O registers, its events and its clock. simavr cannot free a part,
 * so what is hooked to one lasts as long as the program. */
#ifndef VTFT_AVR_CORE_H
#define VTFT_AVR_CORE_H

#include <sim_avr.h>
#include <stdbool.h>
#include <stddef.h>

/* The first of simavr's units of a kind, such as "uart", from `io` on. NULL if there is none. */
void *core_unit(avr_io_t *io, const char *kind);
#define FOR_EACH_UNIT(type, unit, avr, kind)                                                       \
    for (struct type * (unit) = core_unit((avr)->io_port, kind); (unit);                           \
         (unit) = core_unit((unit)->io.next, kind))

/* Takes all but the `kept` kinds of unit off their registers. They stay as descriptions. */
void core_retire_units(avr_t *avr, const char *const *kept);

/* ---- Registers. Address 0 is one that the part lacks. ---- */

/* A NULL handler leaves that direction as plain memory. */
void register_serve(avr_t *avr, avr_io_addr_t address, avr_io_read_t read, avr_io_write_t write,
                    void *context);
/* Calls back after a write that has changed the register. Serve it first, if at all. */
void register_watch(avr_t *avr, avr_io_addr_t address, void (*on_change)(void *), void *context);
/* For a register in which writing a one does something. */
uint8_t register_ones_written(const avr_t *avr, uint8_t value);

/* ---- The CPU's attention ---- */

/* Values of avr->interrupt_state. simavr sets the first as I is set, and the second for its units.
 */
enum { CORE_UNMASKED = -2, CORE_CHECK_INTERRUPTS = 1, CORE_DISTURBED = 2 };

/* An interrupt may be due, or the instruction has touched state that is not in the data memory. */
static inline void core_disturb(avr_t *avr)
{
    if (avr->interrupt_state >= 0)
        avr->interrupt_state = CORE_DISTURBED;
}

/* From now on, every write to a register that has a handler disturbs the CPU. */
void core_disturb_on_writes(avr_t *avr);

/* ---- Time ---- */

/* Calls back now, and after each reset by the watchdog, which drops all events. */
void core_on_reset(avr_t *avr, void (*reset)(void *), void *context);

/* Replaces any event with the same callback and context. One in the past is due at once. */
static inline void core_schedule(avr_t *avr, avr_cycle_count_t when, avr_cycle_timer_t callback,
                                 void *context)
{
    avr_cycle_timer_register(avr, when - avr->cycle, callback, context);
}

/* The CPU keeps one for the end of the run, so there always is one. */
static inline avr_cycle_count_t core_next_event(const avr_t *avr)
{
    return avr->cycle_timers.timer->when;
}

/* count * to / from, rounded down, with no overflow on the way. */
static inline uint64_t rescale(uint64_t count, uint64_t from, uint64_t to)
{
    return count / from * to + count % from * to / from;
}

uint64_t cycles_to_ns(const avr_t *avr, avr_cycle_count_t cycles);
avr_cycle_count_t ns_to_cycles(const avr_t *avr, uint64_t ns);

static inline uint16_t opcode_at(const avr_t *avr, avr_flashaddr_t address)
{
    return (uint16_t)(avr->flash[address] | avr->flash[address + 1] << 8);
}

#endif
