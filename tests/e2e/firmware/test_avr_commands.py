"""vtft-avr with the ILI9341 and its kin: D/C, each SPI master, and advice on the flags."""
import re

import pytest
from PIL import Image

from firmware_tools import (EXAMPLE_ELF, SPI_UNIT, avr_command, finding_ids, judge, pixels,
                            wiring_findings)
from harness import BIN

LINES = "--cs PC0 --dc PC4 --reset PC1"
BUSES = {
    "SPI_UNIT": LINES,
    "USART": f"{LINES} --sck PD4 --mosi PD1",
    "BY_HAND": f"{LINES} --sck PC2 --mosi PC3 --miso PC5",
    "NINE_BY_HAND": "--cs PC0 --reset PC1 --sck PC2 --mosi PC3 --miso PC5",
    "NINE_MIXED": "--cs PC0 --reset PC1",
}
RAMP = """put(0, 0x3A); put(1, 0x55); put(0, 0x2C);
    for (uint16_t i = 0; i < 128 * 160U; i++) { put(1, i % 32 << 3); put(1, i / 128 % 32); }
    put(0, 0x29); _delay_ms(50);"""


@pytest.fixture
def drive(build):
    """Runs a body after commands.h's wake(), and returns the JSON."""
    def run_on(bus, body, *exec_flags, flags=None, chip="st7735", miso="MISO", status=0, **options):
        elf = build(f"wake(); {body}",
                    f'#define {bus}\n#define BY_HAND_IN {miso}\n#include "commands.h"')
        return judge(avr_command(elf, (flags or BUSES[bus]).split(), **options), *exec_flags,
                     board=chip + (" bus=spi-9" if "NINE" in bus else ""), status=status)
    return run_on


def ramp():
    image = Image.new("RGB", (128, 160))
    widen = [code << 3 | code >> 2 for code in range(32)]
    image.putdata([(widen[x % 32], 0, widen[y % 32]) for y in range(160) for x in range(128)])
    return image.size, image.tobytes()


@pytest.mark.parametrize("tied_low", [False, True])
@pytest.mark.parametrize("bus", BUSES)
def test_each_bus_draws(bus, tied_low, drive, tmp_path):
    flags = BUSES[bus].replace("--cs PC0", "") if tied_low else None
    report = drive(bus, RAMP, "--strict", "--png", tmp_path / "screen.png", flags=flags)
    assert pixels(tmp_path / "screen.png") == ramp()
    assert report["stderr"] == ""


def test_a_usart_sends_back_to_back_from_its_buffer(drive):
    body = """UBRR0 = 0; put(0, 0x2C); set(DC, 1);
        for (uint16_t i = 0; i < %d; i++) { loop_until_bit_is_set(UCSR0A, UDRE0); UDR0 = 0; }"""
    short, long = (drive("USART", body % count)["time_ns"] for count in (3000, 6000))
    assert long - short == pytest.approx(3000 * 1000, abs=500)


# The ST7735S's datasheet: ID1 is 7Ch, and 04h gives 7C 89 F0 after one dummy clock.
def check(expression, value):
    return f"if (({expression}) != {value}) *(volatile char *)0x9000 = 0;"


@pytest.mark.parametrize("bus", BUSES)
def test_each_bus_reads(bus, drive):
    drive(bus, "put(0, 0xDA);" + check("transfer(0)", 0x7C) + "set(CS, 1); set(CS, 0); put(0, 4);" +
          check("transfer(0)", 0x7C >> 1) + check("transfer(0)", 0x89 >> 1))


def test_a_dummy_clock_by_hand_on_one_data_line(drive):
    body = "put(0, 4); DDRC &= ~MOSI; clock_bits(0, 1);" + \
        "".join(check("transfer(0)", byte) for byte in (0x7C, 0x89, 0xF0))
    drive("BY_HAND", body, "--strict", miso="MOSI", flags=BUSES["BY_HAND"].replace("PC5", "PC3"))


def test_the_master_s_clock_is_the_bus_clock(drive):
    body = "SPSR = 1; put(0, 0x13);"
    assert "bus-too-fast" not in finding_ids(drive("SPI_UNIT", body))
    assert "bus-too-fast" in finding_ids(drive("SPI_UNIT", body, clock="40MHz"))


@pytest.mark.parametrize("bus, body, message", [
    ("SPI_UNIT", "set(DC, 0); SPDR = 0x29; set(DC, 1); _delay_us(9);", "D/C changed in the middle"),
    ("USART", "set(DC, 0); UDR0 = 0x29; loop_until_bit_is_set(UCSR0A, UDRE0); set(DC, 1);",
     "D/C changed in the middle"),
    ("BY_HAND", "set(DC, 0); clock_bits(2, 4); set(DC, 1); clock_bits(9, 4);",
     "D/C changed in the middle"),
    ("USART", "UDR0 = 0; UDR0 = 0; UDR0 = 0;", "UDR was written"),
    ("USART", "DDRD = 0; put(0, 0x29);", "SCK or MOSI is an input"),
])
def test_a_mistake_on_the_pins_is_a_finding_and_loses_the_command(bus, body, message, drive):
    report = drive(bus, body, "--strict", status=1)
    assert message in wiring_findings(report)
    assert "DISPON" in " ".join(report["blank_reasons"])


def test_d_c_may_move_once_the_last_bit_is_sampled(drive):
    report = drive("SPI_UNIT", """SPCR |= 1; set(DC, 0); SPDR = 0x29;
        __builtin_avr_delay_cycles(121); set(DC, 1); _delay_us(9);""")
    assert wiring_findings(report) == ""
    assert "DISPON" not in " ".join(report["blank_reasons"])


