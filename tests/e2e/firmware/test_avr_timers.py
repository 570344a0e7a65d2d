"""The AVR's timers, interrupts and sleep. Expected values are the datasheets'."""
import pytest

from firmware_tools import CS_ONLY, avr_command, judge, printed

BY_HAND = "--cs PB0 --sck PB1 --mosi PB2".split()

# "Waveform Generation Mode Bit Description". The firmware sets OCRnA, OCRnB and ICR1 to these.
A, B, ICR = 199, 49, 299
NARROW_MODES = {0: ("normal", 255), 1: ("dual", 255), 2: ("ctc", A), 3: ("fast", 255),
                5: ("dual", A), 7: ("fast", A)}
WIDE_MODES = {0: ("normal", 65535), 1: ("dual", 255), 2: ("dual", 511), 3: ("dual", 1023),
              4: ("ctc", A), 5: ("fast", 255), 6: ("fast", 511), 7: ("fast", 1023),
              8: ("dual", ICR), 9: ("dual", A), 10: ("dual", ICR), 11: ("dual", A),
              12: ("ctc", ICR), 14: ("fast", ICR), 15: ("fast", A)}

# Runs timer N at an eighth of the clock in each mode, while timer G overflows 64 times at a 256th.
EVERY_MODE = """
    static const uint8_t modes[] = {%(modes)s};
    DDRB = DDRD = 0xFF;
    for (uint8_t i = 0; i < sizeof modes; i++) {
        TCCR%(n)dA = 0; OCR%(n)dA = %(a)d; OCR%(n)dB = %(b)d;
        TCCR%(n)dA = 0x20 | (modes[i] & 3); TCCR%(n)dB = modes[i] >> 2 << 3;
        ICR1 = %(icr)d; TCNT%(n)d = 0; TIFR%(n)d = TIMSK%(n)d = 0xFF;
        overflows = matches_a = matches_b = captures = 0;
        TCNT%(g)d = 0; TIFR%(g)d = 0xFF; TCCR%(g)dB = %(gate)d; TCCR%(n)dB |= 2;
        sei(); for (uint8_t i = 0; i < 64; i++, TIFR%(g)d = 1) while (!(TIFR%(g)d & 1)); cli();
        uint16_t highest = 0; uint32_t high = 0, samples = 0;
        for (uint8_t i = 0; i < 16; i++, TIFR%(g)d = 1)
            for (; !(TIFR%(g)d & 1); samples++) {
                uint16_t count = TCNT%(n)d;
                highest = count > highest ? count : highest;
                high += %(pin)s & 1;
            }
        TCCR%(n)dB = 0; TCCR%(g)dB = 0;
        print(overflows); print(matches_a); print(matches_b); print(captures); print(highest);
        print(high * 100 / samples);
    }"""
HANDLERS = """volatile uint16_t overflows, matches_a, matches_b, captures;
    ISR(TIMER%(n)d_OVF_vect) { overflows++; }
    ISR(TIMER%(n)d_COMPA_vect) { matches_a++; }
    ISR(TIMER%(n)d_COMPB_vect) { matches_b++; }
    ISR(TIMER1_CAPT_vect) { captures++; }"""


@pytest.mark.parametrize("n, modes, settings", [
    (0, NARROW_MODES, {"g": 2, "gate": 6, "pin": "PIND >> 5"}),
    (1, WIDE_MODES, {"g": 0, "gate": 4, "pin": "PINB >> 2"}),
    (2, NARROW_MODES, {"g": 0, "gate": 4, "pin": "PIND >> 3"}),
])
def test_every_mode_of_every_timer(n, modes, settings, build, alone):
    values = {"n": n, "a": A, "b": B, "icr": ICR, "modes": ",".join(map(str, modes)), **settings}
    words = printed(alone(build(EVERY_MODE % values, HANDLERS % values), CS_ONLY, time="9s"))
    ticks = 64 * 256 * 256 // 8
    assert len(words) == 6 * len(modes)
    for index, (mode, (waveform, top)) in enumerate(modes.items()):
        *counts, highest, percent_high = words[6 * index:6 * index + 6]
        periods = ticks / (2 * top if waveform == "dual" else top + 1)
        slopes = 2 if waveform == "dual" else 1
        expected = [0 if waveform == "ctc" else periods, periods * (1 if top == A else slopes),
                    periods * slopes, periods if top == ICR else 0]
        assert counts == pytest.approx(expected, abs=2), mode
        assert top - 8 <= highest <= top, mode
        duty = {"dual": B / top, "fast": (B + 1) / (top + 1)}.get(waveform, 0)
        assert percent_high == pytest.approx(100 * duty, abs=1.5), mode


