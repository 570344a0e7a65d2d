"""Scripts as people save and type them give the same traffic, and wrong ones are refused whole."""
import base64
import json
import os
import re
from pathlib import Path

import pytest
from PIL import Image

from cli_tools import LIT, VTFT, picture, write, write_card
from harness import SANITIZED, play, run, vtft

PLAIN = """\
board hd66773r bus=spi crop=4,0,128,160
# 40 µs, café
reset 1ms
wait 40us
reg 0x0B 0x0022
index 0x22
data 0x1234 0xABCD 5
spi 70 00 0B
supply VCI 2.9
wait 2frames
"""


def traffic(script):
    """What the daemon received, without the heading's comment."""
    write("script.vtft", script)
    return vtft("run", "script.vtft", "--record", "-").stdout.split("\n", 1)[1]


FORMS = {
    "crlf": PLAIN.replace("\n", "\r\n"),
    "cr": PLAIN.replace("\n", "\r"),
    "no final line end": PLAIN.rstrip(),
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "utf-16": PLAIN.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian": ("\ufeff" + PLAIN).encode("utf-16-be"),
    "utf-16 unmarked": PLAIN.encode("utf-16-le"),
    "latin-1": PLAIN.replace("40us", "40µs").encode("latin-1"),
    "tabs": PLAIN.replace(" ", "\t").replace("\n", " \t\n\n\t"),
    "spaces that do not break": PLAIN.replace("40us", "40\u202fus").replace(" ", "\u00a0"),
    "upper case": PLAIN.replace("40us", "40µs").upper(),
    "title case": PLAIN.title(),
    "spaced units": PLAIN.replace("1ms", "1 ms").replace("2fr", "2 fr").replace("2.9", "2.9 V"),
    "micro sign": PLAIN.replace("40us", "40 \u00b5s"),
    "greek mu": PLAIN.replace("40us", "40\u03bcs"),
    "other units": PLAIN.replace("40us", "0.04ms").replace("1ms", "").replace("2.9", "2900mV"),
    "h suffix": PLAIN.replace("0x22", "22h").replace("0x0B", "R0Bh").replace("0xABCD", "ABCDh"),
    "other bases": PLAIN.replace("0x0022", "0b100010").replace("0x22", "034"),
    "marked bytes": PLAIN.replace("70 00 0B", "0x70 0 0Bh"),
    "commas": PLAIN.replace(" 0x", ", 0x").replace(" 5", ",5,").replace(" 00 ", ",00,")
                   .replace(" bus", ", bus"),
    "tight comments": PLAIN.replace("\n", "# it's \"odd\n"),
    "line comments": PLAIN.replace("\n", "// it's /* odd\n"),
    "block comments": PLAIN.replace(" 0x", "/* # */0x").replace("\nwait", " /*\n * '\n */ wait"),
    "calls": re.sub(r"(?m)^(\w+) (.*)", r"\1(\2); // done", PLAIN).replace(" 0x", ", 0x"),
    "a table": "{\n" + PLAIN.replace("0x1234 0xABCD 5", "{ 0x1234, [0xABCD], (5) },") + "};",
    "integer suffixes": PLAIN.replace("0x0B", "0x0Bu").replace("CD 5", "CDUL 5u")
                             .replace(" 70", " 0x70U"),
    "register names": PLAIN.replace("0x0B", "R0B").replace("x 0x22", "x r22"),
    "zero widths": PLAIN.replace(" ", "\u200b \ufeff").replace("0x", "0\u2060x")
                        .replace("wait", "\u200ewa\u00adit"),
    "colours": PLAIN.replace("0x1234 0xABCD 5", "(#1044A0, #af7b6f, 5);"),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_form_gives_the_same_traffic(form):
    board, _, *lines = traffic(FORMS[form]).replace("Vci", "VCI").split("\n")
    assert " bus=spi " in board and " crop=4,0,128,160 " in board
    assert lines == [
        "reset 1ms", "wait 40us", "reg 0x0B 0x0022     # R0Bh: NO=0 SDT=0 EQ=0 DIV=0 RTN=2",
        "index 0x22", "data 0x1234 0xABCD 0x0005", "spi 70 00 0B", "supply VCI 2.9",
        "wait 2frames", "# End of the recording.", ""]


@pytest.mark.parametrize("quoted", ['"{}"', "'{}'", "\u201c{}\u201d"])
def test_paths_are_relative_to_their_script_and_may_be_quoted(quoted):
    write("my tests/main.vtft",
          f"include ../power-up.vtft\ninclude {quoted.format('a, b/#1.vtft')}")
    write("my tests/a, b/#1.vtft", f"index 0x22\nimage {quoted.format('my card.png')}\n"
                                   f"screenshot {quoted.format('../Shot 1.png')}  # a comment\n")
    card = write_card("my tests/a, b/my card.png")
    vtft("run", "my tests/main.vtft")
    assert picture("my tests/Shot 1.png") == card


@pytest.mark.parametrize("name", ["shot(1).png", "(a).png", "[a];b", ".//a.png", "*/*a", "a.png;"])
def test_what_looks_like_c_is_part_of_a_bare_path(name):
    Path("*").mkdir()
    play(LIT + f"screenshot {name} // a comment")
    play(LIT + f"expect screen {name}\nimage {name} /* a comment */")
    assert Path(name).exists()


@pytest.mark.parametrize("line", ["image dot.png;", "image(dot.png);", 'image ("dot.png"); // a',
                                  "image (dot.png);/* a\n*/", "image \u200bdot.png// a"])
def test_a_path_among_cs_punctuation(line):
    Image.new("RGB", (1, 1), (0, 0xFF, 0)).save("dot.png")
    assert "data 0x07E0\n" in traffic(f"index 0x22\n{line}")


def test_a_colour_is_a_comment_where_none_is_due():
    assert "\ndata 0x0001\n" in traffic("index 0x22\ndata 1 #FF0000")
    play(LIT + "reg 0x22 #FF0000\nfill #00FF00 2 #0000FF\n"
               "expect pixel 0 0 #ff0000\nexpect pixel 2 0 #00FF00 view=panel")


def test_a_leading_zero_is_decimal_and_draws_a_note():
    result = vtft("run", "-", "--record", "-",
                  stdin="reg 0x21 0100\nreg 06 0009\nindex 0x22\ndata 100 0x0100 0011 0012")
    assert "reg 0x21 0x0064" in result.stdout
    assert [line for line in result.stderr.splitlines() if "decimal" in line] == [
        "<stdin>:1: note: '0100' is read as decimal 100; if it is hex, write 0x0100",
        "<stdin>:4: note: '0011' is read as decimal 11; if it is hex, write 0x0011"]
    assert vtft("run", "-", stdin="reg 0x21 0100\n" * 50).stderr.count("decimal") == 20


def test_a_bare_byte_among_marked_ones_is_hex_and_draws_a_note():
    result = vtft("run", "-", "--board", "ili9341", "--record", "-",
                  stdin="cmd(0x2A, 0, 0, 0, 79);\ncmd 2B 00 00 00 79\ncmd 0x36 08")
    assert "cmd 2A 00 00 00 79" in result.stdout
    assert [line for line in result.stderr.splitlines() if "decimal" in line] == [
        "<stdin>:1: note: '79' is read as hex; if it is decimal, write 0x4F"]


@pytest.mark.skipif(SANITIZED, reason="the sanitizer needs an unlimited address space")
def test_the_memory_for_reads_follows_the_output():
    """Two bytes of JSON to a read. The limit is the daemon's too."""
    result = run("prlimit", f"--data={96 << 20}", VTFT, "run", "-", "--json",
                 stdin="index 0x22\n" + "read 1048576\n" * 2 + "index 0\nread", status=None)
    reads = json.loads(result.stdout)["reads"]
    assert (len(reads), reads[-1]) == (2 * 1048576 + 1, 0x0773)


def test_a_line_of_several_megabytes():
    play(LIT + "index 0x22\ndata" + " 0x0000" * (23232 * 30 - 1) + " 0xF800\n"
         "expect pixel 130 175 0\nexpect pixel 131 175 0xFF0000\n")


def test_image_cuts_off_the_low_bits_and_may_be_inline():
    Image.new("RGB", (1, 1), (0x0F, 0x07, 0xF7)).save("dot.png")
    inline = base64.b64encode(Path("dot.png").read_bytes()).decode()
    assert "data 0x083E 0x083E\n" in traffic(f"index 0x22\nimage dot.png\nimage base64:{inline}")


def test_an_empty_script_passes_with_a_warning():
    assert vtft("run", "-", stdin="# nothing").stderr == \
        "<stdin>: warning: this script has no commands\n"


MISTAKES = [
    ("wiat 1ms", "unknown command 'wiat'; did you mean 'wait'?"),
    ("screnshot a.png", "did you mean 'screenshot'?"),
    ("register 1 2", "did you mean 'reg'?"),
    ("expect pixle 0 0 0", "did you mean 'expect pixel'?"),
    ("0x1234 0x5678", "unknown command '0x1234'"),
    ("; a comment", "a comment starts with #"),
    ("reg(1, 2); reg(3, 4);", "a line has one command"),
    ("data 1; 2", "a line has one command"),
    ("/* never\nreg 1 2", "the comment /* is never closed"),
    ("delay 40ms", "did you mean 'wait'?"),
    ("HAL_Delay(40);", "did you mean 'wait'?"),
    ("reg 7 #C0FFEE", "too few operands"),
    ("fill #C0FFEEE 1", "too few operands"),
    ("data 3uuuu", "is not a number"),
    ("\x1b[2J", r"unknown command '\x1B[2J'"),
    ("reg 0x07", "too few operands: reg INDEX WORD"),
    ("reg 1 2 3", "unexpected '3' after reg INDEX WORD"),
    ("expect", "too few operands"),
    ("data 0x10000", "'0x10000' is too wide for 16 bits"),
    ("data 18446744073709551617", "is too large"),
    ("data -1", "'-1' is not a number"),
    ("data F800", "hex needs 0x before it or h after it"),
    ("data 0b12", "is not a number"),
    ("spi 74 0007", "'0007' is too wide for one hex byte"),
    ("spi 74 GG", "'GG' is not a hex number"),
    ("fill 0 1073741825", "out of range: 0 to 1073741824"),
    ("read 1048577", "out of range: 1 to 1048576"),
    ("bus 2 0", "out of range: 0 to 1"),
    ("wait 40", "'40' is not a duration"),
    ("wait 22h", "'22h' is not a duration"),
    ("wait -1ms", "is negative"),
    ("wait nan ms", "is not a duration"),
    ("wait 1e10s", "is too long"),
    ("wait 1,5ms", "'1,5' is ambiguous"),
    ("reset 2frames", "cannot count in frames"),
    ("power maybe", "is none of 0, 1, off and on"),
    ("expect rail VGH 15,4", "'15,4' is ambiguous"),
    ("expect rail VGH 15 -1", "a tolerance cannot be negative"),
    ("expect pixel 0 0 0x1000000", "too wide for 24 bits"),
    ("expect screen a.png colour-tolerance=1", "did you mean 'color-tolerance'?"),
    ("expect screen a.png mask=1,2,3", "is not a rectangle"),
    ("screenshot a.png sideways", "is not a view"),
    ("screenshot nowhere/a.png", "cannot write nowhere/a.png"),
    ('image "a.png', "is never closed"),
    ("image my card.png", "put a path with spaces in quotes"),
    ("image absent.png", "cannot read absent.png: No such file"),
    ("image photo.png", "photo.png: a JPEG"),
    ("expect screen photo.png", "photo.png: a JPEG"),
    ("image base64:!!", "is not base64"),
    ("image early.png", "this run's own screenshot"),
    ("include absent.vtft", "cannot read absent.vtft"),
    ("include bad.vtft", "include loop: bad.vtft"),
    ("board lph88", "board must be the first command"),
    ("line 1 2", "this line has 2 samples"),
    ("line x3", "has no samples before it"),
    ("line 1 2 3 x65537", "at most 196608 samples"),
    ("timing speed=1ms", "is none of clock, period and pulse"),
    ("wait 1ms\0", "NUL byte"),
]


@pytest.mark.parametrize("line, complaint", MISTAKES)
def test_a_mistake_is_named_with_its_line_and_nothing_is_played(line, complaint):
    Image.new("RGB", (8, 8)).save("photo.png", "JPEG")
    write("bad.vtft", f"screenshot early.png\n\n{line}\n")
    result = vtft("run", "bad.vtft", "--png", "final.png", "--json", status=2)
    assert result.stderr.startswith("bad.vtft:3: error: ") and result.stderr.count("\n") == 1
    assert complaint in result.stderr
    assert not result.stdout and not Path("early.png").exists() and not Path("final.png").exists()


MISFITS = [
    ("hd66773r", "spi 70 00 00", "SPI needs bus=spi"),
    ("lph88", "bus 0 0", "has no parallel bus"),
    ("hd66773r bus=80-8", "bus 1 0xFF 0x100", "has a bus of 8 bits; 0x100 is too wide"),
    ("hd66773r", "gate 0", "has no gate serial interface"),
    ("hd66773r", "pin SHL 1", "has no pin 'SHL'; it has RESET"),
    ("hd66773r", "supply V9 1", "has no supply 'V9'"),
    ("hd66773r", "expect rail VGG 1", "has no rail 'VGG'"),
    ("lts180", "expect pixel 128 0 0", "128x160, with no pixel 128,0"),
    ("hd66773r", "vsync", "takes no frames or lines"),
    ("hd66773r", "load power-up.vtft", "state"),
    ("hd66330t", "reg 0 1", "has no registers"),
    ("hd66330t", "look ram", "has no ram view"),
    ("hd66330t", "line 0 64 0", "takes samples up to 63"),
    ("hd66330t", "frame small.png", "640x480, but this picture is 4x3"),
]


@pytest.mark.parametrize("board, line, complaint", MISFITS)
def test_a_script_is_held_against_its_board_first(board, line, complaint):
    write_card("small.png", (4, 3))
    result = vtft("run", "-", stdin=f"board {board}\nscreenshot early.png\n{line}\n", status=2)
    assert result.stderr.startswith("<stdin>:3: error: ") and complaint in result.stderr
    assert not Path("early.png").exists()


def test_a_mistake_in_the_last_script_leaves_a_named_display_untouched(bench):
    write("second.vtft", "wait 1ms\nspi 70\n")
    vtft("run", "power-up.vtft", "second.vtft", status=2)
    assert play("")["time_ns"] == 0


def test_many_mistakes_are_listed_up_to_a_limit():
    lines = vtft("run", "-", stdin="oops\n" * 100, status=2).stderr.splitlines()
    assert [line.split(":")[1] for line in lines] == [str(n) for n in range(1, 21)]


def test_a_loop_through_a_link_is_found_but_a_repeat_is_no_loop():
    write("twice.vtft", "include wait.vtft\ninclude wait.vtft\n")
    write("wait.vtft", "wait 1ms\n")
    assert play("include twice.vtft")["time_ns"] == 2_000_000

    os.symlink("twice.vtft", "link.vtft")
    write("wait.vtft", "\ninclude link.vtft\n")
    assert vtft("run", "twice.vtft", status=2).stderr == \
        "wait.vtft:2: error: include loop: link.vtft is already being read\n"


def test_includes_nest_32_deep():
    for level in range(33):
        write(f"{level}.vtft", f"include {level + 1}.vtft")
    write("33.vtft", "wait 1ms")
    vtft("run", "1.vtft")
    assert "32 includes within each other" in vtft("run", "0.vtft", status=2).stderr


def test_a_giant_script_is_refused():
    with open("giant.vtft", "wb") as giant:
        giant.truncate((256 << 20) + 1)
    assert "larger than the limit of 256 MiB" in vtft("run", "giant.vtft", status=2).stderr


@pytest.mark.parametrize("path, complaint", [("absent.vtft", "No such file"), (".", "directory"),
                                             ("card.png", "card.png")])
def test_what_is_no_script_is_refused(path, complaint):
    write_card("card.png", (4, 3))
    assert complaint in vtft("run", path, status=2).stderr
