"""--film, as Pillow reads it."""
import random
from pathlib import Path

import pytest
from PIL import Image, ImageSequence

from cli_tools import LIT, picture, write, write_card
from harness import BIN, play, vtft

# 176 lines and 8 blank ones, of 16 clocks at 176 kHz.
FRAME_MS = 184 * 16 / 176
WHITE, RED, GREEN, BLUE = (255, 255, 255), (255, 0, 0), (0, 255, 0), (0, 0, 255)


def fill(word):
    return f"reg 0x21 0\nindex 0x22\nfill {word} 23232\n"


def frames(path="film.png"):
    """Each picture, with its duration in milliseconds."""
    with Image.open(path) as film:
        return [(frame.convert("RGB"), frame.info["duration"])
                for frame in ImageSequence.Iterator(film)]


def colours(image):
    return {colour for _, colour in image.getcolors(1 << 16)}


def test_each_picture_stands_for_as_long_as_it_was_shown():
    # Refreshes fall at 301.1 and 317.8 ms, so none sees the green.
    status = play(LIT + "at 302ms\n" + fill(0x07E0) + fill(0xF800) + "at 403ms\n" + fill(0x001F) +
                  "wait 3600s", "--film", "film.png")
    film = frames()
    assert [colours(image) for image, _ in film] == [{WHITE}, {RED}, {BLUE}]
    assert [ms for _, ms in film[:2]] == pytest.approx([19 * FRAME_MS, 6 * FRAME_MS], abs=0.01)
    assert sum(ms for _, ms in film) == pytest.approx(status["time_ns"] / 1e6, rel=1 / 30000)


def test_noise_at_start_up_and_a_slow_redraw_are_seen():
    card = write_card("card.png")
    write("early.vtft", Path("power-up.vtft").read_text().replace("fill 0xFFFF 23232", ""))
    play("board hd66773r bus=spi bus-clock=4M\ninclude early.vtft\nwait 50ms\nindex 0x22\n"
         "image card.png", "--film", "film.png")
    blank, noise, *redraw, last = (image for image, _ in frames())
    assert colours(blank) == {WHITE} and len(colours(noise)) > 10000
    assert last.tobytes() == card.tobytes()

    def drawn(image):
        return sum(a == b for a, b in zip(image.getdata(), card.getdata()))

    # 16 clocks a pixel.
    steps = [drawn(after) - drawn(before) for before, after in zip(redraw, redraw[1:])]
    assert len(steps) >= 4 and steps == pytest.approx([FRAME_MS * 250] * len(steps), abs=3)


def test_the_same_traffic_gives_the_same_bytes(daemon):
    example = BIN / "vtft-example"
    vtft("exec", "--film", "private.png", "--record", "traffic.vtft", "--png", "s.png",
         "--", example)
    daemon.vtft("exec", "--film", "shared.png", "--report", "r.html", "--", example)
    vtft("run", "traffic.vtft", "--film", "replayed.png")
    assert Path("private.png").read_bytes() == Path("shared.png").read_bytes() == \
        Path("replayed.png").read_bytes()
    assert len(frames("private.png")) > 1
    assert frames("private.png")[-1][0].tobytes() == picture("s.png").tobytes()


def test_a_long_film_is_thinned_but_keeps_its_opening_and_what_stood():
    dots = "reg 0x21 0\nindex 0x22\n" + "data 0xF800\nwait 1frames\n" * 2000
    write("long.vtft", LIT + dots + fill(0x07E0) + "wait 1s\n" + dots)
    assert "film.png was thinned" in vtft("run", "long.vtft", "--film", "film.png").stderr
    film = frames()
    red_dots = [{colour: count for count, colour in image.getcolors()}.get(RED, 0)
                for image, _ in film]
    assert len(film) <= 1000 and red_dots[:250] == list(range(250)) and red_dots[-1] == 2000
    assert [ms for image, ms in film if image.getcolors() == [(132 * 176, GREEN)]] \
        == [pytest.approx(1000, abs=200)]
    assert sum(ms for _, ms in film) == pytest.approx(4000 * FRAME_MS + 1220, abs=100)


def test_a_film_of_noise_is_bounded_in_size():
    for seed in range(3):
        Image.frombytes("RGB", (640, 480), random.Random(seed).randbytes(640 * 480 * 3)) \
            .save(f"{seed}.png", compress_level=0)
    write("noise.vtft", "board hd66330t\n" + "frame 0.png\nframe 1.png\nframe 2.png\n" * 5)
    assert "thinned" in vtft("run", "noise.vtft", "--film", "film.png").stderr
    assert Path("film.png").stat().st_size < 7 << 20


def test_a_load_goes_on_with_the_film_unless_the_size_changes(bench):
    vtft("run", "-", stdin=LIT + fill(0xF800))
    vtft("save", "red.state")
    vtft("run", "-", "--film", "film.png",
         stdin=fill(0x001F) + "wait 1s\nload red.state\nwait 2s")
    film = frames()
    assert [colours(image) for image, _ in (film[0], *film[-2:])] == [{RED}, {BLUE}, {RED}]
    assert film[-1][1] == pytest.approx(2000, abs=0.1)

    vtft("create", "vga", "--board", "hd66330t")
    vtft("run", "-", "--display", "vga", "--film", "film.png", stdin="wait 1s\nload red.state")
    assert [colours(image) for image, _ in frames()] == [{RED}]


def test_a_board_with_commands_and_another_view():
    script = ("board st7789-240x240 ram=zero\ncmd 11\nwait 120ms\ncmd 3A 55\ncmd 21\ncmd 2C\n"
              "fill 0xF800 76800\ncmd 29\nwait 100ms\ncmd 20\nwait 100ms\n")
    play(script, "--film", "film.png")
    assert [colours(image) for image, _ in frames()][1:] == [{RED}, {(0, 255, 255)}]
    play(script, "--film", "film.png", "--view", "ram")
    assert len(frames()) > 3 and frames()[-1][0].getcolors() == [(240 * 320, RED)]
