"""Builds AVR firmware, and compares pictures."""
import json

from PIL import Image

from harness import BIN, BUILD, ROOT, run, vtft

HERE = ROOT / "tests/e2e/firmware"
EXAMPLE = ROOT / "client/examples"
EXAMPLE_ELF = BUILD / "examples/vtft-example.elf"
SKETCH = EXAMPLE / "arduino/stopwatch/stopwatch.ino"
SKETCH_ELF = BUILD / "examples/stopwatch.ino.elf"
DEMO = ROOT / "docs/images/demo.png"

DRIVER = [EXAMPLE / "hd66773r.c"]
SUNSET = [*DRIVER, EXAMPLE / "main.c", EXAMPLE / "paint.c", EXAMPLE / "font.c"]
SWATCH = [*DRIVER, HERE / "avr-firmware/swatch.c"]
HAL_AVR = EXAMPLE / "avr-firmware/hal_avr.c"
HAL_PINS = HERE / "avr-firmware/hal_pins.c"

# The wiring of hal_avr.c, and the two of wires.h.
SPI_UNIT = "--cs PB2 --reset PB1".split()
BIT_BANGED = "--cs PC0 --reset PC1 --sck PC2 --mosi PC3 --miso PC5".split()
PARALLEL = "--cs PC0 --reset PC1 --wr PC2 --rs PC3 --rd PC4 --data PORTD".split()
# That of prelude.h.
CS_ONLY = ["--cs", "PC0"]


def compile_avr(elf, *arguments, mcu="atmega328p", f_cpu=16_000_000, stdin=None):
    run("avr-gcc", "-std=gnu11", "-O2", f"-mmcu={mcu}", f"-DF_CPU={f_cpu}UL", "-I", EXAMPLE,
        "-I", HERE / "avr-firmware", *arguments, "-o", elf, stdin=stdin)
    return elf


def avr_command(firmware, wiring=SPI_UNIT, mcu="atmega328p", clock="16000000", time="5s"):
    return [BIN / "vtft-avr", "--mcu", mcu, "--clock", clock, "--time", time, *wiring, firmware]


def judge(command, *flags, board="hd66773r bus=spi", status=0):
    """Runs a command under vtft exec. Returns the JSON, with standard error as "stderr"."""
    result = vtft("exec", "--board", board, "--json", *flags, "--", *command, status=status)
    return {**json.loads(result.stdout), "stderr": result.stderr}


def printed(result):
    """What prelude.h's print() was given."""
    return [int(word, 16) for word in result.stdout.split()]


def wiring_findings(report):
    return " ".join(each["message"] for each in report["findings"] if each["id"] == "wiring")


def finding_ids(report):
    return sorted({finding["id"] for finding in report["findings"]})


def pixels(path):
    with Image.open(path) as image:
        return image.size, image.convert("RGB").tobytes()


def transactions(script):
    """The bytes of each SPI transaction in a script."""
    found = []
    for line in script.splitlines():
        command, _, rest = line.partition("#")[0].partition(" ")
        if command == "spi" or line == "select 1":
            found.append(b"")
        if command in ("spi", "shift"):
            found[-1] += bytes.fromhex(rest)
    return found
