"""vtft import, on captures that are damaged, odd, or saved by a spreadsheet."""
import os
import re
import subprocess

import pytest

from capture_tools import (PARALLEL, SPI, TRAFFIC, commands, convert, parallel_csv, saleae,
                           spi_rows, vcd)
from firmware_tools import finding_ids, transactions
from harness import BIN, SANITIZED, play

ROWS = spi_rows([*TRAFFIC[:2], 40_000_000, *TRAFFIC[2:]])
CSV = saleae(ROWS)
# The waits are what the capture took, less the 608 ns in which a display plays each byte.
SCRIPT = """\
# Imported from standard input
board hd66773r bus=spi id=1
spi 74 00 06
spi 76 12 34    # R06h = 1234h

wait 40.049ms    # until 40.053 ms
spi 74 00 22    # R22h: RAM data follows
spi 76 F8 00 07 E0 00 1F
wait 75.272us
"""


def european(text):
    return text.replace(",", ";").replace(".", ",").replace("\n", "\r\n")


SAME_CAPTURE = {
    "Logic 2": CSV,
    "mode 3": saleae(spi_rows([*TRAFFIC[:2], 40_000_000, *TRAFFIC[2:]], mode=3)),
    "Logic 1": CSV.replace(",", ", ").replace("Time [s]", "Time[s]"),
    "before the trigger": saleae(ROWS, offset_ns=-20_000_000),
    "ISO 8601": re.sub(r"(?m)^0(\.\d+)", r"2024-05-01T09:30:00\1+00:00", CSV),
    "semicolons and decimal commas": european(CSV),
    "UTF-16 with tabs": european(CSV).replace(";", "\t").encode("utf-16"),
    "byte-order mark": european(CSV).encode("utf-8-sig"),
    "quoted decimal commas": re.sub(r"(?m)^0\.(\d+)", r'"0,\1"', CSV),
    "exponents": re.sub(r"(?m)^0,\d+", lambda time: european(
        f"{float(time[0].replace(',', '.')):.6E}"), european(CSV)),
    "title and padding": "sep=,\nBench 2,,,\n,,,\n" + CSV.replace("\n", ",,\n") + ",,,\n",
    "row numbers": "".join(f"{number or ''};{line}\n"
                           for number, line in enumerate(european(CSV).splitlines())),
    "no last line end": CSV.rstrip(),
    "VCD": vcd(ROWS),
    "VCD in femtoseconds": vcd(ROWS, "10fs", 100_000),
    "VCD on one line": vcd(ROWS, "100 ns", 0.01).replace("\n", " "),
    "VCD a word a line": vcd(ROWS).replace(" ", "\r\n"),
}


@pytest.mark.parametrize("form", SAME_CAPTURE)
def test_every_form_of_a_capture_gives_the_same_script(form):
    assert convert(SAME_CAPTURE[form]) == (SCRIPT, "")


def test_saleaes_packed_column():
    packed = [(ns, f"{cs | sck << 1 | mosi << 4:X}") for ns, cs, sck, mosi in ROWS]
    flags = "--cs Data[0] --clock Data[1] --mosi Data[4]".split()
    assert convert(saleae(packed, "Data[Hex]"), flags) == (SCRIPT, "")


@pytest.mark.parametrize("resave", [
    lambda text: text,
    lambda text: text.replace(",", ";").replace("MHz", "MHz;;;"),
    lambda text: re.sub(r"(?m)^;[^,\n]*", r'"\g<0>"', text).replace(",", "\t").encode("utf-16"),
])
def test_sigroks_truncated_period_is_corrected(resave):
    """At 24 MHz, release 0.5.2 counts 41 ns to a sample, which would make 40 ms into 39.36."""
    rows = "".join(f"{41 * (ns * 24 // 1000 + 1)},{cs},{sck},{mosi}\n"
                   for ns, cs, sck, mosi in ROWS)
    header = ("; Channels (3/8): CS, SCK, MOSI\n; Samplerate: 24 MHz\n"
              "nanoseconds,logic,logic,logic\n")
    assert convert(resave(header + rows)) == (SCRIPT, "")


def test_rows_without_times_need_a_rate():
    capture = "CS,SCK,MOSI\n" + "".join("%d,%d,%d\n" % row[1:] * 2 for row in spi_rows(TRAFFIC[:1]))
    assert "--sample-rate" in convert(capture, status=2)[1]
    assert play(convert(capture, [*SPI, "--sample-rate", "1MHz"])[0])["time_ns"] == 103_000


# ---- Timing ----

