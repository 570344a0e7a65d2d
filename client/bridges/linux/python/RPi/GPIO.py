"""RPi.GPIO for programs under vtft-linux.

Nothing outside the program drives a line, so no edge is ever detected. PWM is a steady level.
"""
from __future__ import annotations

import os
import struct
import time
import warnings
from typing import Callable, Iterable, Sequence

VERSION = "0.7.1"
RPI_REVISION = 3
RPI_INFO = {"P1_REVISION": 3, "REVISION": "c03114", "TYPE": "Pi 4 Model B",
            "MANUFACTURER": "Sony UK", "PROCESSOR": "BCM2711", "RAM": "4G"}

LOW, HIGH = 0, 1
OUT, IN = 0, 1
UNKNOWN, BOARD, BCM = -1, 10, 11
PUD_OFF, PUD_DOWN, PUD_UP = 20, 21, 22
RISING, FALLING, BOTH = 31, 32, 33
SERIAL, SPI, I2C, HARD_PWM = 40, 41, 42, 43

_LINE_COUNT = 54
_LINE_OF_HEADER_PIN = {
    3: 2, 5: 3, 7: 4, 8: 14, 10: 15, 11: 17, 12: 18, 13: 27, 15: 22, 16: 23, 18: 24, 19: 10, 21: 9,
    22: 25, 23: 11, 24: 8, 26: 7, 29: 5, 31: 6, 32: 12, 33: 13, 35: 19, 36: 16, 37: 26, 38: 20,
    40: 21}

# struct pin, from devices/pins.c. The flags are those of <linux/gpio.h>.
_PIN = struct.Struct("HHh")
_DIRECTION_FLAGS = {IN: 1 << 2, OUT: 1 << 3}
_BIAS_FLAGS = {PUD_UP: 1 << 8, PUD_DOWN: 1 << 9, PUD_OFF: 1 << 10}
_KEEP = -1

_pins = os.open("/sys/devices/virtual/gpio/pins", os.O_RDWR)
_mode: int | None = None
_warns = True
_directions: dict[int, int] = {}  # of the lines that this process has set up
_detecting: set[int] = set()


def _write(line: int, flags: int = 0, level: int = _KEEP) -> None:
    os.write(_pins, _PIN.pack(line, flags, level))


def _read(line: int) -> tuple[int, int]:
    """Returns the line's direction and level."""
    _, flags, level = _PIN.unpack(os.pread(_pins, _PIN.size, line))
    return (OUT if flags == _DIRECTION_FLAGS[OUT] else IN), level


def _line_of(channel: int) -> int:
    if _mode is None:
        raise RuntimeError("call GPIO.setmode(GPIO.BOARD) or GPIO.setmode(GPIO.BCM) first")
    line = _LINE_OF_HEADER_PIN.get(channel) if _mode == BOARD else channel
    if line is None or line not in range(_LINE_COUNT):
        raise ValueError(f"a Raspberry Pi has no GPIO channel {channel!r}")
    return line


def _line_set_up_as(direction: int, channel: int) -> int:
    line = _line_of(channel)
    if _directions.get(line) != direction:
        name = "an output" if direction == OUT else "an input"
        raise RuntimeError(f"channel {channel} has not been set up as {name}")
    return line


def _each(items: int | Sequence[int]) -> Sequence[int]:
    return items if isinstance(items, (list, tuple)) else [items]  # type: ignore[list-item]


def _check(name: str, value: int, allowed: Iterable[int]) -> None:
    if value not in allowed:
        raise ValueError(f"{value!r} is not a valid {name}")


def setmode(mode: int) -> None:
    global _mode
    _check("mode", mode, (BOARD, BCM))
    if _mode not in (None, mode):
        raise ValueError("a different mode has already been set")
    _mode = mode


def getmode() -> int | None:
    return _mode


def setwarnings(state: bool) -> None:
    global _warns
    _warns = state