def test_phase_correct_pwm_overflows_49_times_in_100_ms(build, alone):
    elf = build("TCCR1A = 1; TCCR1B = 3; TIMSK1 = 1; sei(); while (!(PIND & 4)); print(count);",
                "volatile uint16_t count; ISR(TIMER1_OVF_vect) { count++; }")
    assert printed(alone(elf, ["--set", "PD2=1@100ms", *CS_ONLY])) == [49]


USUAL, ASYNCHRONOUS = [1, 8, 64, 256, 1024], [1, 8, 32, 64, 128, 256, 1024]
HIGH_SPEED = [2**power for power in range(15)]
TWO = {0: USUAL, 1: USUAL}
THREE = {**TWO, 2: ASYNCHRONOUS}
SIX = {**THREE, 3: USUAL, 4: USUAL, 5: USUAL}
PRESCALERS = {
    "atmega8": THREE, "atmega16": THREE, "atmega32": THREE, "atmega88": THREE, "atmega644p": THREE,
    "atmega128": {0: ASYNCHRONOUS, 1: USUAL, 2: USUAL, 3: USUAL},
    "atmega1284p": {**THREE, 3: USUAL}, "atmega1280": SIX, "atmega1281": SIX, "atmega2560": SIX,
    "atmega128rfa1": SIX, "atmega32u4": {**TWO, 3: USUAL, 4: HIGH_SPEED}, "at90usb162": TWO,
    "attiny13": {0: USUAL}, "attiny2313": TWO, "attiny4313": TWO, "attiny84": TWO,
    "attiny85": {0: USUAL, 1: HIGH_SPEED},
}
# Most of these have no UART to spare, so a wrong result is a crash, at an address that tells which.
CHECK = """#define CHECK(ok, code) if (!(ok)) *(volatile char *)(0x8000 + (code)) = 0;
    volatile uint8_t entered;
"""


def timer_program(n, dividers):
    """Checks each prescaler and each vector of a timer, by avr-libc's names for them."""
    before = f"""#ifndef TCCR{n}B
        #define TCCR{n}B TCCR{n}
        #endif
        #ifndef TIMSK{n}
        #define TIMSK{n} *({n} == 3 ? &ETIMSK : &TIMSK)
        #endif
        """
    body = "".join(f"""TCNT{n} = 0; TCCR{n}B = {select};
        __builtin_avr_delay_cycles({divider * 100});
        TCCR{n}B = 0; CHECK((uint8_t)(TCNT{n} - 100) < 4, 0x{n}{select:02x})
        """ for select, divider in enumerate(dividers, 1))
    channels = [("OVF", f"TOIE{n}"), ("COMP", f"OCIE{n}"),
                *((f"COMP{name}", f"OCIE{n}{name}") for name in "ABCD")]
    for number, (name, enable) in enumerate(channels):
        for vector in (f"TIMER{n}_{name}_vect", f"TIM{n}_{name}_vect"):
            mask = f"*({n} == 1 && {number} == 4 ? &TIMSK1C : &TIMSK{n})"
            before += f"#if defined {vector} && !defined DONE{n}{name}\n#define DONE{n}{name}\n" \
                      f"#define HAS_{vector}\nISR({vector}) {{ entered = {number + 1}; }}\n#endif\n"
            body += f"""#ifdef HAS_{vector}
                TCCR{n}B = 1; {mask} = _BV({enable}); _delay_ms(5); entered = 0; _delay_ms(5);
                TCCR{n}B = {mask} = 0; CHECK(entered == {number + 1}, 0x{n}f{number})
                #endif
                """
    return before, body


