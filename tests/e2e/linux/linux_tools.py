"""Runs programs under vtft exec and vtft-linux."""
import json
import sys
from pathlib import Path

from PIL import Image

from harness import BIN, vtft

PROGRAMS = Path(__file__).with_name("programs")
WIRES = ("--dc", "24", "--reset", "25")
# The start of a program for python().
SEND = """
        import asyncio, select, signal, spidev, threading, time
        from RPi import GPIO
        GPIO.setmode(GPIO.BCM)
        GPIO.setup(24, GPIO.OUT)
        spi = spidev.SpiDev(0, 0)
        def send(command, *parameters):
            GPIO.output(24, 0)
            spi.writebytes([command])
            GPIO.output(24, 1)
            if parameters:
                spi.writebytes(parameters)"""


class Outcome:
    """`said` holds the command's lines of output, and `wiring` the messages of those findings."""

    def __init__(self, result):
        self.stderr = result.stderr
        self.json = json.loads(result.stdout)
        self.said = [line for line in result.stderr.splitlines() if not line.startswith("vtft")]
        self.ids = {finding["id"] for finding in self.json["findings"]}
        self.wiring = [finding["message"] for finding in self.json["findings"]
                       if finding["id"] == "wiring"]
        self.time_ns = self.json["time_ns"]


def bridge(*command, board="st7789-240x240", wires=WIRES, judging=(), program=BIN / "vtft-linux",
           **options):
    return Outcome(vtft("exec", "--board", board, "--json", *judging, "--", program, *wires, "--",
                        *command, **options))


def python(source, *arguments, **options):
    """Runs a program's text, which may be indented."""
    source = "if True:\n" + source if source.startswith("\n") else source
    return bridge(sys.executable, "-c", source, *arguments, **options)


def shell(source, name="sh", **options):
    return bridge(name, "-ec", source, **options)


def pixels_of(path):
    return Image.open(path).convert("RGB").tobytes()
