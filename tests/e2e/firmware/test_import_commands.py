"""vtft import, on the traffic of the chips that take DCS commands."""
import pytest

from capture_tools import columns, convert, dcs_rows, parallel_csv, saleae, traffic_of, vcd
from firmware_tools import EXAMPLE, finding_ids, pixels
from harness import play, vtft

NAMES = "CS,SCK,MOSI,DC,RST"
FLAGS = "--cs CS --clock SCK --mosi MOSI --dc DC --reset RST".split()
WAKE = ["01", 150_000_000, "11", 150_000_000, "3A 55", "36 48", "29"]
DOTS = ["2A 00 00 00 01", "2B 00 00 00 00", "2C F8 00 00 1F"]
SEEN = "expect pixel 0 0 0xFF0000\nexpect pixel 1 0 0x0000FF\n"


def imported(traffic, *flags, **signals):
    return convert(saleae(dcs_rows(traffic, **signals), NAMES), [*FLAGS, *flags])


def on_parallel(traffic):
    return parallel_csv([(int(place > 0), byte) for item in traffic if isinstance(item, str)
                         for place, byte in enumerate(bytes.fromhex(item))])


@pytest.mark.parametrize("mode", [0, 3])
def test_a_capture_plays_for_as_long_as_it_took(mode):
    traffic = ["reset", 150_000_000, *WAKE, *DOTS]
    script, messages = imported(traffic, "--board", "ili9341", mode=mode)
    report = play(script + SEEN)
    assert messages == ""
    assert "\nspi-clock 2MHz\n" in script and "cmd 3A 55    # COLMOD\n" in script
    assert finding_ids(report) == ["uninitialized-ram"]
    assert report["time_ns"] == dcs_rows(traffic, mode=mode)[-1][0]


def test_a_short_wait_is_found():
    assert "wait-too-short" in finding_ids(play(imported(["01", 1_000_000, *WAKE[2:]])[0]))


@pytest.mark.parametrize("flags", [[], ["--board", "ili9341 bus=spi-9"], ["--board", "ili9341"]])
def test_three_wires(flags):
    rows = columns(dcs_rows([*WAKE, *DOTS], three_wire=True), 1, 2, 3)
    script, _ = convert(vcd(rows), flags)
    assert "\nboard ili9341 bus=spi-9\n" in script
    play(script + SEEN)


def test_four_wires_need_dc():
    capture = vcd(columns(dcs_rows([*WAKE, *DOTS]), 1, 2, 3))
    assert "needs --dc" in convert(capture, ["--board", "ili9341"], 2)[1]
    assert "give --dc" in convert(capture)[1]


@pytest.mark.parametrize("flags", ["", "--rs RS --wr WR --data D0..D7",
                                   "--dc RS --wr WR --data D0..D7"])
def test_the_parallel_bus(flags):
    script, _ = convert(on_parallel([*WAKE[2:], *DOTS]), flags.split())
    assert "\nboard ili9341 bus=80-8\n" in script and "bus 0 0x2A    # CASET\n" in script
    play(script + "wait 200ms\n" + SEEN)


def test_a_read_becomes_a_query():
    script, _ = imported([*WAKE, "0C FF", "D3 00 00 00", "0A", "13"], "--board", "ili9341")
    assert traffic_of(script)[-4:] == ["query 0C 1", "query D3 3", "cmd 0A", "cmd 13"]
    assert play(script)["reads"][0] & 7 == 5


def test_dc_that_changes_before_the_byte_has_left():
    rows = dcs_rows(["11", "3A 55"])
    early = [(*row[:4], later[4], row[5]) for row, later in zip(rows, rows[4:] + rows[-1:] * 4)]
    script, messages = convert(saleae(early, NAMES), FLAGS)
    assert "D/C changed in the middle of a byte" in messages
    assert traffic_of(script) == ["cmd 11 3A 55"]


def test_a_cut_keeps_the_whole_bytes():
    script, messages = convert(saleae(dcs_rows(["3A 55", "2C 12 34"])[:-8], NAMES), FLAGS)
    assert traffic_of(script) == ["cmd 3A 55", "cmd 2C", "bytes 12"]
    assert "dropped its 5 bits" in messages


def window(left, top, width, height):
    right, bottom = left + width - 1, top + height - 1
    return [f"2A {left:04X} {right:04X}", f"2B {top:04X} {bottom:04X}", "2C 00"]


ST7735 = "B2 01 2C 2D"


@pytest.mark.parametrize("board, traffic", [
    ("ili9341", ["CF 00 C1 30", *window(0, 0, 128, 128)]),
    ("st7789", ["21", *window(0, 0, 320, 240)]),
    ("st7789", ["BB 19", *window(0, 0, 240, 20)]),
    ("st7789-240x240", ["21", *window(0, 80, 240, 240)]),
    ("st7789-135x240", ["21", *window(40, 53, 240, 135)]),
    ("st7789-170x320", ["21", *window(35, 0, 170, 320)]),
    ("st7789-240x280", ["21", *window(0, 20, 240, 280)]),
    ("st7735", [ST7735, "36 C0", *window(0, 0, 8, 8), *window(0, 0, 128, 160)]),
    ("st7735-red", ["C5 41 30", "36 C8", *window(0, 0, 160, 128)]),
    ("st7735-green", [ST7735, "36 C8", *window(2, 1, 128, 160)]),
    ("st7735-128x128", [ST7735, "36 C8", *window(2, 3, 128, 128)]),
    ("st7735-80x160", [ST7735, *window(24, 0, 80, 160)]),
    ("st7735-80x160-ips", [ST7735, "21", "36 08", *window(26, 1, 80, 160)]),
])
def test_the_module_is_told_from_the_traffic(board, traffic):
    script, messages = imported(traffic)
    assert f"\nboard {board} bus=spi\n" in script
    assert f"taking the board to be {board}," in messages


def test_the_example_capture_gives_the_picture_that_it_was_made_from(tmp_path):
    result = vtft("import", EXAMPLE / "capture/bench.sr")
    report = play(result.stdout, "--strict", "--png", tmp_path / "screen.png")
    assert "warning" not in result.stderr
    assert report["board"] == "st7735"
    assert pixels(tmp_path / "screen.png") == pixels(EXAMPLE / "capture/bench.png")
