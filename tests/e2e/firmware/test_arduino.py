"""The example sketch, as Debian's arduino-builder makes it for each board."""
import re
from pathlib import Path

import pytest

from firmware_tools import SKETCH, SKETCH_ELF, compile_avr, judge, pixels, printed
from harness import BIN, ROOT, run, vtft

CORE = Path("/usr/share/arduino/hardware/arduino/avr")
WIRING = "--cs 10 --dc 9 --reset 8".split()
AMBER, DIM, GREEN = (255, 178, 33), (33, 44, 74), (57, 223, 123)


def sketch_command(board, image, *flags, time="1s"):
    return [BIN / "vtft-avr", "--arduino", board, "--time", time, *flags, image]


def build_sketch(board, folder):
    run("arduino-builder", "-hardware", CORE.parents[1], "-hardware", "/usr/share/arduino-builder",
        "-tools", "/usr/share/arduino-builder", "-fqbn", f"arduino:avr:{board}",
        "-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=9", "-build-path", folder, SKETCH)
    return folder / "stopwatch.ino.hex"


def colour_at(screen, x, y):
    return tuple(screen[1][3 * (240 * y + x):][:3])


@pytest.mark.parametrize("board, name", [("uno", None), ("mega", "mega:cpu=atmega2560"),
                                         ("leonardo", "leonardo")])
def test_the_stopwatch_takes_its_button_its_knob_and_its_serial_port(board, name, tmp_path):
    image = build_sketch(name, tmp_path) if name else SKETCH_ELF
    events = ["A0=2.5V", "2=0@1s", "2=z@+100ms", "Serial=r@1.5s", "2=0@+700ms"]
    command = sketch_command(board, image, *WIRING, *(f"--set={each}" for each in events),
                             time="2.5s")
    result = vtft("exec", "--board", "ili9341", "--strict", "--png", tmp_path / "a.png", "--",
                  *command)
    assert result.stdout.splitlines() == ["ready", "started at 0.0", "stopped at 0.7"]

    screen = pixels(tmp_path / "a.png")
    seven = [colour_at(screen, 166 + x, 80 + y) for x, y in ((28, 4), (51, 80), (28, 55), (4, 30))]
    assert seven == [AMBER, AMBER, DIM, DIM]
    assert [colour_at(screen, 18 + x, 260) for x in (101, 102)] == [GREEN, DIM]


def test_d_c_alone_chooses_a_board(tmp_path):
    vtft("exec", "--strict", "--png", tmp_path / "a.png", "--",
         *sketch_command("nano", SKETCH_ELF, "--dc", "D9"))
    assert pixels(tmp_path / "a.png")[0] == (240, 320)


def test_advice_uses_the_sketch_s_pin_names():
    report = judge(sketch_command("uno", SKETCH_ELF, "--cs", "A2", "--dc", "7"), board="ili9341")
    assert "--cs A2 never went low; try --cs 10 --dc 9 --reset 8." in report["stderr"]


def test_the_guide_s_first_command_gives_its_picture(tmp_path):
    (tmp_path / "build").mkdir()
    (tmp_path / "build/examples").symlink_to(SKETCH_ELF.parent)
    (tmp_path / "client").symlink_to(ROOT / "client")
    command = re.search(r"```sh\n(.*?)```", (ROOT / "docs/guides/avr.md").read_text(), re.DOTALL)[1]
    run("bash", "-ec", f'PATH="{BIN}:$PATH"\n{command}', cwd=tmp_path)
    assert pixels(tmp_path / "screen.png") == pixels(ROOT / "docs/images/stopwatch.png")


@pytest.mark.parametrize("board, variant, mcu, count, analog_count", [
    ("uno", "standard", "atmega328p", 20, 6), ("mega", "mega", "atmega2560", 70, 16),
    ("leonardo", "leonardo", "atmega32u4", 31, 12),
])
def test_pin_names_are_the_core_s(board, variant, mcu, count, analog_count, daemon, tmp_path):
    """Each pin in turn is high, and the firmware crashes unless the core's own tables find it."""
    names = [*map(str, range(count)), *(f"A{number}" for number in range(analog_count))]
    elf = compile_avr(tmp_path / "a.elf", f"-I{CORE}/cores/arduino", f"-I{CORE}/variants/{variant}",
                      "-DARDUINO_MAIN", "-include", "Arduino.h", "-x", "c", "-", mcu=mcu, stdin=f"""
        #include <util/delay.h>
        int main(void) {{
            uint8_t pins[] = {{{", ".join(names)}}};
            _delay_us(500);
            for (uint8_t i = 0; i < sizeof pins; i++, _delay_ms(2))
                if (!(*portInputRegister(digitalPinToPort(pins[i])) & digitalPinToBitMask(pins[i])))
                    *(volatile char *)(0x8000 + i) = 0;
        }}""")
    events = [f"--set={name}={level}@{2 * (index + 1 - level)}ms"
              for index, name in enumerate(names) for level in (1, 0)]
    run(*sketch_command(board, elf, "--cs", "4", *events), "--connect", daemon.address)


def test_the_nano_s_last_analog_pins_are_only_the_adc_s(build, daemon):
    elf = build("ADMUX = 0x47; ADCSRA = 0xC7; while (ADCSRA & _BV(ADSC)); print(ADC);")
    command = sketch_command("nano", elf, "--set", "A7=1.25V", "--connect", daemon.address)
    assert printed(run(*command, "--cs", "10")) == [256]
    assert "only an input of the ADC" in run(*command, "--cs", "A6", status=2).stderr


@pytest.mark.parametrize("board, pin, message", [("due", "10", "is not uno, nano"),
                                                 ("uno", "20", "the uno has 0 to 19 and A0 to A5"),
                                                 ("uno", "A6", "no pin 'A6'")])
def test_bad_usage(board, pin, message):
    assert message in run(*sketch_command(board, SKETCH_ELF, "--cs", pin), status=2).stderr
