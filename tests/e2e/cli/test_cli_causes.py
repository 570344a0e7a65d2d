"""A failed comparison names its causes, and a blank screen says why it is blank."""
import json
import re

import pytest
from PIL import Image, ImageChops, ImageDraw, ImageOps

from cli_tools import LIT, picture, write
from harness import ROOT, play, vtft

DRAW = "reg 0x21 0\nindex 0x22\nimage {}\n"
DCS_LIT = "cmd 11\nwait 120ms\ncmd 3A 55\ncmd 29\n"
TURN = Image.Transpose if hasattr(Image, "Transpose") else Image


def card_of(size="132x176"):
    return picture(ROOT / f"client/examples/scripts/card-{size}.png")


@pytest.fixture(autouse=True)
def card(workplace):
    card_of().save("card.png")
    return card_of()


def failed_check(script, *flags):
    check, = play(script, *flags, status=1)["checks"]
    return check


def swap_red_and_blue(image):
    return Image.merge("RGB", image.split()[::-1])


def swap_bytes(image):
    words = [r >> 3 << 11 | g >> 2 << 5 | b >> 3 for r, g, b in image.getdata()]
    return Image.frombytes("RGB", image.size, b"".join(word.to_bytes(2, "big") for word in words),
                           "raw", "BGR;16")


def lowered(image):
    moved = Image.new("RGB", image.size, "white")
    moved.paste(image, (0, 16))
    return moved


SPOILERS = {
    "mirrored-h": (ImageOps.mirror, "mirrored left to right"),
    "mirrored-v": (ImageOps.flip, "mirrored top to bottom"),
    "turned-180": (lambda image: ImageOps.flip(ImageOps.mirror(image)), "turned 180 degrees"),
    "shifted": (lowered, "16 rows lower"),
    "red-blue-swapped": (swap_red_and_blue, "red and blue swapped"),
    "negative": (ImageOps.invert, "a negative"),
    "bytes-swapped": (swap_bytes, "bytes of each pixel swapped"),
    "mirrored-h shifted red-blue-swapped": (
        lambda image: ImageChops.offset(swap_red_and_blue(ImageOps.mirror(image)), -3, 0),
        "mirrored left to right, shifted 3 columns to the left, with red and blue swapped"),
}


@pytest.mark.parametrize("has_clock", [False, True])
@pytest.mark.parametrize("causes", SPOILERS)
def test_each_cause_is_named(card, causes, has_clock):
    spoil, says = SPOILERS[causes]
    drawn = spoil(card)
    if has_clock:
        ImageDraw.Draw(drawn).rectangle((90, 160, 129, 173), "grey")
        ImageDraw.Draw(drawn).text((94, 161), "12:34")
    drawn.save("drawn.png")
    check = failed_check(LIT + DRAW.format("drawn.png") + "expect screen card.png")
    assert check["causes"] == causes.split() and says in check["message"]
    assert ("apart from" in check["message"]) == has_clock


@pytest.mark.parametrize("turn, cause", [(TURN.ROTATE_90, "turned-90"),
                                         (TURN.ROTATE_270, "turned-270")])
def test_a_golden_that_lies_sideways(card, turn, cause):
    card.transpose(turn).save("golden.png")  # Pillow counts anticlockwise
    check = failed_check(LIT + DRAW.format("card.png") + "expect screen golden.png")
    assert check["causes"] == [cause] and "the sizes differ" in check["message"]


def test_a_blank_screen_doubts_the_set_up_before_the_driver():
    check = failed_check("bus 0 0 7\nbus 1 0 0x37\nexpect screen card.png")
    assert re.match(r"card.png: the screen is blank. [^.]*see `wiring` first\.", check["message"])


def test_the_advised_tolerance_cures_rounding():
    Image.radial_gradient("L").resize((132, 176)).convert("RGB").save("art.png")
    script = LIT + DRAW.format("art.png") + "expect screen art.png"
    check = failed_check(script)
    assert check["causes"] == ["rounding"]
    assert "off by at most 7, as RGB565 rounds: allow `color-tolerance=7`" in check["message"]
    assert play(script + " color-tolerance=7")["checks"][0]["causes"] == []


@pytest.mark.parametrize("board", ["st7735", "st7789"])
def test_a_12_bit_screen_rounds_further(board):
    lit = f"include {ROOT}/client/examples/scripts/{board}.vtft\n"
    play(lit + "screenshot art.png")
    size = picture("art.png").size
    art = Image.merge("RGB", [Image.linear_gradient("L"), Image.radial_gradient("L"),
                              Image.linear_gradient("L").rotate(90)]).resize(size)
    art.save("art.png")
    nibbles = "".join(f"{level >> 4:X}" for level in art.tobytes())
    script = f"{lit}cmd 3A 53\ncmd 2C\n" + "".join(
        f"bytes {' '.join(re.findall('..', row))}\n" for row in re.findall(".{1,96}", nibbles))
    check = play(script + "expect screen art.png", status=1)["checks"][-1]
    assert check["causes"] == ["rounding"] and "3Ah" in check["message"]
    assert "at most 15, as RGB444 rounds: allow `color-tolerance=15`" in check["message"]
    play(script + "expect screen art.png color-tolerance=15")
    ImageOps.mirror(art).save("art.png")
    check = play(script + "expect screen art.png", status=1)["checks"][-1]
    assert check["causes"] == ["mirrored-h", "rounding"]


