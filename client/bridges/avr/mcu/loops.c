#include "loops.h"

#include <string.h>

/* Every turn but the last takes `cycles`, and either counts down by one or tests a bit. */
struct loop {
    unsigned cycles; /* 0: no such loop */
    unsigned counter_size;
    uint8_t counter[4]; /* its registers, from the lowest byte up */
    unsigned address;
    uint8_t mask, while_bits;
};

static bool is(uint16_t opcode, uint16_t mask, uint16_t pattern)
{
    return (opcode & mask) == pattern;
}

static uint8_t any_register(uint16_t opcode)
{
    return opcode >> 4 & 31;
}

static uint8_t upper_register(uint16_t opcode)
{
    return 16 + (opcode >> 4 & 15);
}

/* These give the opcode that jumps back over as many words before it. */
static uint16_t brne_back(unsigned words)
{
    return (uint16_t)(0xF401 | (0x7F - words) << 3);
}

static uint16_t rjmp_back(unsigned words)
{
    return (uint16_t)(0xCFFF - words);
}

/* DEC, SBIW 1, or SUBI 1 and any SBCI 0; then BRNE. That is what avr-gcc and Arduino wait with. */
static struct loop decode_delay(const avr_t *avr, avr_flashaddr_t at)
{
    uint16_t first = opcode_at(avr, at);
    uint8_t pair = 24 + (first >> 3 & 6);
    struct loop loop = {0};
    unsigned words = 1;
    if (is(first, 0xFE0F, 0x940A)) {
        loop = (struct loop){3, 1, .counter = {any_register(first)}};
    } else if (is(first, 0xFFCF, 0x9701)) {
        loop = (struct loop){4, 2, .counter = {pair, pair + 1}};
    } else if (is(first, 0xFF0F, 0x5001)) {
        loop = (struct loop){3, 1, .counter = {upper_register(first)}};
        for (uint16_t next; words < sizeof loop.counter; words++, loop.cycles++) {
            next = opcode_at(avr, at + 2 * words);
            if (!is(next, 0xFF0F, 0x4000) || memchr(loop.counter, upper_register(next), words))
                break;
            loop.counter[loop.counter_size++] = upper_register(next);
        }
    }
    return opcode_at(avr, at + 2 * words) == brne_back(words) ? loop : (struct loop){0};
}

/* SBIS or SBIC; or IN or LDS, and SBRS or SBRC. Then RJMP. */
static struct loop decode_wait(const avr_t *avr, avr_flashaddr_t at)
{
    uint16_t first = opcode_at(avr, at), test = first;
    unsigned words = 1, address = AVR_IO_TO_DATA(first >> 3 & 31);
    if (!is(first, 0xFD00, 0x9900)) {
        bool is_in = is(first, 0xF800, 0xB000);
        words = is_in ? 2 : 3;
        address =
            is_in ? AVR_IO_TO_DATA((first >> 5 & 0x30) | (first & 15)) : opcode_at(avr, at + 2);
        test = opcode_at(avr, at + 2 * words - 2);
        if (!(is_in || is(first, 0xFE0F, 0x9000)) || !is(test, 0xFC08, 0xFC00) ||
            any_register(test) != any_register(first))
            return (struct loop){0};
    }
    bool is_memory = address > avr->ioend
                         ? address <= avr->ramend
                         : address >= 32 && address < 32 + MAX_IOs && address != R_SREG &&
                               !avr->io[AVR_DATA_TO_IO(address)].r.c;
    if (!is_memory || opcode_at(avr, at + 2 * words) != rjmp_back(words))
        return (struct loop){0};
    uint8_t mask = (uint8_t)(1 << (test & 7));
    return (struct loop){words + 2, .address = address, mask, test & 0x200 ? 0 : mask};
}

static struct loop decode(const avr_t *avr, avr_flashaddr_t at)
{
    struct loop loop = decode_wait(avr, at);
    return loop.cycles ? loop : decode_delay(avr, at);
}

bool loop_starts_at(const avr_t *avr, avr_flashaddr_t address)
{
    return decode(avr, address).cycles > 0;
}

/* None while an interrupt may be due after the next instruction. */
static uint64_t turns_before_event(const avr_t *avr, avr_cycle_count_t cycles)
{
    return avr->interrupt_state ? 0 : (core_next_event(avr) - avr->cycle - 1) / cycles;
}

/* Returns how many of the turns the counter has room for. A counter of 0 wraps round. */
static uint64_t count_down(avr_t *avr, const struct loop *loop, uint64_t turns)
{
    uint64_t count = 0;
    for (unsigned i = 0; i < loop->counter_size; i++)
        count |= (uint64_t)avr->data[loop->counter[i]] << 8 * i;
    uint64_t room = (count - 1) & ((UINT64_C(1) << 8 * loop->counter_size) - 1);
    if (turns > room)
        turns = room;
    for (unsigned i = 0; i < loop->counter_size; i++)
        avr->data[loop->counter[i]] = (uint8_t)((count - turns) >> 8 * i);
    return turns;
}

void loop_skip(avr_t *avr)
{
    struct loop loop = decode(avr, avr->pc);
    bool goes_on = loop.counter_size || (avr->data[loop.address] & loop.mask) == loop.while_bits;
    if (!loop.cycles || !goes_on)
        return;
    uint64_t turns = turns_before_event(avr, loop.cycles);
    avr->cycle += loop.cycles * (loop.counter_size ? count_down(avr, &loop, turns) : turns);
}

void idle_search_step(struct idle_search *search, avr_t *avr)
{
    if (search->noted_at && avr->pc == search->pc &&
        memcmp(search->sreg, avr->sreg, sizeof search->sreg) == 0 &&
        memcmp(search->data, avr->data, avr->ramend + 1U) == 0) {
        avr_cycle_count_t cycles = avr->cycle - search->noted_at;
        avr->cycle += cycles * turns_before_event(avr, cycles);
        idle_search_restart(search, avr);
    } else if (avr->cycle >= search->next_note) {
        search->noted_at = avr->cycle;
        search->patience *= 2;
        search->next_note = avr->cycle + search->patience;
        search->pc = avr->pc;
        memcpy(search->sreg, avr->sreg, sizeof search->sreg);
        memcpy(search->data, avr->data, avr->ramend + 1U);
    }
}
