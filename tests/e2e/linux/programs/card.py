"""A test card with no symmetry, whose colours survive five bits a channel."""
from PIL import Image, ImageChops


def card(width, height):
    def ramp(size):
        return Image.linear_gradient("L").resize(size).point(lambda v: v & 0xF8 | v >> 5)

    red = ramp((height, width)).transpose(Image.TRANSPOSE)
    green = ramp((width, height)).point(lambda v: v & 0xFC | v >> 6)
    return Image.merge("RGB", (red, green, ImageChops.invert(red)))


def rgb565(image):
    """The high byte of each pixel comes first."""
    return b"".join(((r >> 3) << 11 | (g >> 2) << 5 | b >> 3).to_bytes(2, "big")
                    for r, g, b in image.getdata())