def test_the_script_lasts_as_long_as_the_capture():
    assert play(SCRIPT)["time_ns"] == ROWS[-1][0]


def test_a_pause_inside_a_transaction_is_kept():
    rows = spi_rows([bytes.fromhex("7200050037")])
    rows[50:] = [(ns + 34_000_000, *levels) for ns, *levels in rows[50:]]
    assert commands(convert(saleae(rows))[0])[1:-1] == [
        "select 1", "shift 72 00 05", "wait 34.024ms", "shift 00 37", "select 0"]


def test_a_clock_over_the_rated_speed_does_not_shorten_the_next_wait():
    def register(index, value):
        return [bytes([0x70, 0, index]), bytes([0x72, value >> 8, value & 255])]
    traffic = [*register(0x22, 0), bytes([0x72]) + bytes(2000), *register(0x03, 0x000C),
               40_000_000, *register(0x0D, 0x0514)]
    script, messages = convert(vcd(spi_rows(traffic, half_period_ns=10)))
    assert "over the chip's rated 13 MHz" in messages
    assert "wait-too-short" not in finding_ids(play(script))


def test_a_capture_that_starts_inside_the_reset_pulse():
    rows = [(0, 1, 0, 0, 0)] + [(ns + 5000, *levels, 1)
                                for ns, *levels in spi_rows([10_000_000, *TRAFFIC])]
    script, messages = convert(saleae(rows, "CS,SCK,MOSI,RST"), [*SPI, "--reset", "RST"])
    assert "starts inside a reset pulse" in messages
    assert finding_ids(play(script)) == []


# ---- Captures that are not whole ----

@pytest.mark.parametrize("form", [saleae, vcd])
def test_a_start_in_mid_transaction(form):
    script, messages = convert(form(ROWS[22:]))
    assert transactions(script) == TRAFFIC[1:]
    assert "starts in the middle of a transaction; dropped its 14 bits" in messages


def test_a_trigger_on_chip_select_loses_nothing():
    script, messages = convert(saleae(ROWS[1:]))
    assert (transactions(script), messages) == (TRAFFIC, "")


@pytest.mark.parametrize("form", [saleae, vcd])
def test_a_cut_anywhere_keeps_the_whole_words(form):
    text = form(ROWS)
    for end in range(len(form(ROWS[:-115])), len(form(ROWS[:-3])), 97):
        script, messages = convert(text[:end])
        last = b"".join(transactions(script)[3:])
        assert transactions(script)[:3] == TRAFFIC[:3]
        assert last in (b"", TRAFFIC[3][:3], TRAFFIC[3][:5], TRAFFIC[3])
        assert "cut off" in messages or end < len(form(ROWS[:-112]))
    assert last == TRAFFIC[3][:5]
    assert finding_ids(play(script)) == []


def test_a_half_word_that_the_firmware_sent_is_kept():
    script, messages = convert(saleae(spi_rows([bytes.fromhex("7000")])))
    assert (finding_ids(play(script, status=1)), messages) == (["half-word"], "")


def test_undefined_data_is_reported():
    rows = [(ns, cs, sck, mosi or "x") for ns, cs, sck, mosi in spi_rows(TRAFFIC[:1])]
    script, messages = convert(vcd(rows))
    assert transactions(script) == TRAFFIC[:1]
    assert "x or z is taken as 0 (18 times" in messages


@pytest.mark.parametrize("transfers, expected, message", [
    ([(1, 1), (1, 2), (1, 3), (0, 0), (0, 6)], ["bus 0 0x00 0x06"], "dropped 3 transfers"),
    ([(0, 7), (1, 1), (1, 2), (0, 0), (0, 6)], ["bus 0 0x00 0x06"], "dropped 3 transfers"),
    ([(0, 0), (0, 6), (1, 1), (1, 2), (1, 3)], ["bus 0 0x00 0x06", "bus 1 0x01 0x02"], "cut off"),
    ([None, (1, 1), None, (0, 0), None, (0, 6)], ["bus 0 0x00 0x06"], "dropped 1 transfer "),
])
def test_a_parallel_capture_that_is_not_whole(transfers, expected, message):
    script, messages = convert(parallel_csv(transfers), PARALLEL)
    assert [line for line in commands(script)[1:] if not line.startswith("wait")] == expected
    assert message in messages


# ---- Names ----

