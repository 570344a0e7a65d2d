"""A recording replays to the same picture, rails and findings."""
import json
import random
import re
import signal
from pathlib import Path

import pytest
from PIL import Image

from cli_tools import ERROR, LIT, picture, write, write_card
from harness import play, vtft, wait_until


def essence(result):
    """Without what tells of the script rather than the display."""
    for finding in result["findings"]:
        del finding["file"], finding["line"]
    return {key: value for key, value in result.items() if key not in ("checks", "reads")}


def assert_replays(*command):
    """Runs `command` under exec, then its recording in a folder with nothing else in it."""
    Path("alone").mkdir()
    original = vtft("exec", "--json", "--view", "analog", "--png", "a.png",
                    "--record", "alone/r.vtft", *command, status=None)
    assert original.returncode in (0, 1), original.stderr
    # The last screenshot is in the recording, and a second would be counted too.
    replay = vtft("run", "alone/r.vtft", "--json", status=None)
    assert replay.returncode in (0, 1), replay.stderr
    assert essence(json.loads(replay.stdout)) == essence(json.loads(original.stdout))
    vtft("run", "alone/r.vtft", "--view", "analog", "--png", "b.png", status=replay.returncode)
    assert picture("a.png") == picture("b.png")
    return Path("alone/r.vtft").read_text()


@pytest.mark.parametrize("bus", ["80-16", "spi"])
def test_the_example_driver(bus):
    recording = assert_replays("--board", f"hd66773r bus={bus}", "--", "vtft-example")
    assert "# R0Dh: VRL=5 PON=1 VRH=4\n" in recording
    assert max(len(line) for line in recording.splitlines()[2:]) < 101


def random_line(chance, width):
    def some(form, bits, most=40):
        return " ".join(form % chance.getrandbits(bits) for _ in range(chance.randint(1, most)))

    rs, index = chance.randint(0, 1), chance.choice([0x22, 0x22, 0x22, 0x21, 0x05, 0x0D, 0x60])
    lines = [f"index {index}", f"reg {index} {chance.getrandbits(16)}", "data " + some("%d", 16),
             "data" + " 7" * chance.randint(1, 20), f"fill 9 {chance.randint(0, 300)}", "read 3",
             "status", f"select {rs}", "select 1", f"wait {chance.randint(0, 10 ** 9)}ns",
             f"wait {chance.random()}frames", f"at {chance.randint(0, 20)}s", "look", "look ram",
             f"supply VCI {2.5 + chance.random()}"]
    if width:
        lines += [f"bus {rs} " + some("%d", width), f"bus-read {rs} 3"] * 2
    else:
        lines += [f"spi {chance.choice([70, 72, 72, 73, 76])} " + some("%02X", 8),
                  "shift 72 " + some("%02X", 8), "spi 70 00 22"] * 2
    return chance.choice(lines)


@pytest.mark.parametrize("bus, width", [("80-16", 16), ("68-8", 8), ("80-9", 9), ("80-18", 18),
                                        ("spi", 0)])
def test_random_traffic(bus, width):
    chance = random.Random(bus)
    write("random.vtft", ERROR + "clear-findings\npin RESET 0\nwait 2ms\npin RESET 1\n" + LIT +
          "\n".join(random_line(chance, width) for _ in range(300)))
    assert_replays("--board", f"hd66773r bus={bus}", "--", "vtft", "run", "random.vtft")


def test_a_burst_far_past_the_daemon_s_usual_queue():
    Image.new("RGB", (132, 176), "red").save("red.png")
    write("burst.vtft", "index 0x22\n" + "image red.png\n" * 2000)
    vtft("exec", "--record", "r.vtft", "--", "vtft", "run", "burst.vtft")
    counts = re.findall(r"^fill 0xF800 (\d+)$", Path("r.vtft").read_text(), re.MULTILINE)
    assert sum(int(count) for count in counts) == 2000 * 132 * 176


def test_gate_words():
    write("gate.vtft", "gate 0x0010 0x2001\nwait 1ms\ngate 0x4003")
    assert_replays("--board", "hd66774", "--", "vtft", "run", "gate.vtft")


@pytest.mark.parametrize("board", ["hd66330t", "hd66300t"])
def test_frames_and_lines(board):
    write_card("card.png", (640, 480))
    write("video.vtft", "pin SHL 1\nframe card.png\nvsync\nline 1 2 3 4 5 6 x2 7 8 9 x600 1 1 1\n"
                        "timing clock=3.25ns period=20 us\nline 63 0 0 x640\ntiming\nline\n")
    recording = assert_replays("--board", board, "--", "vtft", "run", "video.vtft")
    assert "line 1 2 3 4 5 6 1 2 3 4 5 6 x1 7 8 9 x600 1 1 1\n" \
           "timing clock=3.25ns period=20000ns pulse=0ns\n" in recording


