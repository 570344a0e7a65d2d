"""What reaches the AVR from outside: pins, voltages and typing."""
import pytest

from firmware_tools import CS_ONLY, EXAMPLE_ELF, avr_command, judge, printed
from harness import run


def setting(*events):
    return [*CS_ONLY, *(word for event in events for word in ("--set", event))]


# ---- Pins ----

WATCH = "for (uint8_t i = 0; i < 5; i++) { _delay_ms(5); print(PIND >> 2 & 1); _delay_ms(5); }"


@pytest.mark.parametrize("start, events, levels", [
    ("", [], [0, 0, 0, 0, 0]),
    ("PORTD = 4;", [], [1, 1, 1, 1, 1]),
    ("PORTD = 4; MCUCR = _BV(PUD);", [], [0, 0, 0, 0, 0]),
    ("PORTD = 4;", ["PD2=0@10ms", "PD2=z@+20ms"], [1, 0, 0, 1, 1]),
    ("", ["pd2=LOW@0.04", "D2 = high @ 20 ms"], [0, 0, 1, 1, 0]),
    ("", ["PD2=1", "PD2=1.2V@10ms", "PD2=3300mV@20ms", "PD2=z@30ms"], [1, 0, 1, 0, 0]),
    ("DDRD = 4;", ["PD2=1"], [0, 0, 0, 0, 0]),
])
def test_a_pin_s_level(start, events, levels, build, alone):
    assert printed(alone(build(start + WATCH), setting(*events))) == levels


@pytest.mark.parametrize("start, vector, count", [
    ("EICRA = 1; EIMSK = 1;", "INT0", 3), ("EICRA = 2; EIMSK = 1;", "INT0", 2),
    ("EICRA = 3; EIMSK = 1;", "INT0", 1), ("PCMSK2 = 4; PCICR = 4;", "PCINT2", 3),
    ("PCMSK2 = 8; PCICR = 4;", "PCINT2", 0),
])
def test_edges_interrupt(start, vector, count, build, alone):
    elf = build(f"PORTD = 4; {start} sei(); _delay_ms(9); print(count);",
                f"volatile uint8_t count; ISR({vector}_vect) {{ count++; }}")
    assert printed(alone(elf, setting("PD2=0@1ms", "PD2=z@2ms", "PD2=0@3ms"))) == [count]


def test_a_low_level_interrupts_for_as_long_as_it_lasts(build, alone):
    elf = build("PORTD = 4; EIMSK = 1; sei(); _delay_ms(9); print(count);",
                "volatile uint8_t count; ISR(INT0_vect) { count++; _delay_ms(1); }")
    assert printed(alone(elf, setting("PD2=0@1ms", "PD2=z@+4.5ms"))) == [5]


def test_the_mega_s_upper_analog_pins_interrupt_on_a_change(build, alone):
    elf = build("PCMSK2 = 2; PCICR = 4; sei(); _delay_ms(2);", "ISR(PCINT2_vect) { print(PINK); }",
                mcu="atmega2560")
    assert printed(alone(elf, ["--arduino", "mega", *setting("A9=1@1ms")], mcu="atmega2560")) == [2]


def test_inputs_outlast_a_watchdog_reset(build, alone):
    elf = build("print(PIND >> 2 & 1); wdt_enable(WDTO_15MS); for (;;);")
    assert printed(alone(elf, setting("PD2=1@20ms"), time="40ms")) == [0, 0, 1]


@pytest.mark.parametrize("pull_up, idle", [(0, 0x00), (0x10, 0xFF)])
def test_miso_follows_its_pull_up_unless_the_display_answers(pull_up, idle, build, alone):
    elf = build(f"""PORTB = {pull_up}; START(0); print(spi(0));
        set(CS, 0); print(spi(0x70)); spi(0); spi(0); set(CS, 1);
        set(CS, 0); spi(0x73); spi(0); print(spi(0)); print(spi(0)); set(CS, 1);""")
    assert printed(alone(elf, CS_ONLY)) == [idle, idle, 0x07, 0x73]


# ---- The ADC: 1024 times the input over the reference ----

CONVERT = "ADCSRA = 0xC7; while (ADCSRA & _BV(ADSC)); print(ADC);"


@pytest.mark.parametrize("start, events, code", [
    ("ADMUX = 0x41;", ["PC1=2.5V"], 512),
    ("ADMUX = 0x41;", ["ADC1=1"], 1023),
    ("ADMUX = 0x41;", [], 0),
    ("ADMUX = 0x41; PORTC = 2;", [], 1023),
    ("ADMUX = 0x41; PORTC = 2;", ["PC1=1V"], 204),
    ("ADMUX = 0x41;", ["VCC=3.3V", "PC1=1.1"], 341),
    ("ADMUX = 0x01;", ["AREF=2V", "PC1=500mV"], 256),
    ("ADMUX = 0xC7;", ["ADC7=0.5V"], 465),
    ("ADMUX = 0x61;", ["PC1=2.5V"], 512 << 6),
    ("ADMUX = 0x4E;", [], 225),
])
def test_a_conversion(start, events, code, build, alone):
    assert printed(alone(build(start + CONVERT), setting(*events))) == [code]