SCOPES = """$timescale 1ns $end $scope module top $end $var wire 4 ! port [0:3] $end
    $scope module lcd $end $var wire 1 " cs $end $upscope $end
    $scope module flash $end $var wire 1 # cs $end $upscope $end $upscope $end $enddefinitions $end
""" + "".join(f'#{ns} b{sck}0{mosi}0 ! {cs}"\n'.replace("b00", "b") for ns, cs, sck, mosi in ROWS)


def test_scopes_and_bits_of_vectors():
    flags = "--cs lcd.CS --clock port[0] --mosi top.port[2]".split()
    assert convert(SCOPES, flags) == (SCRIPT, "")


@pytest.mark.parametrize("cs, message", [
    ("select", "the channels are: top.port[0:3], top.lcd.cs, top.flash.cs"),
    ("cs", "could be any of: top.lcd.cs, top.flash.cs"),
    ("port", "has 4 bits; name one"),
    ("port[4]", "has only the bits [0:3]"),
    ("port[0]", "cannot be both --cs and --clock"),
    ("flash.cs", "never changed: --cs"),
])
def test_a_wrong_name(cs, message):
    script, messages = convert(SCOPES, ["--cs", cs, "--clock", "port[0]", "--mosi", "port[2]"], 2)
    assert message in messages
    assert script == ""


def test_the_users_board_is_used_and_stays_one_line():
    assert "\nboard lph88 bus=spi\n" in convert(CSV, [*SPI, "--board", "lph88"])[0]
    assert "\npower off" not in convert(CSV, [*SPI, "--board", "lph88\npower off"])[0]


# ---- Bad files ----

@pytest.mark.parametrize("capture, message", [
    ("", "empty"),
    ("Dear diary,\nnothing works.\n", "neither VCD nor"),
    (b"PK\3\4\0\0", "ZIP archive"),
    (vcd(ROWS)[:60], "cut off before $enddefinitions"),
    (vcd(ROWS, "1 fortnight"), "input:1: error: '1 fortnight' is not a timescale"),
    (vcd([*ROWS[:3], *ROWS[1:]]), "input:9: error: the time runs backwards"),
    (saleae([*ROWS[:3], *ROWS[1:]]), "input:5: error: the time runs backwards"),
    (saleae([(0, 3.28, 0, 0)]), "input:2: error: CS is '3.28' here"),
    (saleae([ROWS[0], (5, 1), *ROWS[1:]]), "input:3: error: this row has no value for SCK"),
    (CSV.replace("0.000001000", "#REF!"), "input:4: error: '#REF!' is not a time"),
    (CSV.replace(".", ","), "5 fields under 4 headings"),
    ("Time[s], CS, Time[s], SCK\n0.0, 1, 0.0, 0\n", "time column of its own"),
], ids=lambda value: "" if len(value) > 50 else None)
def test_a_bad_capture(capture, message):
    assert message in convert(capture, status=2)[1]


def test_a_failure_leaves_the_output_file_alone(tmp_path):
    output = tmp_path / "bench.vtft"
    convert(CSV, [*SPI, "-o", output])
    convert(CSV + "banana,1,1,1\n", [*SPI, "-o", output], status=2)
    assert output.read_text() == SCRIPT
    assert os.listdir(tmp_path) == ["bench.vtft"]


@pytest.mark.skipif(SANITIZED, reason="the sanitizer needs an unlimited address space")
def test_a_capture_far_larger_than_memory():
    """64 MB in one transaction, through a process that may map 32 MiB."""
    head = "; Channels (3/3): CS, SCK, MOSI\n; Samplerate: 1 MHz\n1,0,0\n1,0,0\n"
    byte = "".join(f"0,0,{bit}\n0,1,{bit}\n" for bit in "01110010")
    count = 64_000_000 // len(byte) | 1
    result = subprocess.run(["prlimit", f"--as={32 << 20}", BIN / "vtft", "import", "-", *SPI],
                            input=head + byte * count + "1,1,0\n", capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert result.stdout.count(" 72") == count


@pytest.mark.parametrize("start", [1 << 53, 1 << 63])
def test_a_vcd_that_starts_late_loses_no_nanosecond(start):
    def dump(start):
        head = "$timescale 1ns $end\n" + "".join(
            f"$var wire 1 {name} {name} $end\n" for name in ("CS", "SCK", "MOSI"))
        return head + "$enddefinitions $end\n" + "".join(
            "#%d %dCS %dSCK %dMOSI\n" % (start + ns, *levels) for ns, *levels in ROWS)

    assert convert(dump(start + 1))[0] == convert(dump(0))[0]
    assert play(convert(dump(start + 1))[0])["time_ns"] == ROWS[-1][0]