def setup(channel: int | Sequence[int], direction: int, pull_up_down: int = PUD_OFF,
          initial: int | None = None) -> None:
    level = _KEEP if initial in (None, _KEEP) else int(bool(initial))
    _check("direction", direction, _DIRECTION_FLAGS)
    _check("pull_up_down", pull_up_down, _BIAS_FLAGS if direction == IN else (PUD_OFF,))
    if direction == IN and level != _KEEP:
        raise ValueError("an input has no initial value")
    for line in map(_line_of, _each(channel)):
        if _warns and line not in _directions and _read(line)[0] == OUT:
            warnings.warn(f"line {line} is already in use", RuntimeWarning, stacklevel=2)
        _write(line, _DIRECTION_FLAGS[direction] | _BIAS_FLAGS[pull_up_down], level)
        _directions[line] = direction


def output(channel: int | Sequence[int], value: int | Sequence[int]) -> None:
    channels = _each(channel)
    values = value if isinstance(value, (list, tuple)) else [value] * len(channels)
    if len(values) != len(channels):
        raise RuntimeError("the numbers of channels and of values differ")
    for one_channel, level in zip(channels, values):
        _write(_line_set_up_as(OUT, one_channel), level=int(bool(level)))


def input(channel: int) -> int:
    line = _line_of(channel)
    if line not in _directions:
        raise RuntimeError(f"channel {channel} has not been set up")
    return _read(line)[1]


def gpio_function(channel: int) -> int:
    return _read(_line_of(channel))[0]


def cleanup(channel: int | Sequence[int] | None = None) -> None:
    global _mode
    lines = list(_directions) if channel is None else [_line_of(one) for one in _each(channel)]
    for line in lines:
        if _directions.pop(line, None) is not None:
            _write(line, _DIRECTION_FLAGS[IN] | _BIAS_FLAGS[PUD_OFF])
        _detecting.discard(line)
    if channel is None:
        _mode = None


def add_event_detect(gpio: int, edge: int, callback: Callable[[int], object] | None = None,
                     bouncetime: int | None = None) -> None:
    line = _line_set_up_as(IN, gpio)
    _check("edge", edge, (RISING, FALLING, BOTH))
    if line in _detecting:
        raise RuntimeError(f"edges are already detected on channel {gpio}")
    _detecting.add(line)


def add_event_callback(gpio: int, callback: Callable[[int], object]) -> None:
    if _line_set_up_as(IN, gpio) not in _detecting:
        raise RuntimeError(f"call add_event_detect() for channel {gpio} first")


def remove_event_detect(channel: int) -> None:
    _detecting.discard(_line_of(channel))


def event_detected(channel: int) -> bool:
    _line_of(channel)
    return False


def wait_for_edge(channel: int, edge: int, bouncetime: int | None = None,
                  timeout: int | None = None) -> int | None:
    """Sleeps until the timeout, in milliseconds, or for ever."""
    _line_set_up_as(IN, channel)
    _check("edge", edge, (RISING, FALLING, BOTH))
    while timeout in (None, -1):
        time.sleep(1)
    time.sleep((timeout or 0) / 1000)
    return None


class PWM:
    """The line is high while the duty cycle is above 0."""

    def __init__(self, channel: int, frequency: float) -> None:
        self._line = _line_set_up_as(OUT, channel)
        self._runs = False
        self.ChangeFrequency(frequency)

    def start(self, dutycycle: float) -> None:
        self._runs = True
        self.ChangeDutyCycle(dutycycle)

    def stop(self) -> None:
        self.ChangeDutyCycle(0)
        self._runs = False

    def ChangeDutyCycle(self, dutycycle: float) -> None:
        if not 0 <= dutycycle <= 100:
            raise ValueError("the duty cycle must be from 0 to 100")
        if self._runs:
            _write(self._line, level=int(dutycycle > 0))

    def ChangeFrequency(self, frequency: float) -> None:
        if frequency <= 0:
            raise ValueError("the frequency must be above 0")
