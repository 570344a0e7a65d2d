"""The commands that manage named displays and look at them."""
import io
import json
import os
import re
import signal
import time
from pathlib import Path

import pytest
from PIL import Image

from cli_tools import ERROR, LIT, WARNING, Terminal, ids, picture, write, write_card
from harness import play, vtft, wait_until

pytestmark = pytest.mark.usefixtures("bench")


def result_of(*arguments, **options):
    return json.loads(vtft(*arguments, "--json", **options).stdout)


def show_card():
    card = write_card("card.png")
    play(LIT + "index 0x22\nimage card.png")
    return card


def without_colour(text):
    return re.sub(r"\x1b\[[0-9;]*m", "", text)


def test_create_list_and_destroy():
    assert result_of("create", "s65", "--board", "lph88", "--idle", "2h") == {"name": "s65"}
    vtft("create", "s65", status=3)
    vtft("create", "../up", status=2)
    vtft("create", "odd", "--board", "hd66773r bus=can", status=2)
    assert [(entry["name"], entry["board"], entry["idle_seconds"])
            for entry in result_of("list")] == [("bench", "hd66773r", 0), ("s65", "lph88", 7200)]
    assert re.search(r"^s65 +lph88 +0 ns +0 +7200 s$", vtft("list").stdout, re.MULTILINE)
    vtft("destroy", "s65")
    vtft("destroy", "s65", status=3)
    vtft("status", "--display", "s65", status=3)


def test_a_display_must_be_named(monkeypatch):
    monkeypatch.delenv("VTFT_DISPLAY")
    assert "--display" in vtft("status", status=2).stderr


def test_boards_lists_options_pins_and_supplies():
    boards = {board["name"]: board for board in result_of("boards")}
    assert {"hd66773r", "hd667p00", "hd66774", "hd66330t", "hd66300t", "lph88", "lts180"} <= \
        set(boards)
    assert boards["lph88"]["options"]["bus"]["value"] == "spi"
    text = vtft("boards", "HD66330T").stdout
    assert text.startswith("hd66330t  640x480") and "wiring=single" in text and "lph88" not in text
    assert re.search(r"pins .*SHL", text) and re.search(r"supplies .*V8", text)
    assert "did you mean 'lph88'" in vtft("boards", "lhp88", status=2).stderr


def test_stats_in_three_forms():
    assert result_of("stats")["connections"] >= 1
    assert re.search(r"^displays +1 ", vtft("stats").stdout, re.MULTILINE)
    metrics = vtft("stats", "--prometheus").stdout
    assert re.fullmatch(r"(# HELP (vtftd_\w+) .+\n# TYPE \2 (gauge|counter)\n\2 \d+\n)+", metrics)
    assert "# TYPE vtftd_displays gauge\nvtftd_displays 1\n" in metrics


def test_save_and_load():
    card = show_card()
    saved = result_of("status")
    vtft("save", "lit.state")
    vtft("create", "copy")
    vtft("load", "-", "--display", "copy", stdin=vtft("save", "-", text=False).stdout, text=False)
    assert result_of("status", "--display", "copy") == saved

    play("power off")
    write("cut.state", Path("lit.state").read_bytes()[:-9])
    assert vtft("load", "cut.state", status=2).stderr.startswith("cut.state: error: ")
    assert not result_of("status")["visible"]
    vtft("load", "lit.state")
    vtft("screenshot", "-o", "a.png")
    assert picture("a.png") == card


def test_status_judges_and_clear_forgets():
    play(WARNING + ERROR, status=1)
    assert ids(result_of("status", status=1)) == ["unknown-register", "access-unpowered"]
    vtft("status", "--allow", "access-unpowered")
    vtft("status", "--allow", "access-unpowered", "--strict", status=1)
    vtft("screenshot", "-o", "a.png")
    vtft("screenshot", "-o", "a.png", "--strict", status=1)
    vtft("clear")
    assert ids(result_of("status", "--strict")) == []


def test_status_for_a_person():
    play("reset\nwait 10ms\nreg 0x03 0x020C\nwait 1s", status=None)  # BT=2, on Vci itself
    text = vtft("status", status=None).stdout
    assert re.search(r"R03h 020Ch +power control 1 +BT=2 DC=0 AP=3 ", text)
    assert re.search(r"VGH +25\.200 V .*>\] 16\.50  too high", text)
    assert re.search(r"Screen blank\n(  - .*\n)*  - .*R07h", text)


def test_status_fits_a_terminal(start):
    play(LIT + "reset\nreg 0x03 0x000C\n" + WARNING)
    text = Terminal(start, "status").finish()
    assert "\x1b[1;33m" in text
    assert max(len(line) for line in without_colour(text).splitlines()) <= 80
    assert Terminal(start, "status", env={"NO_COLOR": "1"}).finish() == without_colour(text)


def test_screenshot_scales_and_goes_to_standard_output():
    card = show_card()
    png = vtft("screenshot", "-o", "-", "--scale", "3", text=False).stdout
    assert picture(io.BytesIO(png)) == card.resize((396, 528), Image.NEAREST)
    assert result_of("screenshot", "-o", "a.png", "--view", "analog") == \
        {"file": "a.png", "view": "analog", "width": 132, "height": 176}
    assert picture("a.png") != card
    vtft("screenshot", "-o", "a.png", "--scale", "64", status=2)
    vtft("screenshot", status=2)


def test_a_file_is_replaced_through_its_link_and_keeps_its_mode():
    write("real.png", "old").chmod(0o640)
    os.symlink("real.png", "link.png")
    vtft("screenshot", "-o", "link.png")
    assert picture("real.png").size == (132, 176) and Path("link.png").is_symlink()
    assert Path("real.png").stat().st_mode & 0o777 == 0o640
    assert sorted(os.listdir()) == ["link.png", "power-up.vtft", "real.png"]


