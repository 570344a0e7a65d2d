"""libvtft_expect's verdicts, and the files that it leaves."""
import json
import os
import subprocess

import pytest
from PIL import Image, ImageOps

from harness import BUILD, ROOT, run, vtft, wait_until
from probe import CLOSED, INVALID, MISMATCH, NOT_FOUND, OK, command, expect, parse, pixels

RED = (255, 0, 0)
RAM_VIEW = 2


@pytest.fixture(autouse=True)
def pictures(tmp_path, monkeypatch):
    """The screen is off by 4 in a block of 3x2 at (10, 20), and by 100 at (30, 5)."""
    monkeypatch.chdir(tmp_path)
    picture = Image.new("RGB", (40, 30), (100, 100, 100))
    picture.save("golden.png")
    picture.paste((100, 104, 100), (10, 20, 13, 22))
    picture.putpixel((30, 5), (100, 100, 0))
    picture.save("screen.png")


def judge(status, golden="golden.png", **options):
    return expect(golden, status, png="screen.png", **options)


def new_files():
    return sorted(set(os.listdir()) - {"golden.png", "screen.png"})


def test_a_failure_gives_count_and_box_and_leaves_both_pictures():
    result = judge(MISMATCH)
    assert (result["diff_pixels"], result["max_color_diff"]) == ("7", "100")
    assert "7 pixels differ" in result["message"] and "10,5,21,17" in result["message"]
    assert new_files() == [result["actual"], result["diff"]] == \
        ["golden.actual.png", "golden.diff.png"]
    assert pixels("golden.actual.png") == pixels("screen.png")
    assert [pixel == RED for pixel in pixels("golden.diff.png")] == \
        [a != b for a, b in zip(pixels("golden.png"), pixels("screen.png"))]


@pytest.mark.parametrize("options, status, count", [
    ({"color_tolerance": 3}, MISMATCH, 7),
    ({"color_tolerance": 4}, MISMATCH, 1),
    ({"color_tolerance": 100}, OK, 0),
    ({"max_diff_pixels": 6}, MISMATCH, 7),
    ({"max_diff_pixels": 7}, OK, 7),
    ({"color_tolerance": 4, "max_diff_pixels": 1}, OK, 1),
    ({"region": "0,0,30,20"}, OK, 0),
    ({"region": "0,0,30,21"}, MISMATCH, 3),
    ({"masks": "10,20,3,2"}, MISMATCH, 1),
    ({"masks": "10,20,3,2,30,5,1,1"}, OK, 0),
])
def test_options_loosen_by_exactly_what_they_say(options, status, count):
    assert judge(status, **options)["diff_pixels"] == str(count)
    assert bool(new_files()) == (status == MISMATCH)


@pytest.mark.parametrize("options, reason", [
    ({"color_tolerance": 256}, "at most 255"),
    ({"region": "1,0,40,30"}, "leaves the 40x30 screen"),
    ({"region": "4294967295,0,2,2"}, "leaves the 40x30 screen"),
    ({"region": "5,5,0,9"}, "empty"),
    ({"masks": "40,0,1,1"}, "mask 40,0,1,1"),
    ({"masks": "0,0,40,15,0,15,40,15"}, "no pixel to compare"),
    ({"diff_path": "./golden.png"}, "would overwrite"),
    ({"actual_path": "golden.png"}, "would overwrite"),
])
def test_options_that_make_no_sense_are_refused(options, reason):
    assert reason in judge(INVALID, **options)["message"]
    assert new_files() == []


def test_another_size_fails_and_a_scaled_golden_is_recognised():
    Image.new("RGB", (120, 90)).save("golden.png")
    result = judge(MISMATCH, max_diff_pixels=10**6)
    assert result["outcome"] == "wrong size"
    assert all(part in result["message"] for part in ("120x90", "40x30", "--scale 3"))
    assert new_files() == ["golden.actual.png"]


def test_a_c_test_is_told_the_causes():
    assert judge(MISMATCH)["causes"] == ""
    with Image.open("screen.png") as screen:
        ImageOps.invert(ImageOps.flip(screen)).save("golden.png")
    result = judge(MISMATCH)
    assert result["causes"] == "mirrored-v negative"
    assert result["message"].startswith(
        "golden.png: the screen is the golden mirrored top to bottom, as a negative. ")


def test_a_missing_golden_fails_and_stays_missing():
    assert judge(MISMATCH, "new.png", env={"VTFT_UPDATE_GOLDENS": "0"})["outcome"] == "missing"
    assert new_files() == ["new.actual.png"]


@pytest.mark.parametrize("how", [{"update": 1}, {"env": {"VTFT_UPDATE_GOLDENS": "1"}}])
@pytest.mark.parametrize("golden", ["golden.png", "new/folder/menu.png"])
def test_an_update_writes_the_golden(how, golden):
    assert judge(OK, golden, **how)["outcome"] == "updated"
    assert pixels(golden) == pixels("screen.png")


