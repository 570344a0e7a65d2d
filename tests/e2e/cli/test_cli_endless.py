"""vtft exec on firmware that never ends: --time, --until, --before and the progress line."""
import json
from pathlib import Path

import pytest
from PIL import Image

from cli_tools import LIT, PUPPET, Terminal, colours, ids, picture, puppet, write, write_card
from harness import BIN, ROOT, play, vtft

MS = 1_000_000
RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
BLINK = "open; loop; paint 0xF800; wait 100; paint 0x07E0; wait 100; paint 0x001F; wait 100"


@pytest.fixture
def lit_ns():
    """The display's time when the puppet starts."""
    return play(LIT)["time_ns"]


@pytest.fixture(autouse=True)
def goldens(workplace):
    for name, colour in ("red", RED), ("green", GREEN), ("blue", BLUE):
        Image.new("RGB", (132, 176), colour).save(f"{name}.png")


@pytest.mark.parametrize("after_ms, colour", [(50, RED), (150, GREEN), (250, BLUE), (350, RED)])
def test_time_judges_that_very_moment(lit_ns, after_ms, colour):
    end_ns = lit_ns + after_ms * MS + 7
    result, errors = puppet(BLINK, "--strict", "--time", f"{end_ns}ns")
    assert (result["time_ns"], colours(), errors) == (end_ns, {colour}, "")


@pytest.mark.parametrize("drawing", ["paint 0xF800",
                                     "reg 0x21 0; index 0x22; fill 0xF800 1000000000"])
def test_time_cuts_a_drawing_at_the_word(drawing):
    start_ns = puppet("open; reg 0x21 0; index 0x22")[0]["time_ns"]
    word_ns = puppet("open; reg 0x21 0; index 0x22; count")[0]["time_ns"] - start_ns
    _, errors = puppet(f"open; loop; {drawing}", "--strict",
                       "--time", f"{start_ns + 1000 * word_ns + word_ns // 2}ns")
    assert list(picture("screen.png").getdata()).count(RED) == 1000
    assert "cut a drawing short" in errors


def test_what_follows_the_time_is_not_judged(lit_ns):
    result, _ = puppet("open; paint 0xF800; wait 100; reg 0x7E 0; pin X; paint 0; abort",
                       "--strict", "--time", f"{lit_ns + 50 * MS}ns", "--report", "r.html")
    assert colours() == {RED} and result["passed"]


def test_a_command_that_ends_before_its_time_is_judged_as_ever():
    assert puppet("open; paint 0xF800", "--time", "9s")[0]["time_ns"] < 10 ** 9
    assert "status 3" in puppet("open; paint 0xF800; exit 3", "--time", "9s", status=1)[1]


def test_a_word_that_is_cut_raises_nothing_but_is_not_hidden():
    flags = ["--strict", "--board", "hd66773r bus=80-8"]
    start_ns = puppet("open; index 0x22", *flags)[0]["time_ns"]
    result, errors = puppet("open; index 0x22; strobe 1 0; wait 20; strobe 1 0", *flags,
                            "--time", f"{start_ns + 19 * MS}ns")
    assert not ids(result) and "not judged" in errors


@pytest.mark.parametrize("board, script, finding", [
    ("hd66773r bus=80-8", LIT + "index 0x22\nbus 1 0", "half-word"),
    ("hd66773r", LIT + "reg 0x05 0x0230\nreg 0x21 0\nindex 0x22\ndata 1 2 3", "hwm-words-lost"),
    ("st7789", "wait 150ms\ncmd 3A 55\ncmd 2C 00 00 00", "pixel-count"),
], ids=["half a word", "a group of four", "half a pixel"])
def test_what_was_left_unfinished_long_before_the_cut_is_judged(board, script, finding):
    write("stray.vtft", script)
    result = vtft("exec", "--board", board, "--strict", "--json", "--time", "2s", "--record",
                  "r.vtft", "--before", "stray.vtft", "--", PUPPET, "open", "loop", "wait 1",
                  status=1)
    assert finding in ids(json.loads(result.stdout)) and "not judged" not in result.stderr
    assert finding in ids(play("include r.vtft", "--strict", status=1))


def scripts():
    hitachi = LIT + "reg 0x05 0x0230\nindex 0x22\n" + "image card.png\n" * 3
    dcs = "reset\nwait 150ms\ncmd 11\nwait 150ms\ncmd 3A 55\ncmd 2C\n" + "image dcs.png\n" * 3
    yield from ((f"hd66773r bus={bus}", hitachi) for bus in ("80-16", "80-8", "spi"))
    yield from ((f"ili9341 bus={bus}", dcs) for bus in ("spi", "spi-9", "80-8"))
    yield from ((board, "frame video.png\n" * 3) for board in ("hd66330t", "hd66300t"))