@pytest.mark.parametrize("bus, script", [
    ("80-16", "index 7\ndata 0x0037"),
    ("80-16", "bus 0 7\nbus 1 0x37"),
    ("80-8", "bus 0 0 7\nbus 1 0\nwait 1us\nbus 1 0x37"),
    ("80-9", "bus 0 0 0x0E\nbus 1 0 0x6E"),
    ("80-18", "bus 0 0x0E\nbus 1 0x6E"),
    ("spi", "spi 70 00 07\nspi 72 00 37"),
    ("spi", "spi 70 00 07\nselect 1\nshift 72 00\nwait 1us\nshift 37\nselect 0"),
])
def test_fields_are_decoded_on_every_bus(bus, script):
    result = play(script, "--board", f"hd66773r bus={bus}", "--record", "r.vtft")
    assert result["registers"]["0x07"] == 0x37
    assert "# R07h: PT=0 VLE2=0 VLE1=0 SPT=0 GON=1 DTE=1 CL=0 REV=1 D=3\n" in \
        Path("r.vtft").read_text()


def test_a_wall_clock_is_replayed_as_waits():
    original = play("wait 1s\nreg 0x7E 0", "--board", "hd66773r clock=wall", "--record", "r.vtft")
    replay = play("include r.vtft")
    assert "clock=virtual" in replay["spec"]
    assert replay["findings"][0]["time_ns"] == original["findings"][0]["time_ns"] > 10 ** 9


def test_watch_joins_a_used_display(bench, start, monkeypatch):
    card = write_card("card.png")
    play(LIT + "reg 0x7E 0\nindex 0x22")
    watcher = start("watch", "--json", "--record", "r.vtft", stdout=open("events", "w"))
    wait_until(lambda: Path("events").stat().st_size)
    original = play("at 1s\nimage card.png")
    watcher.send_signal(signal.SIGTERM)
    assert watcher.wait(60) == 0

    monkeypatch.delenv("VTFT_DISPLAY")
    assert essence(play("include r.vtft", "--png", "b.png")) == essence(original)
    assert picture("b.png") == card


def test_what_follows_a_load_is_checked_against_the_loaded_board():
    vtft("exec", "--board", "lph88", "--", "vtft", "save", "s65.state")
    assert play("bus 0 0\nload s65.state\nspi 74 00 22")["board"] == "lph88"
    result = vtft("run", "-", stdin="screenshot a.png\nload s65.state\nbus 0 0", status=2)
    assert result.stderr.startswith("<stdin>:3: ") and not Path("a.png").exists()


def test_a_recording_that_lacks_its_end_is_refused():
    vtft("run", "power-up.vtft", "--record", "r.vtft")
    lines = Path("r.vtft").read_text().splitlines()
    for kept in 1, 5, len(lines) - 1:
        write("cut.vtft", "\n".join(lines[:kept]))
        assert "cut short" in vtft("run", "-", stdin="include cut.vtft", status=2).stderr
    vtft("run", write("rest.vtft", "\n".join(lines[1:-1])))
    vtft("run", write("edited.vtft", "\ufeff" + "\r\n".join([*lines, "expect visible"])))


def test_a_recording_of_the_first_release_needs_no_end():
    assert play("# Recorded by vtft 1.0.0. Replay it with: vtft run FILE\nwait 1ns")["time_ns"] == 1


@pytest.mark.parametrize("victim", ["vtft", "vtftd"])
def test_a_recording_whose_run_broke_off_is_refused(daemon, start, victim):
    process = start("exec", "--connect", daemon.address, "--record", "r.vtft", "--",
                    "sh", "-c", "vtft run power-up.vtft; echo ready; exec sleep 600")
    process.stdout.readline()
    process.kill() if victim == "vtft" else daemon.stop(signal.SIGKILL)
    process.wait(60)
    assert "cut short" in vtft("run", "r.vtft", status=2).stderr


@pytest.mark.parametrize("release, time_ns, reads, findings", [
    ("1.0.0", 280300086, [0x0773, 0x8B00], ["unknown-register"]),
    ("1.1.0", 180827741, [0x7C, 0x89, 0xF0], ["wiring", "unknown-register"]),
])
def test_a_release_s_recording_replays_as_it_ran(release, time_ns, reads, findings):
    """Each release made its own file and figures. Never make them again."""
    recording = Path(__file__).parent / f"recordings/{release}.vtft"
    result = json.loads(vtft("run", recording, "--json", "--png", "screen.png").stdout)
    assert (result["time_ns"], result["reads"]) == (time_ns, reads)
    assert [finding["id"] for finding in result["findings"]] == findings
    assert picture("screen.png").tobytes() == picture(recording.with_suffix(".png")).tobytes()
