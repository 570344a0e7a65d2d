"""Draws a clock on a 240x240 ST7789 with luma.lcd, as it would on a Raspberry Pi."""
import math
import time

from luma.core.interface.serial import spi
from luma.core.render import canvas
from luma.lcd.device import st7789


def spoke(turns: float, start: int, end: int) -> list[tuple[float, float]]:
    angle = 2 * math.pi * turns
    return [(120 + radius * math.sin(angle), 120 - radius * math.cos(angle))
            for radius in (start, end)]


device = st7789(spi(gpio_DC=24, gpio_RST=25, bus_speed_hz=8_000_000,
                    reset_hold_time=0.01, reset_release_time=0.15), rotate=3)
device.persist = True  # or luma blanks the screen at exit

for _ in range(3):
    now = time.localtime()
    with canvas(device) as draw:
        draw.ellipse((4, 4, 235, 235), fill="midnightblue", outline="white", width=3)
        for hour in range(12):
            draw.line(spoke(hour / 12, 96, 108), fill="white", width=3)
        draw.line(spoke((now.tm_hour + now.tm_min / 60) / 12, 0, 56), fill="white", width=7)
        draw.line(spoke(now.tm_min / 60, 0, 86), fill="white", width=5)
        draw.line(spoke(now.tm_sec / 60, -16, 92), fill="orange", width=2)
        draw.text((96, 160), time.strftime("%H:%M:%S", now), fill="orange")
    time.sleep(1)
