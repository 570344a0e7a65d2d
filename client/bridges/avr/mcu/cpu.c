#include "cpu.h"

#include <sim_core.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "message.h"

enum { OPCODE_SPIN = 0xCFFF /* rjmp .-2 */, OPCODE_CLI = 0x94F8, OPCODE_ERASED = 0xFFFF };
enum { OPCODE_SLEEP = 0x9588, OPCODE_WDR = 0x95A8, OPCODE_SPM = 0x95E8 };
enum { STEPS_IN_A_SLICE = 200000, WAKE_UP_CYCLES = 4 };

/* What an instruction needs beyond being run. It is worked out when the CPU first gets there. */
enum role {
    ROLE_UNKNOWN,
    ROLE_START,
    ROLE_LOOP,
    ROLE_JUMP_BACK,
    ROLE_HALT,
    ROLE_SLEEP,
    ROLE_WATCHDOG,
    ROLE_WRITES_FLASH,
    ROLE_NO_CODE,
    ROLE_PLAIN, /* and above: plus the plain instructions that follow at once, to be run with it */
};

/* ---- Crashes ---- */

PRINTF_LIKE(2) static void crash(struct cpu *cpu, const char *format, ...)
{
    if (cpu->outcome == CPU_CRASHED)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cpu->fault, sizeof cpu->fault, format, arguments);
    va_end(arguments);
    cpu->outcome = CPU_CRASHED;
}

/* simavr tells of a fault only in its log. */
__attribute__((format(printf, 3, 0))) static void on_log(avr_t *avr, const int level,
                                                         const char *format, va_list arguments)
{
    if (!avr || !avr->custom.data || level != LOG_ERROR || !strstr(format, "CORE: ***"))
        return;
    char text[256];
    vsnprintf(text, sizeof text, format, arguments);

    const char *address = strstr(text, " Address ");
    if (address)
        crash(avr->custom.data, "it %s address 0x%.4s, and RAM ends at 0x%04x",
              strstr(text, "write") ? "wrote to" : "read", address + strlen(" Address "),
              avr->ramend);
    else
        crash(avr->custom.data, "0x%04x is not an instruction", opcode_at(avr, avr->pc));
}

void cpu_catch_faults(void)
{
    avr_global_logger_set(on_log);
}

static void crash_for_lack_of_code(struct cpu *cpu, const avr_t *avr)
{
    crash(cpu, "it went on to 0x%04x, where there is no code", avr->pc);
}

static void check_bounds(struct cpu *cpu, const avr_t *avr)
{
    enum { OPCODE_OUT = 0xB800, OPCODE_OUT_MASK = 0xF800 };
    if (avr->pc >= avr->flashend)
        crash_for_lack_of_code(cpu, avr);
    /* OUT sets the pointer one half at a time. */
    if ((avr->data[R_SPL] | avr->data[R_SPH] << 8) < avr->ioend &&
        (opcode_at(avr, cpu->last_pc) & OPCODE_OUT_MASK) != OPCODE_OUT)
        crash(cpu, "the stack has overflowed RAM");
}

/* ---- Instructions with a role ---- */

static bool jumps_back(const avr_t *avr, avr_flashaddr_t address)
{
    uint16_t opcode = opcode_at(avr, address);
    bool is_jmp = opcode == 0x940C;
    return (opcode & 0xF800) == 0xC800 /* RJMP */ || (opcode & 0xFA00) == 0xF200 /* a branch */ ||
           (is_jmp && 2U * opcode_at(avr, address + 2) <= address);
}

static enum role role_at(const avr_t *avr, avr_flashaddr_t address)
{
    uint16_t opcode = opcode_at(avr, address);
    switch (opcode) {
    case OPCODE_ERASED:
        return ROLE_NO_CODE;
    case OPCODE_SLEEP:
        return ROLE_SLEEP;
    case OPCODE_WDR:
        return ROLE_WATCHDOG;
    case OPCODE_SPM:
        return ROLE_WRITES_FLASH;
    default:
        break;
    }
    /* avr-libc ends a program with cli and a spin. A spin alone is firmware that lets time pass. */
    if (opcode == OPCODE_SPIN && address >= 2 && opcode_at(avr, address - 2) == OPCODE_CLI)
        return ROLE_HALT;
    if (jumps_back(avr, address))
        return ROLE_JUMP_BACK;
    if (loop_starts_at(avr, address))
        return ROLE_LOOP;
    return address == avr->reset_pc ? ROLE_START : ROLE_PLAIN;
}

/* One word and one cycle, and it touches nothing but the registers and the flags. */
static bool is_arithmetic(uint16_t opcode)
{
    bool is_cpse = (opcode & 0xFC00) == 0x1000, is_movw = opcode >> 8 == 1;
    return (opcode >= 0x0400 && opcode < 0x8000 && !is_cpse) || is_movw || opcode >> 12 == 0xE;
}

/* Nothing needs checking after arithmetic, and simavr runs several instructions for less than it
 * runs them one by one. */
static uint8_t role_with_run(const avr_t *avr, avr_flashaddr_t address)
{
    unsigned role = role_at(avr, address);
    for (; role >= ROLE_PLAIN && role < UINT8_MAX && is_arithmetic(opcode_at(avr, address)); role++)
        if ((address += 2) >= avr->flashend || role_at(avr, address) != ROLE_PLAIN)
            break;
    return (uint8_t)role;
}

static size_t role_count(const avr_t *avr)
{
    return avr->flashend / 2 + 1;
}

