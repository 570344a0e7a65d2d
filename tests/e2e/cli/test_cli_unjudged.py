"""vtft exec judges all that its command wrote, or says that it could not."""
import json
import os
import re
import shlex
import signal
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image

from cli_tools import PUPPET, colours, ids, picture, puppet, write
from harness import play, run, vtft, wait_until

RED, BLUE = {(255, 0, 0)}, {(0, 0, 255)}
BLUE_THEN_RED = "open; paint 0x001F; sync; paint 0xF800; locate 7; reg 0x7E 0"


def command(acts):
    return shlex.join([str(PUPPET), *acts.split("; ")])


@pytest.fixture(params=["private", "unix", "tcp", "tls"])
def connection(request, start_daemon):
    """The flags for each way to a daemon."""
    if request.param == "private":
        return []
    if request.param == "unix":
        return ["--connect", start_daemon().address]
    flags = ["--listen", f"{request.param}:127.0.0.1:0"]
    if request.param == "tls":
        run(*"openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test "
             "-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out ca.pem".split())
        flags += ["--tls-cert", "ca.pem", "--tls-key", "key.pem"]
    return ["--connect", start_daemon(*flags).addresses[-1], "--ca", "ca.pem"]


@pytest.mark.parametrize("ending, status", [
    ("exit 0", 0), ("quit", 0), ("become true", 0), ("abort", 1), ("kill", 1)])
def test_the_last_writes_are_judged_however_the_command_ends(connection, ending, status):
    result, _ = puppet(f"{BLUE_THEN_RED}; {ending}", *connection, status=status)
    assert colours() == RED
    assert [(f["id"], f["count"], f["file"], f["line"]) for f in result["findings"]] == \
        [("unknown-register", 1, "fw.c", 7)]


def test_the_last_writes_of_a_command_that_hangs():
    result, errors = puppet(f"{BLUE_THEN_RED}; hang", "--timeout", "2s", status=1)
    assert colours() == RED and ids(result) == ["unknown-register"] and "timed out" in errors


def test_a_repaint_after_the_last_sync_fails_the_golden():
    Image.new("RGB", (132, 176), "blue").save("blue.png")
    puppet("open; paint 0x001F", "--expect", "blue.png")
    puppet("open; paint 0x001F; sync; reg 0x21 0; index 0x22; fill 0xF800 23232",
           "--expect", "blue.png", status=1)


def word_of(red, green, blue):
    return red >> 3 << 11 | green >> 2 << 5 | blue >> 3


@pytest.mark.parametrize("microseconds", [300, 1700, 5000, 23000])
def test_a_death_in_mid_stream_loses_and_doubles_nothing(connection, microseconds):
    """The display's time counts the words, and their values tell which they were."""
    start_ns = puppet("open; reg 0x21 0; index 0x22")[0]["time_ns"]
    word_ns = puppet("open; reg 0x21 0; index 0x22; count")[0]["time_ns"] - start_ns
    result, _ = puppet(f"open; reg 0x21 0; index 0x22; count; die_in {microseconds}; loop; count",
                       *connection, status=1)
    count, rest = divmod(result["time_ns"] - start_ns, word_ns)
    shown = [word_of(*pixel) for pixel in picture("screen.png").getdata()]
    assert rest == 0 and not ids(result)
    assert all(shown[i % len(shown)] == i % 65536 for i in range(max(0, count - len(shown)), count))


FORKS = {
    "a child that only exits": "open; reg 0x7E 0; fork 1; exit 0; paint 0xF800",
    "a child that draws": "open; reg 0x7E 0; paint 0x001F; fork 2; paint 0xF800; exit 0",
    "a child that closes": "open; reg 0x7E 0; fork 2; close; exit 0; paint 0xF800",
    "a child with its own handle": "open; sync; fork 4; open; reg 0x7E 0; paint 0xF800; exit 0",
}


@pytest.mark.parametrize("ending", ["exit 0", "quit"])
@pytest.mark.parametrize("case", FORKS)
def test_a_fork_loses_and_doubles_nothing(case, ending):
    result, _ = puppet(FORKS[case].replace("exit 0", ending) + "; quit")
    assert colours() == RED and [finding["count"] for finding in result["findings"]] == [1]


@pytest.mark.parametrize("acts", [BLUE_THEN_RED, *FORKS.values()])
def test_outside_exec_a_normal_exit_flushes(bench, acts):
    play("include power-up.vtft")
    run(PUPPET, *acts.split("; "))
    result = play("screenshot screen.png")
    assert colours() == RED and [finding["count"] for finding in result["findings"]] == [1]


def test_outside_exec_a_normal_exit_flushes_on_any_connection(connection):
    result = vtft("exec", "--json", *connection, "--", "env", "-u", "VTFT_SPOOL", PUPPET, "open",
                  "reg 0x7E 0")
    assert ids(json.loads(result.stdout)) == ["unknown-register"] and "note" not in result.stderr


