#include "cpu.h"

#include <stdlib.h>
#include <string.h>

#include "message.h"
#include "part.h"
#include "quantity.h"

enum { OPCODE_SPIN = 0xCFFF /* rjmp .-2 */, OPCODE_CLI = 0x94F8, OPCODE_ERASED = 0xFFFF };
enum { OPCODE_OUT = 0xB800, OPCODE_OUT_MASK = 0xF800 };
enum { STEPS_IN_A_SLICE = 200000 };

uint64_t cycles_to_ns(const avr_t *avr, avr_cycle_count_t cycles)
{
    return cycles / avr->frequency * NS_PER_S + cycles % avr->frequency * NS_PER_S / avr->frequency;
}

avr_cycle_count_t ns_to_cycles(const avr_t *avr, uint64_t ns)
{
    return ns / NS_PER_S * avr->frequency + ns % NS_PER_S * avr->frequency / NS_PER_S;
}

/* simavr tells of a fault only in its log. */
__attribute__((format(printf, 3, 0))) static void on_log(avr_t *avr, const int level,
                                                         const char *format, va_list arguments)
{
    if (!avr || level != LOG_ERROR || !strstr(format, "CORE: ***"))
        return;
    struct cpu *cpu = avr->custom.data;
    char text[256];
    vsnprintf(text, sizeof text, format, arguments);

    const char *address = strstr(text, " Address ");
    if (address)
        snprintf(cpu->fault, sizeof cpu->fault, "it %s address 0x%.4s, and RAM ends at 0x%04x",
                 strstr(text, "write") ? "wrote to" : "read", address + strlen(" Address "),
                 avr->ramend);
    else
        snprintf(cpu->fault, sizeof cpu->fault, "0x%04x is not an instruction",
                 opcode_at(avr, avr->pc));
}

/* The default would sleep in real time. */
static void on_sleep(avr_t *avr, avr_cycle_count_t cycles)
{
    (void)avr;
    (void)cycles;
}

/* simavr goes through with a wild access even when it notices one, so each memory gets the whole
 * range that an instruction can address. */
static bool widen(uint8_t **memory, size_t size, size_t range)
{
    enum { LONGEST_PAGE = 256 };
    uint8_t *wide = calloc(range + LONGEST_PAGE, 1);
    if (!wide)
        return false;
    memcpy(wide, *memory, size);
    free(*memory);
    *memory = wide;
    return true;
}

bool cpu_create(struct cpu *cpu, const avr_kind_t *kind, uint32_t clock_hz, const char *firmware)
{
    avr_global_logger_set(on_log);
    avr_t *avr = cpu->avr = kind->make();
    avr->custom.data = cpu;
    if (avr_init(avr) != 0 || !widen(&avr->data, avr->ramend + 1U, 1 << 16) ||
        !widen(&avr->flash, avr->flashend + 1, 1 << 24)) {
        message_error("out of memory");
        return false;
    }
    avr->frequency = clock_hz;
    avr->sleep = on_sleep;
    cpu->watchdog = part_peripheral(avr->io_port, "watchdog");
    return image_load(&cpu->image, firmware, avr, kind);
}

static bool watchdog_is_armed(const struct cpu *cpu)
{
    return cpu->watchdog && avr_regbit_get(cpu->avr, cpu->watchdog->wde);
}

/* avr-libc ends a program with cli and a spin. A spin alone is firmware that lets time pass. */
static bool has_halted(const struct cpu *cpu)
{
    const avr_t *avr = cpu->avr;
    return avr->pc >= 2 && opcode_at(avr, avr->pc - 2) == OPCODE_CLI && !avr->sreg[S_I] &&
           !watchdog_is_armed(cpu);
}

/* Only a timer can end a sleep or a spin. */
static void skip_to_next_timer(avr_t *avr, avr_cycle_count_t end)
{
    const avr_cycle_timer_slot_t *timer = avr->cycle_timers.timer;
    avr_cycle_count_t next = timer && timer->when < end ? timer->when : end;
    bool reset_is_due = avr->run != avr_callback_run_raw; /* the watchdog's way of asking for one */
    if (!avr->interrupt_state && !reset_is_due && next > avr->cycle + 2)
        avr->cycle = next - 2;
}

static void check_step(struct cpu *cpu, uint16_t opcode)
{
    const avr_t *avr = cpu->avr;
    unsigned stack = avr->data[R_SPL] | (unsigned)avr->data[R_SPH] << 8;

    if (avr->pc >= avr->flashend || opcode_at(avr, avr->pc) == OPCODE_ERASED)
        snprintf(cpu->fault, sizeof cpu->fault, "it went on to 0x%04x, where there is no code",
                 avr->pc);
    /* OUT sets the pointer one half at a time. */
    else if (stack < avr->ioend && (opcode & OPCODE_OUT_MASK) != OPCODE_OUT)
        snprintf(cpu->fault, sizeof cpu->fault, "the stack has overflowed RAM");
    else if (avr->state == cpu_Crashed && !*cpu->fault)
        snprintf(cpu->fault, sizeof cpu->fault, "simavr stopped it");
}

static void report(const struct cpu *cpu, enum severity severity, const char *event,
                   avr_flashaddr_t address, const char *reason)
{
    char place[PLACE_TEXT_SIZE], time[DURATION_TEXT_SIZE];
    message_at(cpu->image.path, 0, severity, "the firmware %s at %s after %s: %s", event,
               image_place(&cpu->image, address, place),
               format_duration(cycles_to_ns(cpu->avr, cpu->avr->cycle), time), reason);
}

/* Some firmware restarts on purpose, so this is no crash. */
static void note_restart(struct cpu *cpu, avr_flashaddr_t from)
{
    if (!cpu->has_restarted)
        report(cpu, SEVERITY_WARNING, "restarted", from,
               "a watchdog reset, a null function pointer, or an interrupt with no handler");
    cpu->has_restarted = true;
}

static enum cpu_outcome step(struct cpu *cpu, avr_cycle_count_t end)
{
    avr_t *avr = cpu->avr;
    avr_flashaddr_t from = avr->pc;
    uint16_t opcode = opcode_at(avr, from);

    if (opcode == OPCODE_SPIN && has_halted(cpu))
        return CPU_HALTED;
    if (opcode == OPCODE_SPIN || avr->state == cpu_Sleeping)
        skip_to_next_timer(avr, end);
    if (avr_run(avr) == cpu_Done)
        return CPU_HALTED;

    check_step(cpu, opcode);
    if (*cpu->fault) {
        report(cpu, SEVERITY_ERROR, "crashed", from, cpu->fault);
        return CPU_CRASHED;
    }
    if (avr->pc == avr->reset_pc && from != avr->pc)
        note_restart(cpu, from);
    return CPU_RUNNING;
}

enum cpu_outcome cpu_run(struct cpu *cpu, avr_cycle_count_t end)
{
    enum cpu_outcome outcome = CPU_RUNNING;
    for (int i = 0; i < STEPS_IN_A_SLICE && outcome == CPU_RUNNING; i++)
        outcome = cpu->avr->cycle < end ? step(cpu, end) : CPU_TIME_UP;
    return outcome;
}