@pytest.mark.parametrize("drawing, golden", [
    ("fill 0xFFFF 23232", "#F0F0F0"), ("fill 0xF800 23232", "blue"),
    ("fill 0xFFFF 23232", "black"), ("fill 0xFFFF 23232", None),
    ("image card.png", "white"), ("image other.png", None)])
def test_plain_and_unrelated_pictures_have_no_cause(card, drawing, golden):
    Image.effect_mandelbrot(card.size, (-2, -1.5, 1, 1.5), 40).save("other.png")
    (Image.new("RGB", card.size, golden) if golden else card).save("golden.png")
    check = failed_check(LIT + f"reg 0x21 0\nindex 0x22\n{drawing}\nexpect screen golden.png")
    assert check["causes"] == [] and re.match(r"golden.png: \d+ pixels differ", check["message"])


@pytest.mark.parametrize("setting, cause, says", [
    ("reg 0x01 0x0115", "mirrored-h", "R01h SS is 1, set at init.vtft:2"),
    ("reg 0x01 0x0215", "mirrored-v", "R01h GS is 1, set at init.vtft:2"),
    ("reg 0x05 0x1030", "red-blue-swapped", "R05h BGR is 1, set at init.vtft:2"),
    ("reg 0x07 0x0033", "negative", "R07h REV is 0, set at init.vtft:2"),
    ("reg 0x11 16\nreg 0x07 0x0237", "shifted",
     "16 rows higher: R11h VL is 16, set at init.vtft:2"),
])
def test_the_field_is_named_with_its_line(bench, setting, cause, says):
    write("init.vtft", LIT + setting + "\n" + DRAW.format("card.png"))
    vtft("run", "init.vtft")
    result = json.loads(vtft("expect", "card.png", "--json", status=1).stdout)
    assert result["causes"] == [cause] and says in result["message"]


def test_other_boards_name_their_own_settings():
    card_of("176x240").save("tall.png")
    ImageOps.flip(card_of("176x240")).save("flipped.png")
    example = (ROOT / "client/examples/scripts/hd66774.vtft").read_text()
    write("init.vtft", example.replace("image card-176x240", "image tall")
          .replace("screen card-176x240", "screen flipped"))
    assert "GS is 0 in the HD66774" in vtft("run", "init.vtft", status=1).stderr

    card_of("640x480").save("vga.png")
    check = failed_check("board hd66330t\npin SHL 1\nframe vga.png\nexpect screen vga.png")
    assert "mirrored-h" in check["causes"] and "pin SHL is 1, set at <stdin>:2" in check["message"]

    card_of().resize((240, 320), 0).save("dcs.png")
    check = failed_check(f"board ili9341\n{DCS_LIT}cmd 36 08\ncmd 2C\nimage dcs.png\n"
                         "expect screen dcs.png")
    assert check["causes"] == ["mirrored-h"] and "MX=0, set at <stdin>:6" in check["message"]


@pytest.mark.parametrize("wiring", ["", "flip=h", "flip=v rotate=90", "rotate=270 filter=bgr",
                                    "flip=h rotate=180 glass=normally-black"])
def test_the_advised_glass_cures_every_orientation(card, wiring):
    script = LIT + DRAW.format("card.png") + "expect screen golden.png"
    for turn in (TURN.FLIP_LEFT_RIGHT, TURN.FLIP_TOP_BOTTOM, TURN.ROTATE_90, TURN.ROTATE_180,
                 TURN.ROTATE_270, TURN.TRANSPOSE, TURN.TRANSVERSE):
        card.transpose(turn).save("golden.png")
        check, = play(script, "--board", f"hd66773r {wiring}", status=None)["checks"]
        if not check["passed"]:
            options, = re.findall(r"is the glass `(.*?)`\?", check["message"])
            play(script, "--board", f"hd66773r {wiring} {options}")


def test_a_sideways_glass_swaps_the_fields_that_mirror(card):
    card.transpose(TURN.ROTATE_270).save("golden.png")
    check = failed_check(LIT + "reg 0x01 0x0115\n" + DRAW.format("card.png") +
                         "expect screen golden.png", "--board", "hd66773r rotate=90")
    assert check["causes"] == ["mirrored-v"] and "SS is 1" in check["message"]


# ---- Blank screens ----

def notes(result):
    return re.findall(r"note: the screen is blank: (.*)", result.stderr)


def test_a_blank_screen_is_a_cause():
    status = play("expect screen card.png", status=1)
    assert status["checks"][0]["causes"] == ["blank"]
    assert status["blank_reasons"][0] in status["checks"][0]["message"]


@pytest.mark.parametrize("arguments, script, status", [
    (["run", "-", "--png", "s.png"], "", 0),
    (["run", "-", "--png", "s.png"], "screenshot a.png\nscreenshot b.png", 0),
    (["run", "-"], "expect screen card.png", 1),
    (["run", "-"], "expect pixel 0 0 0xFF0000", 1),
    (["run", "-", "--expect", "new.png", "--update"], "", 0),
    (["screenshot", "-o", "s.png"], "", 0),
    (["expect", "card.png"], "", 1),
])
def test_a_blank_screen_that_is_saved_or_compared_says_why_once(bench, arguments, script, status):
    reasons = json.loads(vtft("status", "--json").stdout)["blank_reasons"]
    assert notes(vtft(*arguments, stdin=script, status=status)) == reasons != []
    vtft("run", "power-up.vtft")
    assert notes(vtft(*arguments, stdin=script, status=None)) == []


def test_ram_is_never_blank():
    assert notes(vtft("run", "-", "--view", "ram", "--png", "s.png", stdin="")) == []
