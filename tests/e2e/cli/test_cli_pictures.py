"""The pictures that scripts take: BMP in its forms, and what draws a note."""
import struct

import pytest
from PIL import Image

from cli_tools import LIT, write
from harness import play, vtft

# Five wide, so that rows are padded. Each colour is whole in five bits.
COLORS = [(0, 0, 0), (255, 0, 0), (0, 255, 0), (0, 0, 255)]
WORDS = [0x0000, 0xF800, 0x07E0, 0x001F]
ROWS = [[1, 1, 1, 2, 3], [3, 2, 1, 0, 0]]
EXPECTED = [WORDS[index] for row in ROWS for index in row]


def sent(path):
    """The words that `image` sends, and standard error."""
    result = vtft("run", "-", "--record", "-", stdin=f"{LIT}index 0x22\nimage {path}")
    lines = result.stdout.rpartition("index 0x22\n")[2].splitlines()
    return [int(word, 16) for line in lines if line.startswith("data")
            for word in line.split()[1:]], result.stderr


def card(mode):
    image = Image.new("P", (5, 2))
    image.putpalette([value for color in COLORS for value in color])
    image.putdata(sum(ROWS, []))
    return image.convert(mode)


def bmp(depth, pixels, header=40, packing=0, masks=(), size=(5, 2), gap=0):
    if header == 12:
        info = struct.pack("<IHHHH", 12, *size, 1, depth)
    else:
        info = struct.pack(f"<IiiHHI20x{len(masks)}I", header, *size, 1, depth, packing, *masks)
    palette = b"".join(bytes(color[::-1]) + bytes(header > 12) for color in COLORS) * (depth <= 8)
    start = info.ljust(header, b"\0") + palette + bytes(gap)
    rows_at = 14 + len(start)
    return struct.pack("<2sI4xI", b"BM", rows_at + len(pixels), rows_at) + start + pixels


def rows(form, values, order=-1):
    lines = (struct.pack(f"<5{form}", *(values[index] for index in row)) for row in ROWS[::order])
    return b"".join(line + bytes(-len(line) % 4) for line in lines)


RGB565 = (0xF800, 0x07E0, 0x001F)
WIDE = [red << 16 | green << 8 | blue for red, green, blue in COLORS]
FORMS = {
    **{f"RGB565, header of {size}": bmp(16, rows("H", WORDS), size, 3, RGB565)
       for size in (40, 52, 56, 108, 124)},
    "RGB555": bmp(16, rows("H", [0, 0x7C00, 0x03E0, 0x001F])),
    "top row first": bmp(16, rows("H", WORDS, 1), 40, 3, RGB565, size=(5, -2)),
    "32 bits with no alpha": bmp(32, rows("I", WIDE)),
    "a gap before the rows": bmp(32, rows("I", WIDE), gap=6),
    "no last padding": bmp(8, rows("B", range(4)))[:-3],
    "OS/2": bmp(8, rows("B", range(4)), 12),
    "4 bits": bmp(4, bytes.fromhex("32100000 11123000")),
    "runs of 8 bits": bmp(8, bytes.fromhex("0003 030201 00 0002 0200 0000 0301 0102 0103 0001"),
                          packing=1),
    "runs of 4 bits": bmp(4, bytes.fromhex("0005 321000 00 0000 0311 0223 0001"), packing=2),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_bmp(form):
    words, messages = sent(write("art.bmp", FORMS[form]))
    assert words == EXPECTED
    assert "art.bmp" not in messages


@pytest.mark.parametrize("mode", ["1", "L", "P", "RGB", "RGBA"])
def test_a_bmp_that_pillow_wrote_equals_its_png(mode):
    card(mode).save("art.bmp")
    card(mode).save("art.png")
    assert sent("art.bmp") == sent("art.png")
    assert len(sent("art.bmp")[0]) == 10


@pytest.mark.parametrize("data, complaint", [
    (FORMS["RGB555"][:-3], "a truncated BMP"), (FORMS["runs of 8 bits"][:-4], "a truncated BMP"),
    (b"BM", "damaged header"), (bmp(24, b"", packing=4), "a rare kind of BMP"),
    (bmp(8, b"\0\1", packing=1, size=(16385, 1)), "16384"),
    (bmp(16, rows("H", WORDS), 40, 3, (0, 0, 0)), "colour masks"),
], ids=range(6))
def test_a_bad_bmp(data, complaint):
    write("art.bmp", data)
    assert complaint in vtft("run", "-", stdin="image art.bmp", status=2).stderr


# ---- Transparency ----

@pytest.mark.parametrize("kind", ["RGBA", "LA", "P", "RGB", "BMP"])
def test_transparency_is_dropped_with_a_note(kind):
    if kind == "BMP":
        write("art", bmp(32, rows("I", [color | 0xFE << 24 for color in WIDE]), 108, 3,
                         (0xFF0000, 0xFF00, 0xFF, 0xFF << 24)))
    elif kind in ("P", "RGB"):
        card(kind).save("art", "PNG", transparency=1 if kind == "P" else COLORS[1])
    else:
        image = card("RGBA").convert(kind)
        image.putpixel((4, 1), (*image.getpixel((4, 1))[:-1], 254))
        image.save("art", "PNG")
    words, messages = sent("art")
    assert words == EXPECTED or kind == "LA"
    assert "<stdin>:3: note: art: its transparency is dropped" in messages


def test_alpha_that_hides_nothing_draws_no_note():
    card("RGBA").save("art.png")
    assert "transparency" not in sent("art.png")[1]


@pytest.mark.parametrize("alpha", [0, 255])
def test_a_golden_with_transparency(alpha):
    play(LIT + "screenshot golden.png")
    with Image.open("golden.png") as screen:
        golden = screen.convert("RGBA")
    golden.putalpha(alpha)
    golden.save("golden.png")
    for flags, line in (([], "expect screen golden.png"), (["--expect", "golden.png"], "")):
        messages = vtft("run", "-", *flags, stdin=LIT + line).stderr
        assert messages.count("golden.png: its transparency is dropped") == (alpha == 0)


# ---- Shape ----

HITACHI = "reg 0x16 0x0704\nreg 0x17 0x0803\nreg 0x21 0x0304\nreg 0x05 {}\nindex 0x22\n"
WINDOWS = {
    "hd66773r": (HITACHI.format("0x30"), (4, 6)),
    "hd66773r ram=zero": (HITACHI.format("0x38"), (6, 4)),
    "st7789": ("cmd 3A 55\ncmd 2A 00 01 00 04\ncmd 2B 00 02 00 07\ncmd 2C\n", (4, 6)),
}


@pytest.mark.parametrize("board", WINDOWS)
@pytest.mark.parametrize("size", [(4, 6), (6, 4), (8, 12), (4, 5)])
def test_a_picture_that_fills_the_window_in_another_shape(board, size):
    set_up, window = WINDOWS[board]
    Image.new("RGB", size).save("art.png")
    messages = vtft("run", "-", "--board", board, stdin=set_up + "image art.png").stderr
    note = "note: this picture is {}x{} and the window takes {}x{}".format(*size, *window)
    assert (note in messages) == ("this picture" in messages) == (size not in (window, (4, 5)))
    assert ("4 times over" in messages) == (size == (8, 12))