def test_an_update_leaves_a_golden_that_matches_well_enough():
    assert judge(OK, update=1, max_diff_pixels=7)["outcome"] == "matched"
    assert pixels("golden.png") != pixels("screen.png")


def test_an_update_follows_a_link():
    os.symlink("golden.png", "link.png")
    judge(OK, "link.png", update=1)
    assert os.path.islink("link.png") and pixels("golden.png") == pixels("screen.png")


def test_the_pictures_go_where_they_are_told():
    judge(MISMATCH, output_dir="out/run")
    assert sorted(os.listdir("out/run")) == ["golden.actual.png", "golden.diff.png"]
    judge(MISMATCH, actual_path="", diff_path="d.png")
    assert new_files() == ["d.png", "out"]


def test_a_picture_that_cannot_be_written_does_not_hide_the_mismatch():
    result = judge(MISMATCH, diff_path="screen.png/diff.png")
    assert "7 pixels" in result["message"] and "cannot write screen.png/diff" in result["message"]
    assert result["diff"] == ""


def test_without_a_result_a_failure_is_printed_on_one_line():
    said = run(*command("a\nb\x1b.png", png="screen.png", no_result=1), status=MISMATCH).stderr
    assert said.startswith("a?b?.png: the golden picture is missing") and said.count("\n") == 1
    assert run(*command("screen.png", png="screen.png", no_result=1)).stderr == ""


# ---- With a display ----

@pytest.fixture
def display(daemon, monkeypatch):
    """A display whose RAM is black, and a golden that is red."""
    daemon.vtft("create", "lcd", "--board", "hd66773r ram=zero")
    monkeypatch.setenv("VTFT_ADDRESS", daemon.address)
    monkeypatch.setenv("VTFT_DISPLAY", "lcd")
    Image.new("RGB", (132, 176), RED).save("red.png")
    return daemon


def fill(daemon, word):
    daemon.vtft("run", "-", stdin=f"reg 0x21 0\nindex 0x22\nfill {word} {132 * 176}\n")


@pytest.fixture
def waiter(display):
    """A probe that is waiting for the red screen."""
    words = command("red.png", view=RAM_VIEW, timeout_ms=100_000)
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        wait_until(lambda: json.loads(display.vtft("stats", "--json").stdout)["subscribers"])
        yield process
        process.kill()


def test_the_screen_is_judged_in_the_view_asked_for(display):
    fill(display, 0xF800)
    expect("red.png", OK, view=RAM_VIEW)
    expect("red.png", OK, view=RAM_VIEW, timeout_ms=1)
    assert expect("red.png", MISMATCH)["diff_pixels"] == str(132 * 176)


def test_a_wait_ends_when_the_screen_matches(display, waiter):
    fill(display, 0x07E0)
    assert waiter.poll() is None
    fill(display, 0xF800)
    assert waiter.wait(60) == OK
    assert not os.path.exists("red.actual.png")


def test_a_time_out_keeps_the_last_frame(display):
    fill(display, 0x001F)
    assert "timed out" in expect("red.png", MISMATCH, view=RAM_VIEW, timeout_ms=50)["message"]
    assert set(pixels("red.actual.png")) == {(0, 0, 255)}


def test_a_missing_golden_is_not_waited_for(display):
    assert expect("new.png", MISMATCH, timeout_ms=10**6)["outcome"] == "missing"


def test_a_wait_ends_when_the_display_is_destroyed(display, waiter):
    display.vtft("destroy", "lcd")
    assert waiter.wait(60) == NOT_FOUND


def test_a_wait_ends_when_the_daemon_stops(display, waiter):
    display.stop()
    assert waiter.wait(60) == CLOSED
    assert parse(waiter.stdout.read())["outcome"] == "error"


def test_exec_passes_an_update_on_to_its_command():
    vtft("exec", "--", *command("new.png"), status=1)
    vtft("exec", "--update", "--", *command("new.png"))
    vtft("exec", "--", *command("new.png"))


# ---- As a library ----

@pytest.mark.parametrize("arguments", [("-D", "libvtft_expect.so"), ("-g", "libvtft_expect.a")])
def test_every_exported_name_has_the_prefix(arguments):
    listing = run("nm", "--defined-only", *arguments, cwd=BUILD / "lib").stdout
    names = [line.split()[2] for line in listing.splitlines() if len(line.split()) == 3]
    assert "vtft_expect_free" in names
    assert [name for name in names if not name.startswith("vtft_expect_")] == []


def test_the_header_is_valid_cpp():
    run("g++", "-std=c++11", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-fsyntax-only", "-xc++",
        "-I", ROOT / "client/include", "-", stdin="#include <vtft_expect.h>\n")
