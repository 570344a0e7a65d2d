"""Debian's libraries and tools draw through the bridge as they are."""
import os
import re
import shutil
import sys

import pytest
from PIL import Image

from harness import BIN, POWER_UP, ROOT, SANITIZED, run
from linux_tools import PROGRAMS, WIRES, bridge, pixels_of, python, shell
from programs.card import card

NO_CACHE = {"PYTHONDONTWRITEBYTECODE": "1"}


def six_bits(image):
    return image.point(lambda value: value & 0xFC).tobytes()


@pytest.mark.parametrize("driver, board, size", [
    ("st7789", "st7789-240x240", (240, 240)),
    ("st7735", "st7735", (160, 128)),
    ("ili9341", "ili9341", (320, 240)),
])
def test_luma(tmp_path, driver, board, size):
    """Each driver is for a module that lies on its side."""
    card(*size).save(tmp_path / "card.png")
    outcome = bridge(sys.executable, PROGRAMS / "luma_card.py", driver, tmp_path / "card.png",
                     board=board, judging=("--png", tmp_path / "screen.png"))
    screen = Image.open(tmp_path / "screen.png").convert("RGB")
    assert six_bits(screen) == six_bits(card(*size).transpose(Image.ROTATE_270))
    assert outcome.wiring == [] and outcome.said == []


@pytest.mark.parametrize("pins, bus, board, wires", [
    ("periphery_chip", "writes", "", WIRES),
    ("periphery_sysfs", "periphery_spi", "", WIRES),
    ("libgpiod", "messages", "", WIRES),
    ("zero", "lsb_first", "", WIRES),
    ("rpi_gpio", "sixteen_bits", "", WIRES),
    ("rpi_gpio", "nine_bits", " bus=spi-9", ("--reset", "GPIO25")),
    ("rpi_gpio", "tied_low", "", WIRES),
    ("libgpiod", "own_select", "", (*WIRES, "--cs", "5")),
    ("rpi_gpio", "writes", "", (*WIRES, "--cs", "8")),
])
def test_spidev_with_each_library_for_the_lines(tmp_path, pins, bus, board, wires):
    outcome = bridge(sys.executable, PROGRAMS / "st7789_card.py", pins, bus, env=NO_CACHE,
                     board="st7789-240x240" + board, wires=wires,
                     judging=("--strict", "--png", tmp_path / "screen.png"))
    assert pixels_of(tmp_path / "screen.png") == card(240, 240).tobytes()
    assert outcome.said == []


@pytest.mark.parametrize("wires", [WIRES, ("--reset", "25")])
def test_the_hd66773r(tmp_path, wires):
    outcome = bridge(sys.executable, PROGRAMS / "hd66773r_script.py", POWER_UP, env=NO_CACHE,
                     board="hd66773r bus=spi", wires=wires,
                     judging=("--strict", "--png", tmp_path / "screen.png"))
    assert pixels_of(tmp_path / "screen.png") == card(132, 176).tobytes()
    assert outcome.said == ["0773"]


# dash writes by itself, and bash through stdio.
@pytest.mark.parametrize("name, send", [
    ("dash", "spi-pipe -d /dev/spidev0.0 -s 10000000 -b 2880 -n 60"),
    ("bash", "dd of=/dev/spidev0.0 bs=4096 status=none"),
])
def test_a_shell_script_on_sysfs(tmp_path, name, send):
    shell(f"{name} {PROGRAMS}/st7789_red.sh >/dev/null", env={"SEND": send},
          judging=("--strict", "--png", tmp_path / "screen.png"))
    assert pixels_of(tmp_path / "screen.png") == b"\xff\0\0" * 240 * 240


def test_vtft_within_the_command_sees_all_that_was_drawn(tmp_path):
    shell(f"{sys.executable} -B {PROGRAMS}/st7789_card.py rpi_gpio writes\n"
          f"{BIN}/vtft screenshot -o {tmp_path}/screen.png")
    assert pixels_of(tmp_path / "screen.png") == card(240, 240).tobytes()


