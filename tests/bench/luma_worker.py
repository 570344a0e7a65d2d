"""luma_worker.py DEVICE FOLDER [ORDERS ANSWERS]: draws a frame with luma. Then it draws as many as
each line on the descriptor ORDERS says, and answers each line with a byte on ANSWERS. At the end it
leaves what the glass should show in FOLDER/drawn.png."""
import contextlib
import os
import sys
import types

from luma.core.render import canvas
from PIL import ImageFont

FONT = ImageFont.truetype("DejaVuSans.ttf", 18)


def nothing(*arguments, **options):
    pass


def on_spi(**parts):
    from luma.core.interface.serial import spi
    from luma.lcd.device import st7789
    device = st7789(spi(bus_speed_hz=8_000_000, **parts), gpio=parts.get("gpio"))
    device.persist = True
    return device


def without_hardware(writebytes):
    return on_spi(spi=types.SimpleNamespace(open=nothing, close=nothing, writebytes=writebytes),
                  gpio=types.SimpleNamespace(LOW=0, HIGH=1, OUT=0, setup=nothing, output=nothing,
                                             cleanup=nothing))


def bridged():
    import spidev
    bus = spidev.SpiDev()
    device = on_spi(spi=bus)

    def settle():
        """A read is answered once all before it has reached the display."""
        device.command(0x0A)
        bus.readbytes(1)
    return device, settle


def dropping():
    return without_hardware(nothing), nothing


def converting():
    """py-spidev turns each list into bytes, and then fails to write to a device that is closed."""
    import spidev
    closed = spidev.SpiDev()

    def writebytes(data):
        with contextlib.suppress(OSError):
            closed.writebytes(data)
    return without_hardware(writebytes), nothing


def capturing():
    from luma.emulator.device import capture
    return capture(240, 240, transform="none", scale=1, file_template="capture.png"), nothing


def draw(device, serial):
    frame = canvas(device)
    with frame as pen:
        pen.rectangle((0, 0, 239, 31), fill="navy")
        pen.text((8, 5), f"Frame {serial}", font=FONT, fill="white")
        for row, name in enumerate(("Load", "Memory", "Disk", "Network", "Heat")):
            top, share = 42 + 39 * row, (serial * (row + 3)) % 100
            pen.text((8, top), f"{name} {share}%", font=FONT, fill="silver")
            pen.rectangle((8, top + 24, 8 + 2 * share, top + 30), fill="orange")
    return frame.image


os.chdir(sys.argv[2])
device, settle = globals()[sys.argv[1]]()
image = draw(device, 0)
if len(sys.argv) > 3:
    with open(int(sys.argv[3])) as orders, open(int(sys.argv[4]), "wb", 0) as answers:
        drawn = 0
        for order in orders:
            for _ in range(int(order)):
                drawn += 1
                image = draw(device, drawn)
            settle()
            answers.write(b".")
    # The driver's MADCTL turns the picture, and the glass has six bits a colour.
    image.rotate(-90).point(lambda value: value & 0xFC | value >> 6).save("drawn.png")
