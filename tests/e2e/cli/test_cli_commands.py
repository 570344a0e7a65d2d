"""Boards that take commands, through scripts, recordings and the status."""
import json
import re
from pathlib import Path

import pytest

from cli_tools import ids, picture, write, write_card
from harness import play, vtft

BUSES = ["spi", "spi-9", "80-8", "80-16"]
AWAKE = "cmd 11\nwait 120ms\ncmd 3A 55\ncmd 21\n"
ST7789V_ID = [0x85, 0x85, 0x52]


def nine_bit_words(*words):
    return "bits " + " ".join(f"{word:09b}" for word in words) + "\n"


# One red pixel at the top left, on the wires of each bus.
RED_PIXEL = {
    "spi": "select 1\npin DC 0\nshift 2C\npin DC 1\nshift F8 00\nselect 0\n",
    "spi-9": "select 1\n" + nine_bit_words(0x02C, 0x1F8, 0x100) + "select 0\n",
    "80-8": "bus 0 0x2C\nbus 1 0xF8 0x00\n",
    "80-16": "bus 0 0x2C\nbus 1 0xF800\n",
}


@pytest.mark.parametrize("bus", BUSES)
def test_the_same_script_draws_and_reads_on_every_bus(bus):
    card = write_card("card.png", (240, 320))
    result = play(f"board st7789 bus={bus}\n{AWAKE}cmd 2A 00\nbytes 00 00 EF\ncmd 2C\n"
                  "image card.png\ncmd 29\nquery 04 3\nexpect query 0A 9C",
                  "--strict", "--png", "screen.png")
    assert result["reads"] == ST7789V_ID + [0x9C]
    assert picture("screen.png").tobytes() == card.tobytes()


@pytest.mark.parametrize("bus", BUSES)
def test_a_recording_names_the_commands_and_replays_exactly(bus):
    write_card("card.png", (240, 320))
    script = (f"board st7789 bus={bus}\n{AWAKE}cmd 2A 00 00 00 EF\ncmd 36 00\ncmd 2C\n"
              f"image card.png\nquery 04 3\ncmd 2C 00 1F FF\nbytes FF\n{RED_PIXEL[bus]}cmd 29\n"
              + ("spi-clock 4MHz\ncmd 00\nspi-clock board\ncmd 00\n" if "spi" in bus else ""))
    first = play(script, "--record", "recorded.vtft", "--png", "first.png")
    again = json.loads(vtft("run", "recorded.vtft", "--json", "--png", "again.png").stdout)
    for key in ("time_ns", "commands", "reads", "rails"):
        assert again[key] == first[key]
    assert ids(again) == ids(first)
    assert picture("again.png").tobytes() == picture("first.png").tobytes()
    assert [picture("again.png").getpixel((x, 0)) for x in (0, 1)] == [(255, 0, 0), (255, 255, 255)]

    lines = [" ".join(line.split()) for line in Path("recorded.vtft").read_text().splitlines()]
    assert "cmd 11 # SLPOUT" in lines and "query 04 3 # RDDID" in lines
    assert "cmd 36 00 # MADCTL MY=0 MX=0 MV=0" in "".join(lines)
    assert re.search(r"cmd 2A 00 00 00 EF # CASET \w+=0 \w+=239", "".join(lines))
    assert sum(line.endswith("# RAMWR") for line in lines) == 3


def test_a_recording_names_the_commands_of_the_board_that_the_firmware_chose():
    write("init.vtft", "board st7789\ncmd 36 08")
    vtft("exec", "--record", "recorded.vtft", "--", "vtft", "run", "init.vtft")
    assert "# MADCTL" in Path("recorded.vtft").read_text()


@pytest.mark.parametrize("line", ["pin DC 1", "pin DC 0"])
def test_a_read_on_the_wires_needs_its_dummy_bit(line):
    read = "board st7789\nspi-clock 1MHz\nselect 1\npin DC 0\nshift 04\n{}\n{}shift 00 00 00"
    assert play(read.format(line, "bits 0\n"))["reads"] == ST7789V_ID
    assert play(read.format(line, ""))["reads"] == [0x42, 0xC2, 0xA9]


def test_a_read_on_three_wires_is_listed():
    board = "board st7789 bus=spi-9\nspi-clock 1MHz\n"
    read = "select 1\n" + nine_bit_words(0x036, 0x104, 0x004) + "bits 0\nshift 00 00 00"
    assert play(board + read)["reads"] == ST7789V_ID
    # DAh in whole bytes: the answer, 85h, starts with the tenth clock.
    assert play(board + "spi 6D 00 00")["reads"] == [0x42, 0x80]


def test_the_spi_clock_sets_the_time_that_bytes_take():
    for board, traffic in [("st7789", "cmd 2C\nbytes" + " 00" * 9),
                           ("hd66773r bus=spi", "spi 70 00 22\nspi 72" + " 00" * 6)]:
        assert play(f"board {board}\nspi-clock 1MHz\n{traffic}")["time_ns"] == 80_000


def test_a_wrong_answer_fails_and_is_shown():
    result = vtft("run", "-", stdin="board st7789\nexpect query 04 00 93 41", status=1)
    assert "04h gave 85 85 52, expected 00 93 41" in result.stderr


def test_the_status_has_commands_by_name():
    script = "board ili9341\ncmd 36 48\ncmd 2A 00 10 00 EF\ncmd 29"
    result = play(script)
    assert result["commands"]["CASET"] == {"code": 0x2A, "parameters": [0, 0x10, 0, 0xEF]}
    assert result["commands"]["DISPON"] == {"code": 0x29, "parameters": []}
    assert (result["registers"]["0x36"], result["fields"]["MX"]) == (0x48, 1)
    write("init.vtft", script)
    shown = vtft("exec", "--", "sh", "-c", "vtft run init.vtft && vtft status").stdout
    assert "36h MADCTL 48 MY=0 MX=1" in " ".join(shown.split())
    assert re.search(r"^  29h DISPON *$", shown, re.MULTILINE)


@pytest.mark.parametrize("script, complaint", [
    ("cmd 11", "board hd66773r takes reg and data, not commands"),
    ("board hd66330t\nquery 04 3", "has no registers"),
    ("board st7789 bus=80-8\nbits 1", "is on a parallel bus"),
    ("board st7789\ncmd", "HH"),
    ("board st7789\ncmd 100", "'100'"),
    ("board st7789\nbits 102", "'102' is not a row of 0s and 1s"),
    ("board st7789\nquery 2E 262145", "262144"),
    ("board st7789\nexpect query 04", "1 to 262143 bytes"),
    ("board st7789\nspi-clock 5Hz", ":2: error: an SPI clock must be from 1 kHz"),
])
def test_bad_commands_are_refused_with_their_cause(script, complaint):
    assert complaint in vtft("run", "-", stdin=script, status=2).stderr
