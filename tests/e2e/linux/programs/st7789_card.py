"""st7789_card.py PINS BUS: draws the card on a 240x240 ST7789, by one of several libraries for the
lines and one of several ways to use the bus. D/C is line 24, and reset 25."""
import array
import sys
import time

from card import card, rgb565


# ---- Each makes a line an output, low, and returns a function that sets it ----

def periphery_chip(number):
    import periphery
    return periphery.GPIO("/dev/gpiochip0", number, "out").write


def periphery_sysfs(number):
    import periphery
    return periphery.GPIO(number, "out").write


def libgpiod(number):
    import gpiod
    if hasattr(gpiod, "request_lines"):
        output = gpiod.LineSettings(direction=gpiod.line.Direction.OUTPUT)
        request = gpiod.request_lines("/dev/gpiochip0", {number: output})
        return lambda level: request.set_value(number, gpiod.line.Value(int(level)))
    line = gpiod.find_line(f"GPIO{number}")
    line.request("card", gpiod.LINE_REQ_DIR_OUT)
    return line.set_value


def rpi_gpio(number):
    from RPi import GPIO
    GPIO.setmode(GPIO.BOARD)
    pin = {24: 18, 25: 22, 5: 29}[number]
    GPIO.setup(pin, GPIO.OUT)
    return lambda level: GPIO.output(pin, level)


def zero(number):
    import gpiozero
    device = gpiozero.DigitalOutputDevice(number)
    return lambda level: device.on() if level else device.off()


# ---- Each returns a function that sends bytes as a command or as data ----

def open_spidev():
    import spidev
    spi = spidev.SpiDev(0, 0)
    spi.max_speed_hz = 10_000_000
    return spi


def with_dc(write):
    set_dc = make_output(24)

    def send(is_data, data):
        set_dc(is_data)
        for start in range(0, len(data), 4096):
            write(data[start:start + 4096])
    return send


def writes():
    return with_dc(open_spidev().writebytes2)


def messages():
    spi = open_spidev()
    spi.mode = 3
    return with_dc(lambda data: spi.xfer2(list(data)))


def periphery_spi():
    import periphery
    return with_dc(periphery.SPI("/dev/spidev0.0", 0, 10e6).transfer)


def lsb_first():
    spi = open_spidev()
    spi.lsbfirst = True
    mirror = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
    return with_dc(lambda data: spi.writebytes2(data.translate(mirror)))


def sixteen_bits():
    spi = open_spidev()

    def write(data):
        spi.bits_per_word = 8 if len(data) % 2 else 16
        words = [int.from_bytes(data[i:i + 2], "big") for i in range(0, len(data), 2)]
        spi.writebytes2(data if len(data) % 2 else array.array("H", words).tobytes())
    return with_dc(write)


def nine_bits():
    spi = open_spidev()
    spi.bits_per_word = 9
    return lambda is_data, data: spi.writebytes2(
        array.array("H", [is_data << 8 | byte for byte in data]).tobytes())


def tied_low():
    spi = open_spidev()
    spi.no_cs = True
    return with_dc(spi.writebytes2)


def own_select():
    """Chip select is line 5. What is sent while it is high must not arrive."""
    spi, set_cs = open_spidev(), make_output(5)

    def write(data):
        set_cs(False)
        spi.writebytes2(data)
        set_cs(True)
        spi.writebytes2(b"\x28")
    return with_dc(write)


make_output = globals()[sys.argv[1]]
send = globals()[sys.argv[2]]()
set_reset = make_output(25)
for level, seconds in ((True, 0.001), (False, 0.001), (True, 0.12)):
    set_reset(level)
    time.sleep(seconds)

window = bytes([0, 0, 0, 239])
for code, data in ((0x11, b""), (0x3A, b"\x55"), (0x21, b""), (0x2A, window), (0x2B, window),
                   (0x2C, rgb565(card(240, 240))), (0x29, b"")):
    send(False, bytes([code]))
    if data:
        send(True, data)
    else:
        time.sleep(0.12)