def test_what_one_program_left_comes_before_the_next(connection):
    steps = [command("open; paint 0x001F; quit"), "vtft screenshot -o first.png",
             command("open; paint 0x07E0; kill"), command("open; paint 0xF800; close")]
    vtft("exec", "--before", "power-up.vtft", "--png", "screen.png", *connection, "--",
         "sh", "-c", "; ".join(steps))
    assert (colours("first.png"), colours()) == (BLUE, RED)


def test_a_second_exec_on_a_display_judges_the_last_writes_too():
    result = vtft("exec", "--before", "power-up.vtft", "--", "vtft", "exec", "--json", "--png",
                  "screen.png", "--", PUPPET, *BLUE_THEN_RED.split("; "), "quit")
    assert colours() == RED and ids(json.loads(result.stdout)) == ["unknown-register"]


def test_the_files_of_finished_programs_do_not_pile_up(start, socket_folder):
    steps = [command("open; reset"), "vtft list"] * 3 + ["echo ready", "read line"]
    process = start("exec", "--", "sh", "-c", "; ".join(steps), stdin=-1)
    while process.stdout.readline() != "ready\n":
        pass
    wait_until(lambda: not list(socket_folder.rglob("spool-*")))


# ---- What cannot be judged ----

@pytest.mark.parametrize("words, reason", [
    (["true"], "true never attached to it"),
    ([PUPPET, "open", "close"], "attached, but the display got no write"),
    ([PUPPET, "open", "wait 5", "locate 1", "wait 500"], "only waited"),
    ([PUPPET, "own", "paint 0"], "wrote to a throw-away display of its own"),
    ([PUPPET, "open no-such-board", "paint 0"], "failed to attach"),
    (["env", "-u", "VTFT_DISPLAY", PUPPET, "open", "paint 0"], "a throw-away display"),
    (["env", "-u", "VTFT_SPOOL", PUPPET, "open", "reset", "quit"], "vtft_close()"),
    (["sh", "-c", "vtft boards; " + command("own; reset")], "a throw-away display"),
])
def test_no_traffic_says_why_and_writes_no_golden(words, reason):
    result = vtft("exec", "--strict", "--json", "--junit", "j.xml", "--", *words, status=1)
    [message] = [f["message"] for f in json.loads(result.stdout)["findings"]
                 if f["id"] == "no-traffic"]
    assert reason in message
    assert message in [case.get("message") for case in ElementTree.parse("j.xml").iter("failure")]
    vtft("exec", "--", *words)
    vtft("exec", "--expect", "golden.png", "--update", "--", *words, status=1)
    assert not Path("golden.png").exists()


def test_no_traffic_names_the_display_that_was_drawn_on(daemon):
    daemon.vtft("create", "bench")
    errors = vtft("exec", "--strict", "--", "env", f"VTFT_ADDRESS={daemon.address}",
                  "VTFT_DISPLAY=bench", PUPPET, "open", "paint 0", status=1).stderr
    assert f"the display 'bench' at {daemon.address}" in errors


def test_no_traffic_is_about_one_run_and_not_about_its_display(bench):
    assert ids(puppet("open")[0]) == ["no-traffic"]
    assert ids(play("")) == []
    puppet("open", "--strict", "--allow", "no-traffic,wait-too-short,power-order")


@pytest.mark.parametrize("words", ["boards", "boards lph88", "list", "stats"])
def test_a_question_about_the_daemon_needs_no_traffic(words):
    assert vtft("exec", "--strict", "--", "vtft", *words.split()).stderr == ""


def test_writes_that_went_elsewhere_too_are_pointed_out():
    assert "also wrote to a throw-away display" in puppet("open; paint 0; own; paint 0")[1]


def test_a_client_whose_buffer_exec_cannot_see_is_pointed_out():
    words = ["exec", "--strict", "--", "env", "-u", "VTFT_SPOOL", PUPPET, "open", "reset"]
    assert "vtft_close()" in vtft(*words, "sync", "wait 999", "fill 0 0", "paint 0", "quit",
                                  status=None).stderr
    assert vtft(*words, "close").stderr == ""


@pytest.mark.parametrize("acts, phrase, line", [
    ("pin NOPE; sync", "no pin 'NOPE'", 3),
    ("pin NOPE; quit", "no pin 'NOPE'", 3),
    ("spi 0x70; spi 0x71; quit", "is not on SPI", 3),
    ("strobe 1 0x10000; strobe 1 0x20000; close", "does not fit", 3),
    ("null", "must not be NULL", 3),
    ("shut; index 0x22; sync", "was lost", 0),
    ("sync; shut; sleep 1000; index 0x22; quit", "after its connection was closed", 0),
])
def test_a_refused_write_is_a_finding_though_nobody_looked(acts, phrase, line):
    result, _ = puppet(f"open; paint 0; locate 3; {acts}", "--strict", status=1)
    [finding] = result["findings"]
    assert (finding["id"], finding["line"]) == ("write-refused", line)
    assert phrase in finding["message"]


