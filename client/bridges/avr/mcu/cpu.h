/* simavr's core: runs it, skips the time that it idles, and tells a halt from a crash. */
#ifndef VTFT_AVR_CPU_H
#define VTFT_AVR_CPU_H

#include <avr_watchdog.h>
#include <stdbool.h>

#include "image.h"

enum cpu_outcome { CPU_RUNNING, CPU_TIME_UP, CPU_HALTED, CPU_CRASHED };

struct cpu {
    avr_t *avr;
    const avr_watchdog_t *watchdog;
    struct image image;
    char fault[128]; /* why it crashed */
    bool has_restarted;
};

/* On failure it has said why. simavr cannot free a part, so nothing here does. */
bool cpu_create(struct cpu *cpu, const avr_kind_t *kind, uint32_t clock_hz, const char *firmware);

/* Runs for a few milliseconds of real time at most. It has reported a crash. */
enum cpu_outcome cpu_run(struct cpu *cpu, avr_cycle_count_t end);

uint64_t cycles_to_ns(const avr_t *avr, avr_cycle_count_t cycles);
avr_cycle_count_t ns_to_cycles(const avr_t *avr, uint64_t ns);

static inline uint16_t opcode_at(const avr_t *avr, avr_flashaddr_t address)
{
    return (uint16_t)(avr->flash[address] | avr->flash[address + 1] << 8);
}

#endif
