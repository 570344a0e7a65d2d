"""vtft import works out which channel is which, and says what is wrong with the signals."""
import random
import shlex

import pytest

from capture_tools import (SPI, TRAFFIC, columns, convert, dcs_rows, parallel_csv, saleae, spi_rows,
                           traffic_of)
from firmware_tools import transactions

ROWS = spi_rows(TRAFFIC)
COMMANDS = ["11", "3A 55", "2A 00 00 00 EF", "29", "2C F8 00 07 E0"]
DCS_ROWS = dcs_rows(["reset", *COMMANDS])
DCS_LINES = ["pin RESET 0", "pin RESET 1", *(f"cmd {line}" for line in COMMANDS[:-1]), "cmd 2C",
             "bytes F8 00 07 E0"]


def chosen(capture):
    """The script, and the flags that were chosen, which must give the same script again."""
    script, messages = convert(capture, [])
    flags = messages.partition("taking the wiring to be ")[2].partition("\n")[0]
    assert traffic_of(convert(capture, shlex.split(flags))[0]) == traffic_of(script)
    return script, flags


def beside(rows, level):
    """With one more channel, whose level is a function of the row and its number."""
    return [(*row, level(number, row)) for number, row in enumerate(rows)]


@pytest.mark.parametrize("names", [
    "CS,SCK,MOSI,DC,RST", "nCS,SCLK,SDI,A0,nRESET", "csx,scl,sda,dcx,resx", "SS,CLK,DIN,D/C,RES",
    "TFT_CS,SPI1_SCK,SPI1_MOSI,LCD_RS,TFT_RST", "Chip Select,Clock,COPI,DC (9),Reset#",
    "SPI - Enable,SPI - Clock,SPI - MOSI,Channel 3,Channel 4", "D0,D1,D2,D3,D4",
    "yellow,it's green,red,blue,white", "XCS,SCL,SDA,WRX,XRES", "TFTCS,SCK,MOSI,lcdDC,lcdReset",
    "CS,SCK,MOSI,Data/Command,RST", "orange,SCK,MOSI,yellow,RST",
])
def test_the_wiring_of_spi(names):
    script, flags = chosen(saleae(DCS_ROWS, names))
    assert shlex.split(flags) == [word for pair in zip(
        ("--cs", "--clock", "--mosi", "--dc", "--reset"), names.split(",")) for word in pair]
    assert traffic_of(script) == DCS_LINES


@pytest.mark.parametrize("other", ["SD_CS", "T_CLK", "clk", "SCL", "SDA", "MISO"])
def test_another_devices_channel_is_passed_over(other):
    capture = saleae(beside(ROWS, lambda number, row: number & 1), f"CS,SCK,MOSI,{other}")
    assert chosen(capture)[1] == " ".join(SPI)