@pytest.mark.parametrize("mcu", PRESCALERS)
def test_each_part_s_prescalers_and_vectors(mcu, build, alone):
    before, body = zip(*(timer_program(*timer) for timer in PRESCALERS[mcu].items()))
    masks = """#ifndef TIMSK
        #define TIMSK TIMSK0
        #endif
        #ifdef ETIMSK
        #define TIMSK1C ETIMSK
        #else
        #define ETIMSK TIMSK
        #define TIMSK1C *(&TIMSK + 1)
        #endif
        """
    alone(build("sei();\n" + "\n".join(body), CHECK + masks + "".join(before), mcu=mcu), BY_HAND,
          mcu=mcu)


@pytest.mark.parametrize("mcu, setup, handler, period", [
    ("atmega32", "TCCR0 = _BV(WGM00) | 2; TIMSK = _BV(TOIE0);", "TIMER0_OVF", 510 * 8),
    ("atmega32", "OCR0 = 99; TCCR0 = _BV(WGM01) | 2; TIMSK = _BV(OCIE0);", "TIMER0_COMP", 800),
    ("attiny85", "OCR1C = 99; TCCR1 = _BV(PWM1A) | 4; TIMSK = _BV(TOIE1);", "TIMER1_OVF", 800),
    ("attiny85", "OCR1A = OCR1C = 99; TCCR1 = _BV(CTC1) | 4; TIMSK = _BV(OCIE1A);", "TIMER1_COMPA",
     800),
    ("atmega32u4", "TC4H = 2; OCR4C = 0; TCCR4B = 4; TIMSK4 = _BV(TOIE4);", "TIMER4_OVF", 513 * 8),
    ("atmega32u4", "TCCR4A = _BV(PWM4A); TCCR4D = 1; TCCR4B = 4; TIMSK4 = _BV(TOIE4);",
     "TIMER4_OVF", 510 * 8),
    ("atmega328p", "ASSR = _BV(AS2); TCCR2B = 1; TIMSK2 = 1;", "TIMER2_OVF", 16e6 * 256 / 32768),
])
def test_the_odd_timers(mcu, setup, handler, period, build):
    elf = build(f"{setup} sei(); for (uint8_t i = 0; i < 200; i++) sleep_mode();",
                f"EMPTY_INTERRUPT({handler}_vect)", mcu=mcu)
    cycles = judge(avr_command(elf, BY_HAND, mcu=mcu))["time_ns"] * 16 / 1000
    assert cycles == pytest.approx(200 * period, abs=150)


@pytest.mark.parametrize("mcu, pins", [
    ("attiny13", "0A=B0 0B=B1"), ("attiny85", "0A=B0 0B=B1"),
    ("attiny84", "0A=B2 0B=A7 1A=A6 1B=A5"), ("attiny2313", "0A=B2 0B=D5 1A=B3 1B=B4"),
    ("at90usb162", "0A=B7 0B=D0 1A=C6 1B=C5 1C=B7"),
    ("atmega32u4", "0A=B7 0B=D0 1A=B5 1B=B6 1C=B7 3A=C6"),
    ("atmega644p", "0A=B3 0B=B4 1A=D5 1B=D4 2A=D7 2B=D6"),
])
def test_each_compare_output_is_on_its_pin(mcu, pins, build, alone):
    body = "".join(f"""DDR{port} = 0xFF; TCCR{n}A = 3 << COM{n}{channel}0; TCCR{n}B = 1;
        _delay_ms(5); CHECK(PIN{port} == 1 << {bit}, 0x{n}{channel}) TCCR{n}A = 0;
        """ for n, channel, _, port, bit in pins.split())
    alone(build(body, CHECK, mcu=mcu), BY_HAND, mcu=mcu)


