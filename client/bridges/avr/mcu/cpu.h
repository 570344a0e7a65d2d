/* Runs a part: its instructions, events and interrupts in turn. Tells a halt from a crash. */
#ifndef VTFT_AVR_CPU_H
#define VTFT_AVR_CPU_H

#include <avr_watchdog.h>

#include "loops.h"
#include "mcu.h"

enum cpu_outcome { CPU_RUNNING, CPU_TIME_UP, CPU_RESTARTED, CPU_HALTED, CPU_CRASHED };

struct cpu {
    struct mcu *mcu;
    const avr_watchdog_t *watchdog;
    uint8_t *roles; /* for each word of the flash */
    struct idle_search idle;
    avr_cycle_count_t end;
    bool asleep;

    enum cpu_outcome outcome;
    avr_flashaddr_t last_pc; /* of the last instruction that ran */
    char fault[128];         /* why it crashed */
};

/* Before the part is created, since simavr has one log for all. */
void cpu_catch_faults(void);

/* With the firmware in the flash. Like the part, `cpu` must be zeroed and last for ever. */
void cpu_start(struct cpu *cpu, struct mcu *mcu);

/* Runs towards cycle `end`, for a few milliseconds of real time at most. It can go on after any
 * outcome but a halt or a crash. */
enum cpu_outcome cpu_run(struct cpu *cpu, avr_cycle_count_t end);

#endif