@pytest.mark.parametrize("seed", range(4))
def test_shuffled_channels_among_noise(seed):
    chance = random.Random(seed)
    rows = beside(DCS_ROWS, lambda number, row: number // 6 * 7919 % 11 & 1)
    rows = beside(rows, lambda number, row: 1)
    order = chance.sample(range(1, 8), 7)
    script, _ = chosen(saleae(columns(rows, *order), ",".join(f"D{n}" for n in range(7))))
    assert traffic_of(script) == DCS_LINES


def test_a_hitachi_bus_beside_a_blinking_led():
    rows = beside(ROWS, lambda number, row: number // 51 & 1)
    script, flags = chosen(saleae(columns(rows, 4, 3, 1, 2), "D0,D1,D2,D3"))
    assert (transactions(script), flags) == (TRAFFIC, "--cs D2 --clock D3 --mosi D1")


@pytest.mark.parametrize("names", [
    "CS,WR,RS," + ",".join(f"DB{bit}" for bit in range(8)),
    ",".join(f"Channel {number}" for number in range(11)),
])
def test_the_wiring_of_a_parallel_bus(names):
    words = [(0, 0x0C), (1, 0x1234), (0, 0x03), (1, 0xFEDC), (0, 0x22), (1, 0xA55A)]
    transfers = [item for rs, word in words for item in (None, (rs, word >> 8), (rs, word & 255))]
    capture = f"Time [s],{names}\n" + parallel_csv(transfers).partition("\n")[2]
    assert traffic_of(chosen(capture)[0]) == [
        f"bus {rs} 0x{word >> 8:02X} 0x{word & 255:02X}" for rs, word in words]


@pytest.mark.parametrize("names, candidates", [
    ("CS0,SCK,MOSI,CS1", ["--cs could be any of: CS0, CS1"]),
    ("D0,D1,D2,D3", ["could be --cs D0 --clock D1 --mosi D2\n",
                     "could be --cs D3 --clock D1 --mosi D2\n"]),
])
def test_two_displays_on_one_bus_are_ambiguous(names, candidates):
    half = len(spi_rows(TRAFFIC[:2]))
    rows = [(ns, cs | (n >= half), sck, mosi, cs | (n < half))
            for n, (ns, cs, sck, mosi) in enumerate(ROWS)]
    script, messages = convert(saleae(rows, names), [], 2)
    assert script == ""
    assert all(candidate in messages for candidate in candidates)
    script, _ = convert(saleae(rows, names), ["--cs", names.split(",")[3]])
    assert transactions(script) == TRAFFIC[2:]


def test_a_line_that_rises_for_good_may_be_the_backlight_or_chip_select():
    lit = len(dcs_rows(["reset", *COMMANDS[:-1]]))
    rows = [(ns, int(n >= lit), *rest) for n, (ns, _, *rest) in enumerate(DCS_ROWS)]
    messages = convert(saleae(rows, "D0,D1,D2,D3,D4"), [], 2)[1]
    assert "could be --clock D1 --mosi D2 --dc D3" in messages
    assert "could be --cs D0 --clock D1 --mosi D2 --dc D3" in messages


def test_a_line_with_another_name_is_no_reset():
    assert "--reset" not in chosen(saleae(DCS_ROWS, "CS,SCK,MOSI,yellow,POWER"))[1]


def test_data_on_a_silent_channel_is_doubted():
    rows = beside(DCS_ROWS, lambda number, row: 0)
    assert "every command is 00h" in convert(saleae(rows, "CS,SCK,SDO,DC,RST,SDI"), [])[1]


def test_a_capture_of_something_else():
    rows = [(1000 * n, n & 1, n >> 1 & 1, n >> 2 & 1) for n in range(300)]
    assert "the channels are: A, B, C" in convert(saleae(rows, "A,B,C"), [], 2)[1]


def test_bytes_that_merely_have_the_codes_of_commands_are_no_display():
    assert "neither the names nor" in convert(
        saleae(dcs_rows(["01 02", "20 30", "B1 00"]), "A,B,C,D,E"), [], 2)[1]


# ---- Chip select ----

def test_chip_select_that_is_active_high():
    rows = [(ns, 1 - cs, *rest) for ns, cs, *rest in ROWS]
    assert "active high" in (messages := convert(saleae(rows), status=2)[1])
    assert "--cs-active-high" in messages
    assert convert(saleae(rows), [*SPI, "--cs-active-high"]) == convert(saleae(ROWS))
    for names in ("CS,SCK,MOSI", "D0,D1,D2"):
        script, flags = chosen(saleae(rows, names))
        assert transactions(script) == TRAFFIC
        assert flags.endswith("--cs-active-high")
        assert "# warning: chip select is active high" in script


def test_a_transaction_after_a_reset_is_whole():
    burst = spi_rows([TRAFFIC[3], TRAFFIC[0]])[1:]
    boot = [(0, 0, 0, 0, 1), (10, 0, 1, 0, 1), (20, 0, 0, 0, 0), (2_000_000, 0, 0, 0, 1)]
    rows = boot + [(ns + 9_000_000, *levels, 1) for ns, *levels in burst]
    script, messages = convert(saleae(rows, "CS,SCK,MOSI,RST"), [*SPI, "--reset", "RST"])
    assert (transactions(script), messages) == ([TRAFFIC[3], TRAFFIC[0]], "")


@pytest.mark.parametrize("mode", [0, 3])
@pytest.mark.parametrize("names", ["CS,SCK,MOSI,DC,RST", "NC,SCK,MOSI,DC,RST", "D0,D1,D2,D3,D4"])
def test_chip_select_tied_low_or_missing(names, mode):
    rows = [(ns, 0, *rest) for ns, _, *rest in dcs_rows(["reset", *COMMANDS], mode=mode)]
    assert traffic_of(chosen(saleae(rows, names))[0]) == DCS_LINES


@pytest.mark.parametrize("lost", range(0, 16, 3))
def test_without_chip_select_dc_shows_where_bytes_begin(lost):
    rows = columns(dcs_rows(["2C 12 34 56", "01", *COMMANDS]), 2, 3, 4)[18 + 2 * lost:]
    script, messages = convert(saleae(rows, "SCK,MOSI,DC"), [])
    assert traffic_of(script) == ["cmd 01", *DCS_LINES[2:]]
    assert "before the first whole command" in messages


def test_hitachis_spi_needs_chip_select():
    assert "--cs for a Hitachi chip" in convert(saleae(ROWS), SPI[2:], 2)[1]


# ---- SPI modes ----

def in_mode(mode, lag_ns):
    """The clock is inverted, so the data changes as it rises, or that much later."""
    rows = spi_rows(TRAFFIC, mode=3 - mode)
    changes = [change for before, (ns, cs, sck, mosi) in zip(rows[:1] + rows, rows)
               for change in ((ns, cs, 1 - sck, before[3]), (ns + lag_ns, cs, 1 - sck, mosi))]
    return changes if lag_ns else changes[1::2]


@pytest.mark.parametrize("mode", [1, 2])
@pytest.mark.parametrize("lag_ns", [0, 20])
def test_modes_1_and_2_are_said(mode, lag_ns):
    rows = in_mode(mode, lag_ns)
    assert f"this is SPI mode {mode}" in convert(saleae(rows))[1]
    assert f"this is SPI mode {mode}" in convert(saleae(rows, "D0,D1,D2"), [])[1]
    script, messages = convert(saleae(rows), [*SPI, "--falling-edge"])
    assert (transactions(script), messages) == (TRAFFIC, "")


def test_mode_1_is_taken_as_the_chip_takes_it():
    assert transactions(convert(saleae(in_mode(1, 20)))[0])[0] == (0x740006 >> 1).to_bytes(3, "big")


def test_data_that_is_set_just_before_the_clock_falls_is_mode_3():
    rows = spi_rows(TRAFFIC, mode=3)
    early = [change for before, row in zip(rows, rows[1:])
             for change in ((row[0] - 50, *before[1:3], row[3]), row)]
    script, messages = convert(saleae(early))
    assert (transactions(script), messages) == (TRAFFIC, "")