@pytest.mark.parametrize("body, inputs, expected", [
    # A counter that is past its TOP runs on to MAX, and only then overflows in CTC mode.
    ("OCR1A = 99; TCNT1 = 0xFF00; TCCR1B = _BV(WGM12) | 1; _delay_us(50); print(TIFR1 & 1);"
     "print(TCNT1 < 100);", [], [1, 1]),
    # In PWM, a new compare value waits for the next period; reading gives the buffer.
    ("OCR1B = 900; TCCR1A = 3; TCCR1B = _BV(WGM12) | 3; OCR1B = 10; _delay_us(400);"
     "uint8_t early = TIFR1 & 4; _delay_us(3900); TIFR1 = 4; TCNT1 = 0; _delay_us(400);"
     "print(early); print(TIFR1 & 4); print(OCR1B);", [], [0, 4, 10]),
    # A write to the counter blocks the match at the next tick.
    ("OCR0A = 5; TCNT0 = 5; TCCR0B = 3; _delay_us(100); print(TIFR0 & 2);", [], [0]),
    # Writing a one clears that flag alone, also with SBI.
    ("TCCR0B = 1; _delay_us(20); TCCR0B = 0; TIFR0 |= 2; print(TIFR0); TIFR0 = 4; print(TIFR0);",
     [], [5, 1]),
    ("PRR = _BV(PRTIM1); TCCR1B = 1; _delay_us(20); print(TCNT1);", [], [0]),
    ("TCCR0B = 7; _delay_ms(9); print(TCNT0);",
     ["PD4=1@1ms", "PD4=0@2ms", "PD4=1@3ms", "PD4=0@4ms", "PD4=1@5ms"], [3]),
    ("TCCR1B = _BV(ICES1) | 5; _delay_ms(99); print(ICR1); print(TIFR1 >> ICF1);",
     ["PB0=1@64.03ms", "PB0=0@70ms"], [1000, 1]),
])
def test_the_fine_print(body, inputs, expected, build, alone):
    flags = [word for setting in inputs for word in ("--set", setting)]
    assert printed(alone(build(body), [*CS_ONLY, *flags])) == expected


# ---- Interrupts and sleep ----

def test_a_flag_that_was_set_first_interrupts_when_it_is_enabled_and_in_order(build, alone):
    elf = build("""TCCR0B = TCCR2B = 1; _delay_us(20); TCCR0B = TCCR2B = 0;
        TIMSK0 = TIMSK2 = 1; sei(); _delay_us(1);""",
                "ISR(TIMER0_OVF_vect) { print(0); } ISR(TIMER2_OVF_vect) { print(2); }")
    assert printed(alone(elf, CS_ONLY)) == [2, 0]


@pytest.mark.parametrize("mcu", PRESCALERS)
def test_sleep_needs_se(mcu, build):
    elf = build("sei(); sleep_cpu(); cli(); sleep_cpu(); _delay_ms(3);"
                "sleep_enable(); sleep_cpu(); _delay_ms(3);", mcu=mcu)
    assert judge(avr_command(elf, BY_HAND, mcu=mcu))["time_ns"] == pytest.approx(3e6, abs=1e4)


@pytest.mark.parametrize("mode, wakes_ms", [("IDLE", 1.024), ("PWR_DOWN", 50)])
def test_only_idle_sleep_leaves_the_timers_running(mode, wakes_ms, build):
    elf = build(f"""TCCR0B = 3; TIMSK0 = 1; PORTD = 4; EIMSK = 1; sei();
        set_sleep_mode(SLEEP_MODE_{mode}); sleep_mode();""",
                "EMPTY_INTERRUPT(TIMER0_OVF_vect) ISR(INT0_vect) { EIMSK = 0; }")
    report = judge(avr_command(elf, [*CS_ONLY, "--set", "PD2=0@50ms"]))
    assert report["time_ns"] == pytest.approx(wakes_ms * 1e6, abs=1e4)