/* With the CPU stopped, by a spin or by sleep. */
static void wait_or_halt(struct cpu *cpu, avr_t *avr)
{
    bool may_go_on = avr->sreg[S_I] || (cpu->watchdog && avr_regbit_get(avr, cpu->watchdog->wde));
    if (!may_go_on && !mcu_is_shifting(cpu->mcu))
        cpu->outcome = CPU_HALTED;
    else
        avr->cycle = avr->interrupt_state ? avr->cycle + 1 : core_next_event(avr);
}

/* The CPU stays at the instruction for as long as it sleeps. */
static void run_sleep(struct cpu *cpu, avr_t *avr)
{
    if (cpu->asleep) {
        wait_or_halt(cpu, avr);
        return;
    }
    cpu->asleep = mcu_fall_asleep(cpu->mcu);
    avr->pc += cpu->asleep ? 0 : 2;
    avr->cycle++;
    if (cpu->asleep)
        core_disturb(avr); /* an interrupt may be waiting */
}

/* Returns true if the instruction is still to be run. */
static bool play_role(struct cpu *cpu, avr_t *avr)
{
    uint8_t *role = &cpu->roles[avr->pc / 2];
    if (*role == ROLE_UNKNOWN)
        *role = role_with_run(avr, avr->pc);
    if (avr->pc == avr->reset_pc && cpu->last_pc != avr->pc) {
        cpu->outcome = CPU_RESTARTED;
        return false;
    }
    switch (*role) {
    case ROLE_LOOP:
        loop_skip(avr);
        return true;
    case ROLE_JUMP_BACK:
        idle_search_step(&cpu->idle, avr);
        return true;
    case ROLE_WRITES_FLASH:
        memset(cpu->roles, ROLE_UNKNOWN, role_count(avr));
        core_disturb(avr);
        return true;
    case ROLE_WATCHDOG:
        core_disturb(avr);
        return true;
    case ROLE_HALT:
        wait_or_halt(cpu, avr);
        return false;
    case ROLE_SLEEP:
        run_sleep(cpu, avr);
        return false;
    case ROLE_NO_CODE:
        crash_for_lack_of_code(cpu, avr);
        return false;
    default:
        return true;
    }
}

/* ---- Between instructions ---- */

static void run_events(struct cpu *cpu, avr_t *avr)
{
    if (avr->cycle < core_next_event(avr))
        return;
    avr_cycle_timer_process(avr);
    if (avr->run != avr_callback_run_raw) /* the watchdog's way of asking for a reset */
        avr->run(avr);
    idle_search_restart(&cpu->idle, avr);
    core_disturb(avr);
}

static void attend(struct cpu *cpu, avr_t *avr)
{
    int reason = (int)avr->interrupt_state;
    /* The instruction after the one that sets I is always run. */
    avr->interrupt_state = reason == CORE_UNMASKED ? CORE_CHECK_INTERRUPTS : 0;
    if (reason == CORE_DISTURBED)
        idle_search_restart(&cpu->idle, avr);
    avr_int_vector_t *due =
        reason != CORE_UNMASKED && avr->sreg[S_I] ? interrupts_due(&cpu->mcu->interrupts) : NULL;
    if (!due)
        return;

    bool wakes = cpu->asleep;
    if (wakes) {
        cpu->asleep = false;
        mcu_wake(cpu->mcu);
        avr->pc += 2;
    }
    interrupt_enter(avr, due);
    avr->cycle += wakes ? WAKE_UP_CYCLES : 0;
    idle_search_restart(&cpu->idle, avr);
    run_events(cpu, avr);
}

static void step(struct cpu *cpu, avr_t *avr)
{
    int followers = cpu->roles[avr->pc / 2] - ROLE_PLAIN;
    if (followers >= 0 || play_role(cpu, avr)) {
        if (followers < 0 || avr->interrupt_state || avr->cycle + followers >= core_next_event(avr))
            followers = 0;
        avr->run_cycle_count = 1 + followers;
        cpu->last_pc = avr->pc + 2 * followers;
        avr->pc = avr_run_one(avr);
    }
    run_events(cpu, avr);
    if (avr->interrupt_state)
        attend(cpu, avr);
    check_bounds(cpu, avr);
}

/* It stays scheduled, so that there always is a next event. */
static avr_cycle_count_t on_time_up(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct cpu *cpu = context;
    (void)avr;
    (void)when;
    if (cpu->outcome == CPU_RUNNING)
        cpu->outcome = CPU_TIME_UP;
    return UINT64_MAX;
}

static void reset(void *context)
{
    struct cpu *cpu = context;
    cpu->asleep = false;
    core_schedule(cpu->mcu->avr, cpu->end, on_time_up, cpu);
}

void cpu_start(struct cpu *cpu, struct mcu *mcu)
{
    avr_t *avr = mcu->avr;
    cpu->mcu = mcu;
    cpu->watchdog = core_unit(avr->io_port, "watchdog");
    cpu->roles = must(calloc(role_count(avr), 1));
    avr->custom.data = cpu;
    idle_search_restart(&cpu->idle, avr);
    core_on_reset(avr, reset, cpu);
}

enum cpu_outcome cpu_run(struct cpu *cpu, avr_cycle_count_t end)
{
    avr_t *avr = cpu->mcu->avr;
    if (cpu->outcome == CPU_RESTARTED || avr->cycle == 0)
        cpu->last_pc = avr->pc;
    cpu->outcome = CPU_RUNNING;
    cpu->end = end;
    core_schedule(avr, end, on_time_up, cpu);
    run_events(cpu, avr);
    for (int i = 0; i < STEPS_IN_A_SLICE && cpu->outcome == CPU_RUNNING; i++)
        step(cpu, avr);
    return cpu->outcome;
}
