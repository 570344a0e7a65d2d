"""luma_card.py DRIVER PICTURE: draws a picture with one of luma.lcd's drivers."""
import sys

import luma.lcd.device
from luma.core.interface.serial import spi
from PIL import Image

device = getattr(luma.lcd.device, sys.argv[1])(spi(gpio_DC=24, gpio_RST=25))
device.persist = True
device.display(Image.open(sys.argv[2]))