def test_spi_config_finds_the_mode_kept_and_the_speed_forgotten():
    outcome = shell("spi-config -d /dev/spidev0.0 -m 3 -b 9 -s 1000000\n"
                    "spi-config -d /dev/spidev0.0 -q")
    assert "mode=3, lsb=0, bits=9, speed=500000" in outcome.said[0]


def test_the_gpiod_tools_list_the_chip():
    outcome = shell("echo 17 >/sys/class/gpio/export; gpiodetect; gpioinfo")
    assert outcome.said[0] == "gpiochip0 [pinctrl-bcm2711] (58 lines)"
    assert [line.split()[1] for line in outcome.said if "sysfs" in line] == ["17:"]


def test_a_read_gives_the_chip_s_answer():
    """The ST7789V's datasheet gives 85h for RDID1 and 52h for RDID3."""
    outcome = python("""
        import spidev
        spi = spidev.SpiDev(0, 0)
        print([hex(spi.xfer2([code, 0])[1]) for code in (0xDA, 0xDC)])""", wires=("--dc", "24"))
    assert outcome.said == ["['0x85', '0x52']"]


def test_rpi_gpio_reads_lines_back_and_refuses_what_the_real_one_does():
    outcome = python("""
        import RPi.GPIO as GPIO
        def attempt(call, *arguments):
            try:
                call(*arguments)
            except (RuntimeError, ValueError) as error:
                print(type(error).__name__)
        attempt(GPIO.setup, 18, GPIO.OUT)
        GPIO.setmode(GPIO.BCM)
        attempt(GPIO.setmode, GPIO.BOARD)
        attempt(GPIO.setup, 54, GPIO.OUT)
        attempt(GPIO.output, 18, 1)
        GPIO.setup([18, 19], GPIO.OUT, initial=GPIO.HIGH)
        GPIO.output([18, 19], (0, 0x80))
        GPIO.setup(20, GPIO.IN, pull_up_down=GPIO.PUD_UP)
        GPIO.setup(4, GPIO.IN, pull_up_down=GPIO.PUD_DOWN)
        print([GPIO.input(line) for line in (18, 19, 20, 4)])
        GPIO.PWM(18, 500).start(60)
        GPIO.add_event_detect(20, GPIO.FALLING, callback=print, bouncetime=50)
        print(GPIO.input(18), GPIO.wait_for_edge(4, GPIO.BOTH, timeout=250))
        GPIO.cleanup(18)
        print(GPIO.gpio_function(18) == GPIO.IN, GPIO.gpio_function(19) == GPIO.OUT)""")
    assert outcome.said == ["RuntimeError", "ValueError", "ValueError", "RuntimeError",
                            "[0, 1, 1, 0]", "1 None", "True True"]
    assert outcome.time_ns == 250_000_000


@pytest.mark.skipif(SANITIZED, reason="packages are made from the plain build")
@pytest.mark.parametrize("prefix", ["prefix", "unpacked/usr"])
def test_an_installation_finds_its_library_and_module(made, prefix):
    outcome = python("""
        import os, RPi.GPIO
        print(os.path.realpath(RPi.GPIO.__file__))""", program=made / prefix / "bin/vtft-linux")
    assert outcome.said[0].startswith(str(made / prefix))
    assert list((made / prefix).glob("**/__pycache__")) == []


def test_the_guide_s_command_works_as_printed(tmp_path):
    command = re.search(r"```sh\n(.*?)```", (ROOT / "docs/guides/linux.md").read_text(), re.S)[1]
    shutil.copy(ROOT / "client/examples/linux/clock.py", tmp_path)
    run("sh", "-ec", command, cwd=tmp_path,
        env={"PATH": f"{BIN}:{os.path.dirname(sys.executable)}:{os.environ['PATH']}"})
    screen = Image.open(tmp_path / "screen.png").convert("RGB")
    assert screen.getpixel((0, 0)) == (0, 0, 0) and screen.getpixel((120, 5)) == (255, 255, 255)