def preview_pixels(text):
    """Plays the escape sequences as a terminal would."""
    rows = []
    for line in text.splitlines():
        colours, upper, lower = {}, [], []
        for layer, rgb in re.findall(r"\x1b\[(38|48);2;([\d;]+)m|\u2580", line):
            if layer:
                colours[layer] = tuple(int(part) for part in rgb.split(";"))
            else:
                upper.append(colours["38"])
                lower.append(colours["48"])
        rows += [upper, lower]
    return rows


def test_the_preview_is_the_picture_and_fits_the_terminal(start):
    card = show_card()
    rows = preview_pixels(Terminal(start, "screenshot", columns=132).finish())
    assert [pixel for row in rows for pixel in row] == list(card.getdata())
    rows = preview_pixels(Terminal(start, "screenshot", columns=80).finish())
    assert (len(rows[0]), len(rows)) == (66, 88)
    assert "garble" in Terminal(start, "screenshot", "-o", "-").finish(status=2)


def test_expect():
    card = show_card()
    assert vtft("expect", "card.png").stderr == ""
    card.paste((0, 0, 128), (5, 7, 8, 9))
    card.save("golden.png")
    result = result_of("expect", "golden.png", "--diff", "d.png", status=1)
    assert (result["outcome"], result["diff_pixels"], result["diff_box"]) == \
        ("different", 6, {"x": 5, "y": 7, "width": 3, "height": 2})
    assert picture("d.png").size == picture(result["actual"]).size == (132, 176)

    vtft("expect", "golden.png", "--max-diff-pixels", "5", status=1)
    for flags in (["--max-diff-pixels", "6"], ["--mask", "5,7,3,1", "--mask", "5,8,3,1"],
                  ["--region", "8,0,99,99"], ["--color-tolerance", "128"]):
        vtft("expect", "golden.png", *flags)
    vtft("expect", "absent.png", status=1)
    vtft("expect", "power-up.vtft", status=2)
    assert result_of("expect", "golden.png", "--update")["outcome"] == "updated"
    assert picture("golden.png") == picture("card.png")


def test_expect_waits_for_a_match(start):
    write_card("card.png")
    vtft("expect", "card.png", "--timeout", "50ms", "--actual", "last.png", status=1)
    assert picture("last.png").size == (132, 176)
    waiting = start("expect", "card.png", "--timeout", "1min")
    wait_until(lambda: result_of("list")[0]["clients"])
    play(LIT + "index 0x22\nimage card.png")
    assert waiting.wait(60) == 0


def test_watch_reports_each_event_as_it_comes(start):
    watcher = start("watch", "--json", "--frames", "out/frames")
    events = []

    def read_until(condition):
        while not condition():
            events.append(json.loads(watcher.stdout.readline()))

    def of_type(kind):
        return [event for event in events if event["type"] == kind]

    read_until(lambda: of_type("frame") and of_type("rails"))
    card = write_card("card.png")
    play(LIT + "index 0x22\nimage card.png\n" + WARNING)
    read_until(lambda: of_type("finding") and picture(of_type("frame")[-1]["file"]) == card)
    assert of_type("frame")[0]["file"] == "out/frames/frame-000001.png"
    assert of_type("finding")[0]["id"] == "unknown-register"
    assert any(0 < event["rails"]["VGH"]["volts"] < 15 for event in of_type("rails"))
    assert any("PON" in event["cause"] and event["file"] == "power-up.vtft"
               and len(event["gamma"]["positive"]) == 32 for event in of_type("rails"))
    watcher.terminate()
    watcher.communicate(timeout=60)
    assert watcher.returncode == 0


def test_watch_stops_by_count_or_time():
    play(WARNING)
    assert len(vtft("watch", "--json", "--count", "2").stdout.splitlines()) == 2
    lines = vtft("watch", "--count", "3").stdout.splitlines()
    assert sorted(line.split()[2] for line in lines) == ["frame", "rails", "warning"]
    vtft("watch", "--frames", "frames", "--count", "1")
    assert os.listdir("frames") == ["frame-000001.png"]
    vtft("watch", "--timeout", "20ms", "--strict", status=1)


@pytest.mark.parametrize("status", [0, 3], ids=["destroyed", "daemon killed"])
def test_watch_ends_with_its_display(bench, start, status):
    watcher = start("watch")
    watcher.stdout.readline()
    if status:
        bench.stop(signal.SIGKILL)
    else:
        vtft("destroy", "bench")
    assert watcher.communicate(timeout=60)[1] and watcher.returncode == status


def test_watch_keeps_one_line_on_a_terminal(start):
    terminal = Terminal(start, "watch", columns=120)
    terminal.wait_for("all off")
    play(LIT + WARNING)
    terminal.wait_for("1 warn")
    terminal.wait_for("VGH=15.5")
    terminal.type("\x03")
    text = terminal.finish()
    assert "[unknown-register]" in text and text.count("\n") <= 2 and text.endswith("\r\x1b[K")


def test_a_long_run_shows_progress_on_a_terminal(start):
    os.mkfifo("slow.png")
    write("slow.vtft", LIT + "screenshot started.png\nscreenshot slow.png\nwait 1ms")
    terminal = Terminal(start, "run", "slow.vtft")
    wait_until(Path("started.png").exists)
    time.sleep(0.6)  # a job counts as long after half a second
    Path("slow.png").read_bytes()
    assert re.fullmatch(r"(playing: \d+% in [\d.]+ s\r\x1b\[K)+", terminal.finish())