@pytest.mark.parametrize("mcu, has_crystal, waking", [
    ("atmega328p", 0, "IDLE PWR_SAVE EXT_STANDBY"),
    ("atmega328p", 1, "IDLE ADC PWR_SAVE EXT_STANDBY"),
    ("atmega32", 0, "IDLE"),
    ("atmega32", 1, "IDLE ADC PWR_SAVE EXT_STANDBY"),
])
def test_the_sleep_modes_that_timer_2_ends(mcu, has_crystal, waking, build):
    start = "TCCR2 = 1; TIMSK = _BV(TOIE2);" if mcu == "atmega32" else "TCCR2B = TIMSK2 = 1;"
    for mode in "IDLE ADC PWR_DOWN PWR_SAVE STANDBY EXT_STANDBY".split():
        elf = build(f"""ASSR = {has_crystal} << AS2; {start} sei();
            set_sleep_mode(SLEEP_MODE_{mode}); sleep_mode();""",
                    "EMPTY_INTERRUPT(TIMER2_OVF_vect)", mcu=mcu)
        woke = judge(avr_command(elf, BY_HAND, mcu=mcu, time="1s"))["time_ns"] < 10**9
        assert woke == (mode in waking.split()), mode


def test_a_low_level_interrupts_but_a_floating_pin_does_not(build, alone):
    elf = build("EIMSK = 1; sei(); _delay_ms(2); print(1); _delay_ms(2); print(3);",
                "ISR(INT0_vect) { print(2); EIMSK = 0; }")
    assert printed(alone(elf, [*CS_ONLY, "--set", "PD2=0@3ms"])) == [1, 2, 3]


def test_the_watchdog_s_interrupt_repeats_unless_a_reset_is_to_follow(build, alone):
    def run_with(bits):
        elf = build(f"print(0); WDTCSR = 0x18; WDTCSR = {bits}; sei(); for (;;) sleep_mode();",
                    "ISR(WDT_vect) { print(1); }")
        return printed(alone(elf, CS_ONLY, time="40ms"))
    assert (run_with("_BV(WDIE)"), run_with("_BV(WDIE) | _BV(WDE)")) == ([0, 1, 1], [0, 1, 0])


# ---- Loops that are skipped ----

@pytest.mark.parametrize("cycles", [30, 765, 60000, 1_000_000, 100_000_000])
def test_a_delay_is_exact_though_interrupts_break_into_it(cycles, build):
    """The handler is 4 cycles to enter, a JMP of 3 and a RETI of 4."""
    elf = build(f"""OCR1A = 9999; TCCR1B = _BV(WGM12) | 1; TIMSK1 = _BV(OCIE1A); sei();
        __builtin_avr_delay_cycles({cycles});""",
                "EMPTY_INTERRUPT(TIMER1_COMPA_vect)")
    taken = judge(avr_command(elf, CS_ONLY, clock="1MHz", time="1h"))["time_ns"] // 1000
    start_and_exit = taken - cycles - 11 * (taken // 10000)
    elf = build("OCR1A = 9999; TCCR1B = _BV(WGM12) | 1; TIMSK1 = _BV(OCIE1A); sei();")
    assert start_and_exit == judge(avr_command(elf, CS_ONLY, clock="1MHz"))["time_ns"] // 1000


def test_a_loop_that_changes_nothing_lets_days_pass(build, alone):
    elf = build("PORTD = 4; while (is_up()) seen = 1; print(1);", """volatile uint8_t seen;
        __attribute__((noinline)) uint8_t is_up(void) { return PIND & 4; }""")
    assert printed(alone(elf, [*CS_ONLY, "--set", "PD2=0@99h"], time="100h")) == [1]


def test_a_loop_that_counts_in_memory_is_not_skipped(build, alone):
    """LDS 2+2, ADIW 2, STS 2+2, SBIS 1 and RJMP 2 are 13 cycles."""
    elf = build("""asm volatile("1: lds r24, count\\n lds r25, count+1\\n adiw r24, 1\\n"
        "sts count+1, r25\\n sts count, r24\\n sbis 0x09, 2\\n rjmp 1b" ::: "r24", "r25");
        print(count);""", "volatile uint16_t count;")
    early, late = (printed(alone(elf, [*CS_ONLY, "--set", f"PD2=1@{ms}ms"]))[0] for ms in (1, 14))
    assert late - early == 16000


def test_a_loop_that_feeds_the_watchdog_is_not_reset(build, alone):
    elf = build("wdt_enable(WDTO_15MS); print(1); for (;;) wdt_reset();")
    assert printed(alone(elf, CS_ONLY, time="100ms")) == [1]