@pytest.mark.parametrize("board, script", scripts(), ids=[board for board, _ in scripts()])
def test_a_cut_anywhere_is_exact_raises_nothing_and_replays(board, script):
    for name, size in ("card", (132, 176)), ("dcs", (240, 320)), ("video", (640, 480)):
        write_card(f"{name}.png", size)
    whole = play(script, "--board", board)
    last = play(script[:script.rindex("\n", 0, -1)], "--board", board)["time_ns"]
    write("draw.vtft", script)
    for step in range(3):
        end_ns = last + (whole["time_ns"] - last) // 3 + 137 * step
        result = json.loads(vtft("exec", "--board", board, "--time", f"{end_ns}ns", "--json",
                                 "--png", "a.png", "--record", "r.vtft", "--",
                                 "vtft", "run", "draw.vtft").stdout)
        replay = play("include r.vtft", "--png", "b.png")
        assert result["time_ns"] == replay["time_ns"] == end_ns
        assert set(ids(result)) == set(ids(replay)) <= set(ids(whole))
        assert picture("a.png") == picture("b.png")


def test_a_cut_run_gives_the_same_bytes_at_any_pace():
    results = []
    for acts in BLINK, BLINK.replace("wait 100", "wait 100; sleep 20; sync"):
        result, _ = puppet(acts, "--time", "1s", "--film", "film.png", "--csv", "rails.csv",
                           "--report", "report.html")
        results.append([result, *(Path(name).read_bytes()
                                  for name in ("screen.png", "film.png", "rails.csv"))])
    assert results[0] == results[1]


def test_an_idle_loop_that_really_sleeps_is_not_held_back_by_the_buffer():
    puppet("open; paint 0; loop; sleep 10; wait 100", "--time", "2s", "--timeout", "60s")


def test_a_command_that_ignores_the_signal_is_told_by_its_calls():
    result, errors = puppet("stubborn; open; paint 0; loop; wait 1; sync", "--time", "1s")
    assert result["passed"] and errors == "ended\n"


def test_time_on_a_wall_clock():
    result = vtft("exec", "--board", "hd66773r clock=wall", "--time", "300ms", "--json", "--",
                  "sleep", "600")
    assert json.loads(result.stdout)["time_ns"] == 300 * MS


def test_a_named_display_counts_from_the_start_of_the_run_and_goes_on_afterwards(bench):
    play("wait 10s")
    vtft("exec", "--time", "1s", "--", PUPPET, "open", "reset", "loop", "wait 300")
    assert play("wait 1s")["time_ns"] == 12_000 * MS


def test_a_viewer_of_a_named_display_outlasts_the_cut(bench, start):
    process = start("exec", "--time", "1s", "--", "sh", "-c",
                    f"echo ready; read go; {PUPPET} open reset loop 'wait 300'", stdin=-1)
    process.stdout.readline()
    watcher = start("watch", "--json")
    watcher.stdout.readline()
    process.communicate("\n", timeout=60)
    watcher.terminate()
    assert watcher.communicate(timeout=60)[1] == "" and process.returncode == 0


def test_until_ends_at_the_first_refresh_that_shows_the_golden(lit_ns):
    result, errors = puppet(BLINK, "--strict", "--until", "green.png")
    drawn_ns = puppet("open; paint 0xF800; wait 100; paint 0x07E0")[0]["time_ns"]
    period_ns = 1e9 / result["frame_rate_hz"]
    assert drawn_ns <= result["time_ns"] < drawn_ns + period_ns and errors == ""
    refreshes = result["time_ns"] / period_ns
    assert refreshes == pytest.approx(round(refreshes), abs=1e-4)
    assert [(check["name"], check["passed"]) for check in result["checks"]] == \
        [("exit status", True), ("until green.png", True)]


def test_until_does_not_see_what_stood_only_between_two_refreshes():
    acts = "open; loop; reg 0x21 0; reg 0x22 0x07E0; reg 0x21 0; reg 0x22 0; wait 50"
    result, _ = puppet(acts, "--until", "green.png", "--region=0,0,1,1", "--time", "1s", status=1)
    assert result["time_ns"] == 1000 * MS


@pytest.mark.parametrize("acts, flags, reason", [
    ("open; loop; paint 0xF800; wait 9", ["--time", "1s"], "by 1 s, when the run was ended"),
    ("open; paint 0xF800", [], "when the command ended"),
    ("open; paint 0xF800; hang", ["--timeout", "1s"], "timed out"),
    ("open; paint 0x001F; abort", [], "signal 6"),
])
def test_until_fails_if_the_command_or_its_time_ends_first(acts, flags, reason):
    result, errors = puppet(acts, "--until", "blue.png", *flags, "--update", status=1)
    assert reason in errors and not result["checks"][1]["passed"] and colours("blue.png") == {BLUE}
    assert Path("blue.diff.png").exists() == ("0xF800" in acts)


@pytest.mark.parametrize("ending", ["exit 0", "hang"])
def test_the_glass_refreshes_on_when_the_firmware_has_no_more_to_say(ending):
    puppet(f"open; paint 0x001F; {ending}", "--strict", "--until", "blue.png", "--timeout", "60s")