@pytest.mark.parametrize("offset, size", [(0, 8), (8, 4), (12, 16), (40, 64), (0, 70000)])
def test_a_buffer_that_the_program_scribbled_on_is_reported(offset, size):
    write("scribble.py", "import glob, os\n"
                         "[path] = glob.glob(os.environ['VTFT_SPOOL'] + '/spool-*')\n"
                         f"os.pwrite(os.open(path, os.O_WRONLY), b'\\x7f' * {size}, {offset})\n")
    acts = command("open; reset; sync; reg 0x21 0; fill 0 1; say ready; hang")
    result = vtft("exec", "--json", "--", "sh", "-c",
                  f"{acts} | (read line; /usr/bin/python3 scribble.py; kill $$)", status=1)
    assert "write-refused" in ids(json.loads(result.stdout))


def test_a_process_that_was_left_running_is_not_ended_in_silence():
    result = vtft("exec", "--", "sh", "-c",
                  f"{PUPPET} open reset; {PUPPET} 'sleep 600000' open 'paint 0' &")
    assert "sh left processes running" in result.stderr
    assert vtft("exec", "--", "sh", "-c", f"{PUPPET} open reset & wait").stderr == ""


def test_a_fault_of_the_wiring_is_said_before_what_it_causes():
    result, errors = puppet("open; reg 0x7E 0; wiring one; index 0x22; strobe 1 0; wiring two",
                            "--board", "hd66773r bus=80-8", "--report", "r.html", status=1)
    assert ids(result) == ["wiring", "wiring", "unknown-register", "half-word"]
    assert errors.index("one [wiring]") < errors.index("two [wiring]") < errors.index("R7Eh")
    report = Path("r.html").read_text()
    assert report.rindex("<h3>wiring") < report.index("<h3>half-word")


def test_remarks_reach_every_result_and_a_replay():
    messages = ["CS & <D/C> are \"swapped\"", "pin 9 isn't driven", "é" * 200]
    acts = "; ".join(f"wiring {message}" for message in messages + messages[:1])
    result, _ = puppet(f"open; paint 0; {acts}; pin X", "--strict", "--junit", "j.xml", "--report",
                       "r.html", "--record", "r.vtft", status=1)
    found = [(f["id"], f["message"], f["count"]) for f in result["findings"]]
    assert found[:3] == [("wiring", messages[0], 2), ("wiring", messages[1], 1),
                         ("wiring", "é" * 135 + "?", 1)] and found[3][0] == "write-refused"
    assert len(ElementTree.parse("j.xml").findall(".//failure")) == 4
    assert "pin 9 isn" in Path("r.html").read_text()
    replay = play("include r.vtft")
    assert [(f["id"], f["message"], f["count"]) for f in replay["findings"]] == found


def test_a_recorder_slows_its_own_command_on_a_shared_daemon(start_daemon, start):
    daemon = start_daemon("--max-queue", "256K")
    Image.new("RGB", (132, 176), "red").save("red.png")
    Path("burst.vtft").write_text("index 0x22\n" + "image red.png\n" * 200)
    process = start("exec", "--connect", daemon.address, "--record", "r.vtft", "--", "sh", "-c",
                    "echo ready; read go; vtft run burst.vtft", stdin=-1)
    process.stdout.readline()
    # A recorder can be no slower than this.
    process.send_signal(signal.SIGSTOP)
    os.write(process.stdin.fileno(), b"\n")
    wait_until(lambda: json.loads(daemon.vtft("stats", "--json").stdout)["queued_bytes"] > 0)
    process.send_signal(signal.SIGCONT)
    assert process.wait(60) == 0
    counts = re.findall(r"^fill 0xF800 (\d+)$", Path("r.vtft").read_text(), re.MULTILINE)
    assert sum(int(count) for count in counts) == 200 * 132 * 176


PON = "open; reset; {0} 300; reg 0x03 0x000C; {0} 300; reg 0x0D 0x0514"


@pytest.mark.parametrize("acts, board, is_hinted", [
    (PON.format("sleep"), "hd66773r", True),
    (PON.format("sleep") + "; abort", "hd66773r", True),
    (PON.format("sleep") + "; reset; reg 7 0", "hd66773r clock=wall", False),
    (PON.format("locate") + "; sleep 300", "hd66773r", False),
    (PON.format("wait"), "hd66773r", False),
])
def test_a_real_sleep_is_named_as_the_cause_of_a_short_wait(acts, board, is_hinted):
    result = vtft("exec", "--json", "--board", board, "--", PUPPET, *acts.split("; "), status=None)
    for said in result.stdout, result.stderr:
        assert ("vtft_wait_ns()" in said and "give the board clock=wall" in said) == is_hinted