@pytest.mark.parametrize("setup, code", [
    ("ADMUX = 3;", 256), ("ADMUX = 4;", 512), ("ADMUX = 7;", 768), ("ADMUX = 32;", 0),
    ("ADMUX = 33;", 225), ("ADMUX = 4; ADCSRB = _BV(ADLAR);", 512 << 6),
])
def test_the_attiny84_s_channels(setup, code, build, alone):
    """It has no UART, so a wrong result is a crash."""
    elf = build(f"""{setup} ADCSRA = 0xC7; while (ADCSRA & _BV(ADSC));
        if (ADC != {code}U) *(volatile char *)0x9000 = 0;""", mcu="attiny84")
    events = "--set PA0=1V --set PA3=1.25V --set PA4=2.5V --set PA7=3.75V"
    alone(elf, f"--cs PB0 --sck PB1 --mosi PB2 {events}".split(), mcu="attiny84")


def test_a_running_adc_takes_25_clocks_and_then_13(build):
    elf = build("ADCSRA = 0xEF; sei(); for (uint8_t i = 0; i < 11; i++) sleep_mode();",
                "EMPTY_INTERRUPT(ADC_vect)")
    cycles = judge(avr_command(elf, CS_ONLY))["time_ns"] * 16 / 1000
    assert cycles == pytest.approx((25 + 10 * 13) * 128, abs=64)


# ---- The UART ----

ECHO = """UBRR0 = 103; UCSR0B = _BV(RXEN0) | _BV(TXEN0);
    for (uint16_t i = 0; i < %d; i++) { loop_until_bit_is_set(UCSR0A, RXC0); UDR0 = UDR0; }"""


def test_typing_arrives_whole_and_in_order(build, alone):
    events = setting("Serial=a@b#\\x41\\\\\\n@20ms", 'uart0=" é "', "Serial=" + "x" * 300 + "@1ms")
    text = " é " + "x" * 300 + "a@b#A\\\n"
    assert alone(build(ECHO % len(text.encode())), events).stdout == text


def test_a_frame_takes_ten_bits_at_the_baud_rate(build):
    report = judge(avr_command(build(ECHO % 5), setting("Serial=hello@1ms")))
    assert report["time_ns"] == pytest.approx(1e6 + 5 * 10 * 16 * 104 / 16e6 * 1e9, abs=1e4)


def test_firmware_that_does_not_read_gets_an_overrun(build, alone):
    elf = build("UCSR0B = _BV(RXEN0); _delay_ms(1); print(UCSR0A >> DOR0 & 1);")
    assert [printed(alone(elf, setting(f"Serial={text}"))) for text in ("ab", "abcd")] == [[0], [1]]


# ---- A file of events ----

def test_a_file_of_events(build, alone, tmp_path):
    (tmp_path / "events").write_text(
        "# A comment\r\n\r\n  PD2=1@10ms  # up @ 10\r\nPD2=0@+20ms\r\n", encoding="utf-16")
    flags = ["--events", tmp_path / "events", *setting("PD2=1@40ms")]
    assert printed(alone(build(WATCH), flags)) == [0, 1, 1, 0, 1]


@pytest.mark.parametrize("line, message", [
    ("PD2", "is not PIN=LEVEL@TIME"), ("PA0=1", "on the ports B C D"), ("2=1", "--arduino"),
    ("PORTD=1", "'PORTD' is not"), ("Serial1=a", "'Serial1' is not"), ("PD2=3", "'3' is not 0, 1"),
    ("PD2=7V", "up to 6 V"), ("PD2=-1V", "up to 6 V"), ("VCC=1", "is not a voltage"),
    ("PD2=1@soon", "'soon'"), ("PD2=1@", "''"), ("Serial=a\\q", "has an escape"),
    ("Serial=a\\", "has an escape"), ("Serial=\\x4", "has an escape"),
])
def test_a_bad_event_is_refused_with_its_place(line, message, tmp_path):
    (tmp_path / "events").write_text(f"PD3=1\n{line}\n")
    sources = {"events:2:": ["--events", tmp_path / "events"], "--set:": ["--set", line]}
    for place, flags in sources.items():
        error = run(*avr_command(EXAMPLE_ELF, [*CS_ONLY, *flags]), status=2).stderr
        assert place in error and message in error


def test_an_input_that_comes_too_late_is_noted(alone):
    assert "last input, at 500 s" in alone(EXAMPLE_ELF, setting("PD2=0@500"), time="1ms").stderr


# ---- The EEPROM ----

@pytest.mark.parametrize("move", [["--change-section-lma", ".eeprom=0"], []])
def test_a_separate_eep_file(move, build, alone, tmp_path):
    elf = build("print(eeprom_read_word(&stored));", before="uint16_t EEMEM stored = 0xC0DE;")
    run("avr-objcopy", "-O", "ihex", "-R", ".eeprom", elf, tmp_path / "a.hex")
    run("avr-objcopy", "-O", "ihex", "-j", ".eeprom", *move, elf, tmp_path / "a.eep")
    assert printed(alone(tmp_path / "a.hex", CS_ONLY)) == [0xFFFF]
    flags = [*CS_ONLY, "--eeprom", tmp_path / "a.eep"]
    assert printed(alone(tmp_path / "a.hex", flags)) == [0xC0DE]


@pytest.mark.parametrize("file, message", [(EXAMPLE_ELF, "no .eep file"),
                                           (EXAMPLE_ELF.with_suffix(".hex"), "bytes of EEPROM")])
def test_a_file_that_is_no_eep(file, message):
    assert message in run(*avr_command(EXAMPLE_ELF, [*CS_ONLY, "--eeprom", file]), status=2).stderr