@pytest.mark.parametrize("flags", [["--mask", "0,0,4,1"], ["--region", "0,1,132,175"],
                                   ["--max-diff-pixels", "4"], ["--color-tolerance", "8"]])
def test_until_takes_the_flags_that_loosen_a_match(flags):
    acts = "open; paint 0x001F; reg 0x21 0; index 0x22; fill 0x001E 4; loop; wait 10"
    puppet(acts, "--until", "blue.png", "--time", "1s", status=1)
    puppet(acts, "--until", "blue.png", "--time", "1s", *flags)


@pytest.mark.parametrize("board", ["hd66330t", "hd66300t", "hd66774"])
def test_until_on_a_board_that_the_command_chooses(board):
    script = ROOT / f"client/examples/scripts/{board}.vtft"
    vtft("run", script, "--png", "golden.png")
    vtft("exec", "--until", "golden.png", "--", "sh", "-c", f"{BIN}/vtft run {script}; sleep 600")


def test_until_gives_up_at_once_on_a_golden_of_another_size():
    Image.new("RGB", (5, 5)).save("small.png")
    assert "5x5" in puppet(BLINK, "--until", "small.png", status=1)[1]


@pytest.mark.parametrize("flags, complaint", [
    (["--until", "absent.png"], "cannot read absent.png"),
    (["--until", "power-up.vtft"], "cannot read power-up.vtft"),
    (["--until", "red.png", "--png", "red.png"], "red.png"),
    (["--time", "0"], "no time at all"),
    (["--time", "1ms", "--before", "power-up.vtft"], "leaves nothing of --time"),
    (["--before", "absent.vtft"], "absent.vtft"),
    (["--before", "power-up.vtft", "--board", "hd66330t"], "has no registers"),
])
def test_bad_usage_starts_no_command(flags, complaint):
    assert complaint in vtft("exec", *flags, "--", "touch", "ran", status=2).stderr
    assert not Path("ran").exists()


def test_before_names_the_board_and_is_judged_and_recorded():
    write("boot.vtft", "board hd66773r bus=spi\n" + LIT + "expect blank")
    result = json.loads(vtft("exec", "--before", "boot.vtft", "--json", "--record", "r.vtft", "--",
                             PUPPET, "open", "paint 0xF800", status=1).stdout)
    assert "bus=spi" in result["spec"]
    assert [(check["line"], check["passed"]) for check in result["checks"]] == \
        [(3, False), (0, True)]
    play("include r.vtft\nexpect screen red.png")


def test_progress_shows_how_far_the_time_has_come(start):
    terminal = Terminal(start, "exec", "--time", "100h", "--", PUPPET, "open", "reset", "loop",
                        "wait 1", "sleep 1")
    terminal.wait_for("running: 0% in ")


def test_a_time_that_stands_still_is_explained(start):
    process = start("exec", "--time", "1s", "--", PUPPET, "open", "reset", "hang")
    lines = process.stderr.readline() + process.stderr.readline()
    assert "running: 0% in " in lines and "vtft_wait_ns()" in lines


def test_a_halt_in_a_script_cuts_what_is_above_it_and_no_more():
    result = play(LIT + "at 1s\nindex 0x22\nfill 0xF800 23232\nwait 2s\nreg 0x7E 0\nread 9\n"
                        "halt 2s\nexpect screen red.png\nwait 1ms\nhalt 5s\nwait 7ns")
    assert (result["time_ns"], result["reads"], ids(result)) == (5000 * MS + 7, [], [])


HALTING = (LIT + "at 1s\nindex 0x22\nfill 0xF800 23232\nwait 2s\nreg 0x7E 0\nread 9\nhalt 2s\n"
           "wait 1s\nreg 0x21 0\nindex 0x22\nfill 0x07E0 23232\nwait 9s\nhalt 5s\nwait 7ns")


@pytest.mark.parametrize("flags, end_ns, colour", [
    ([], 5000 * MS + 7, GREEN), (["--time", "9s"], 5000 * MS + 7, GREEN),
    (["--time", "1500ms"], 1500 * MS, RED), (["--time", "2s"], 2000 * MS, RED),
    (["--time", "4s"], 4000 * MS, GREEN), (["--until", "green.png"], 3010 * MS, GREEN)])
def test_a_script_halts_under_exec_too(flags, end_ns, colour):
    write("halting.vtft", HALTING)
    result = json.loads(vtft("exec", *flags, "--strict", "--json", "--png", "screen.png",
                             "--record", "r.vtft", "--", "vtft", "run", "halting.vtft").stdout)
    assert colours() == {colour}
    assert result["time_ns"] == pytest.approx(end_ns, abs=20 * MS if "--until" in flags else 0)
    assert play("include r.vtft", "--strict")["time_ns"] == result["time_ns"]
