"""Plays the example's power-up script to an HD66773R through spidev, draws the card, and prints
the device code."""
import sys
import time

import spidev
from RPi import GPIO

from card import card, rgb565

spi = spidev.SpiDev(0, 0)
spi.max_speed_hz = 5_000_000


def write(index, data):
    spi.writebytes([0x70, 0, index])
    for start in range(0, len(data), 4094):
        spi.writebytes2(b"\x72" + data[start:start + 4094])


GPIO.setmode(GPIO.BCM)
GPIO.setup(25, GPIO.OUT)
for level in (1, 0, 1):
    GPIO.output(25, level)
    time.sleep(0.001)

for words in (line.split("#")[0].split() for line in open(sys.argv[1])):
    if words[:1] == ["reg"]:
        write(int(words[1], 16), int(words[2], 16).to_bytes(2, "big"))
    elif words[:1] == ["wait"]:
        time.sleep(int(words[1][:-2]) / 1000 if words[1].endswith("ms") else 0.04)
    elif words[:1] == ["index"]:
        write(0x22, rgb565(card(132, 176)))

write(0x00, b"")
print(bytes(spi.xfer2([0x73, 0, 0, 0]))[2:].hex())