# ---- Advice on the flags ----

@pytest.mark.parametrize("bus, flags", [
    ("SPI_UNIT", "--cs PD7 --dc PD6"), ("SPI_UNIT", "--cs PC4 --dc PC0"),
    ("SPI_UNIT", "--cs PC0 --dc PC1"), ("SPI_UNIT", "--dc PC4 --sck PD2 --mosi PD3"),
    ("USART", "--cs PC0 --dc PC4"), ("BY_HAND", "--cs PC0 --dc PC4"),
    ("BY_HAND", "--cs PC0 --dc PC4 --sck PC2 --mosi PD3"),
])
def test_following_the_suggested_flags_cures_wrong_ones(bus, flags, drive):
    body = """for (int i = 0; i < 20; i++) { set(CS, 0); put(0, 0x3A); put(1, 0x55); set(CS, 1); }
        set(CS, 0); put(0, 0x2C); for (int i = 0; i < 512; i++) put(1, 0);"""
    warning = wiring_findings(drive(bus, body, "--strict", flags=flags, status=1))
    assert "--sck" in flags or "--sck" not in warning.partition("; try")[0]
    suggested = re.search(r"; try ([^.]*)", warning)[1]
    drive(bus, body, "--strict", flags=f"{flags} {suggested}")


def test_a_wrong_chip_select_fails_under_strict_with_the_right_one(tmp_path):
    report = judge(avr_command(EXAMPLE_ELF, ["--cs", "PD4"]), "--strict", "--junit",
                   tmp_path / "junit.xml", status=1)
    assert "try --cs PB2 --reset PB1." in wiring_findings(report)
    assert "never selected" in (tmp_path / "junit.xml").read_text()
    assert report["stderr"].count("never selected") == 1


def test_the_usi_is_named_and_the_pins_are_not_blamed(build):
    elf = build("DDRB = 0x0E; USIDR = 0x70; while (!(USISR & _BV(USIOIF))) USICR = 0x1B;",
                mcu="attiny85")
    command = avr_command(elf, "--cs PB3 --sck PB2 --mosi PB1".split(), mcu="attiny85", time="5ms")
    warning = wiring_findings(judge(command))
    assert "USI" in warning and "--cs" not in warning


@pytest.mark.parametrize("board, flags, message", [
    ("ili9341", "--cs PB2", "needs --dc"), ("ili9341 bus=spi-9", "--cs PB2 --dc PB0", "no D/C"),
    ("hd66773r bus=spi", "--cs PB2 --dc PB0", "no D/C"), ("hd66773r bus=spi", "", "needs --cs"),
])
def test_flags_that_do_not_suit_the_board(board, flags, message):
    report = judge(avr_command(EXAMPLE_ELF, flags.split()), board=board, status=1)
    assert message in report["stderr"]


# ---- The end of the time ----

@pytest.mark.parametrize("time", ["20ms", "100ms", "400ms"])
def test_a_set_up_or_drawing_that_the_time_cuts_short_is_found_and_the_advice_cures_it(time):
    warning = wiring_findings(judge(avr_command(EXAMPLE_ELF, time=time), "--strict", status=1))
    enough = re.search(r"cut a drawing short; with --time (\w+)", warning)[1]
    assert judge(avr_command(EXAMPLE_ELF, SPI_UNIT, time=enough), "--strict")["findings"] == []


@pytest.mark.parametrize("own_time", [[], ["--time", "1s"], ["--time", "1h"]])
def test_the_wiring_is_reviewed_before_exec_s_time_is_up(own_time):
    def command(cs):
        return [BIN / "vtft-avr", "--mcu", "atmega328p", "--clock", "16MHz", "--cs", cs, "--reset",
                "PB1", *own_time, EXAMPLE_ELF]

    report = judge(command("PD7"), "--strict", "--time", "600ms", status=1)
    assert "never selected" in wiring_findings(report) and report["time_ns"] == 600_000_000
    assert judge(command("PB2"), "--strict", "--time", "600ms")["findings"] == []


@pytest.mark.parametrize("extra_us", [0, 3, 6])
def test_an_animation_passes_under_exec_s_time_and_is_never_blamed_for_a_pixel(extra_us, drive):
    body, time = "put(0, 0x2C); for (;;) put(1, 0);", f"{300_000 + extra_us}us"
    report = drive("SPI_UNIT", body, "--strict", time=time, status=1)
    assert finding_ids(report) == ["wiring"] and "--time to vtft exec" in wiring_findings(report)
    assert drive("SPI_UNIT", body, "--strict", "--time", time)["findings"] == []


def test_a_long_drawing_that_the_time_cuts_short_is_found(drive):
    body = """put(0, 0x29); put(0, 0x2C);
        for (uint16_t i = 0; i < 3 * 128 * 160U; i++) { put(1, 0); _delay_us(200); }"""
    report = drive("SPI_UNIT", body, "--strict", time="1s", status=1)
    assert "cut a drawing short, which was still going on" in wiring_findings(report)


@pytest.mark.parametrize("body", ["put(0, 0x29); for (;;) { _delay_ms(400); put(0, 0); }",
                                  "put(0, 0x10); for (;;);"])
def test_a_time_that_is_up_between_drawings_cuts_none(body, drive):
    assert drive("SPI_UNIT", body, "--strict", time="500ms")["findings"] == []


@pytest.mark.parametrize("name", ["atmega32a", "ATmega8A", "atmega644pa", "attiny84a", "atmega16l"])
def test_a_part_s_other_spellings(name, build, alone):
    elf = build("", mcu=name.lower().rstrip("l"))
    assert "lacks" not in alone(elf, "--cs PB0 --sck PB1 --mosi PB2".split(), name).stderr
