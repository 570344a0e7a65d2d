"""vtft run: what the commands of a script do, how a run is judged, and what it writes."""
import json
import os
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest

from cli_tools import ERROR, LIT, VTFT, WARNING, ids, picture, write, write_card
from harness import play, run, vtft

RED_DOT = LIT + "reg 0x21 0x0201\nreg 0x22 0xF800\n"


def test_a_clean_run_prints_nothing_and_saves_the_picture():
    card = write_card("card.png")
    write("draw.vtft", "index 0x22\nimage card.png\nexpect screen card.png\n")
    result = vtft("run", "power-up.vtft", "draw.vtft", "--strict", "--png", "screen.png")
    assert (result.stdout, result.stderr) == ("", "")
    assert picture("screen.png") == card


def test_the_json_has_the_contract_s_keys():
    result = play(LIT + WARNING + WARNING)
    assert result["board"] == "hd66773r" and result["spec"].startswith("hd66773r bus=80-16")
    assert result["passed"] and result["visible"] and result["blank_reasons"] == []
    assert result["frame_rate_hz"] == pytest.approx(176000 / (16 * 184), abs=0.001)
    assert result["registers"]["0x0D"] == 0x0514 and result["fields"]["VRL"] == 5
    assert result["rails"]["VGH"]["target"] == 15.456  # 6 x 0.92 x 2.8 V, with no stray digits
    assert len(result["gamma"]["positive"]) == len(result["gamma"]["negative"]) == 32
    assert result["pins"] == {"RESET": 1} and result["gate_registers"] == {}
    [finding] = result["findings"]
    assert {key: finding[key] for key in ("id", "severity", "count", "file", "line", "waived")} == {
        "id": "unknown-register", "severity": "warning", "count": 2, "file": "<stdin>", "line": 2,
        "waived": False}


def test_the_gate_chip_and_measures_are_in_the_json():
    result = play("board hd66774\ngate 0x0010 0x2001\nwait 1ms\n")
    assert result["gate_words"] == [0x0010, 0x2001] and result["gate_registers"]["0x00"] == 0x10
    assert play("board hd66300t")["mode"] in range(1, 21)


def test_long_times_are_exact():
    assert play("wait 9007199254740993ns\nwait 0.000000002s")["time_ns"] == 2 ** 53 + 3


def test_at_counts_from_the_start_of_the_run(bench):
    play("wait 1s")
    assert play("wait 1ms\nat 5ms\nat 2ms")["time_ns"] == 1_005_000_000


@pytest.mark.parametrize("board, script, reads", [
    ("hd66773r", "index 0\nread 300\nexpect read 0x0773", [0x0773] * 301),
    ("hd66773r bus=80-8", "bus 0 0 0\nbus-read 1 2", [0x07, 0x73]),
    ("hd66773r bus=spi", "spi 70 00 00\nspi 73 00 00 00", [0, 0x07, 0x73]),
    ("hd66773r bus=spi", "spi 70 00 00\nselect 1\nshift 73 00\nshift 00 00\nselect 0",
     [0, 0x07, 0x73]),
])
def test_reads_are_listed(board, script, reads):
    assert play(script, "--board", board)["reads"] == reads


def test_reads_are_this_run_s_own(bench):
    play("index 0\nread")
    assert len(play("status")["reads"]) == 1


def test_a_long_fill_has_its_exact_length():
    play(LIT + f"index 0x22\nfill 0 {23232 * 200 + 1}\ndata 0xF800\nexpect pixel 1 0 0xFF0000")


def test_lines_repeat_their_samples():
    play("board hd66330t\nvsync\nline 63 0 0 x320 0 63 0  0 0 63 x160\nline\nline\n"
         "expect pixel 319 0 0xFF0000\nexpect pixel 320 0 0x00FF00\nexpect pixel 639 0 0x0000FF\n")


EXPECTATIONS = [
    ("expect pixel 1 2 0xFF0000", "expect pixel 2 1 0xFF0000",
     "pixel 2,1 is 0xFFFFFF, expected 0xFF0000"),
    ("expect pixel 1 2 0xFC0300 color-tolerance=3", "expect pixel 1 2 0xFF0004 color-tolerance=3",
     "expected 0xFF0004"),
    ("expect pixel 1 2 0xFF0000 view=ram", "expect pixel 132 0 0 view=ram", "no pixel 132,0"),
    ("expect visible", "expect blank", "the screen shows a picture"),
    ("reset\nexpect blank", "expect visible", "R07h"),
    ("index 0\nexpect read 0x0773", "expect read 0x0774", "read 0x0773, expected 0x0774"),
    ("expect rail vci1 2.62", "expect rail VCI1 2.63", "VCI1 is 2.576 V, expected 2.63 V within"),
    ("expect rail VGL,-15,0.5", "expect rail VGL \u221215 0.4", "expected -15 V within 0.4 V"),
    ("expect rail VGH 15 4%", "expect rail VGH 15 3 %", "within 0.45 V"),
    (ERROR + "expect finding access-unpowered", "expect finding half-word", "not been raised"),
]


@pytest.mark.parametrize("true, false, complaint", EXPECTATIONS)
def test_an_expectation_passes_and_fails(true, false, complaint):
    script = f"{RED_DOT}{true}\n{false}\n"
    result = vtft("run", "-", "--json", stdin=script, status=1)
    assert [check["passed"] for check in json.loads(result.stdout)["checks"]] == [True, False]
    line = script.count("\n")
    assert result.stderr.startswith(f"<stdin>:{line}: error: ") and complaint in result.stderr


def test_a_failed_run_plays_on_and_writes_its_results():
    result = play("expect visible\n" + RED_DOT, "--png", "screen.png", status=1)
    assert result["visible"] and not result["passed"]
    assert picture("screen.png").getpixel((1, 2)) == (255, 0, 0)


def test_goldens_in_a_script():
    missing = vtft("run", "-", stdin=LIT + "expect screen white.png", status=1)
    assert "white.png" in missing.stderr and not Path("white.png").exists()
    play(LIT + "expect screen white.png", "--update")
    assert picture("white.png").getcolors() == [(132 * 176, (255, 255, 255))]

    options = ["", "max-diff-pixels=1", "color-tolerance=254", "color-tolerance=255",
               "mask=0,0,1,9 mask=1,2,1,1", "mask=2,1,1,1", "region=0,3,132,100"]
    script = RED_DOT + "".join(f"expect screen white.png {option}\n" for option in options)
    checks = play(script, "--output-dir", "out", status=1)["checks"]
    assert [check["passed"] for check in checks] == [False, True, False, True, True, False, True]
    assert picture("out/white.actual.png").getpixel((1, 2)) == (255, 0, 0)
    play(RED_DOT + "expect screen white.png", "--max-diff-pixels", "1")


def test_view_is_for_the_final_picture_only():
    play(RED_DOT + "screenshot a.png\nexpect screen a.png\nexpect pixel 130 2 0xFF0000",
         "--board", "hd66773r flip=h", "--view", "ram", "--png", "ram.png")
    assert picture("ram.png").getpixel((1, 2)) == (255, 0, 0)


@pytest.mark.parametrize("script, flags, status", [
    (WARNING, [], 0),
    (WARNING, ["--strict"], 1),
    (WARNING, ["--strict", "--allow", "unknown-register"], 0),
    (WARNING + "expect finding unknown-register", ["--strict"], 0),
    ("expect finding access-unpowered\n" + ERROR, [], 1),
    (ERROR, [], 1),
    (ERROR + "clear-findings", [], 0),
    (WARNING + ERROR, ["--strict", "--allow", "access-unpowered"], 1),
    (WARNING + ERROR, ["--strict", "--allow", "access-unpowered,Unknown-Register"], 0),
])
def test_findings_decide_the_exit_status(script, flags, status):
    assert play(script, *flags, status=status)["passed"] == (status == 0)


def test_a_finding_is_printed_at_its_line_unless_it_is_waived():
    write("lib/bad.vtft", ERROR)
    result = vtft("run", "-", "--json", "--allow", "unknown-register",
                  stdin=WARNING + "include lib/bad.vtft", status=1)
    [line] = result.stderr.splitlines()
    assert line.startswith("lib/bad.vtft:2: error: ") and line.endswith(" [access-unpowered]")
    assert [finding["waived"] for finding in json.loads(result.stdout)["findings"]] == [True, False]


def test_a_misspelt_waiver_is_pointed_out():
    assert "--allow acess-unpowered matched no finding; did you mean 'access-unpowered'?" in \
        vtft("run", "-", "--allow", "acess-unpowered", stdin=ERROR, status=1).stderr


def test_only_a_requested_screenshot_raises_uninitialized_ram():
    write("noisy.vtft", Path("power-up.vtft").read_text().replace("fill ", "# "))
    assert ids(play("include noisy.vtft", "--report", "report.html")) == []
    assert ids(play("include noisy.vtft", "--png", "a.png")) == ["uninitialized-ram"]
    assert ids(play("include noisy.vtft\nlook")) == ["uninitialized-ram"]


def test_boards_must_agree_unless_overridden():
    write("a.vtft", "board hd66773r bus=spi flip=h")
    write("same.vtft", "board hd66773r flip=h bus=spi id=0")
    write("other.vtft", "# a comment\nboard lts180")
    vtft("run", "a.vtft", "same.vtft")
    assert vtft("run", "a.vtft", "other.vtft", status=2).stderr.startswith(
        "other.vtft:2: error: this board differs from the one at a.vtft:1")
    assert play("include a.vtft\ninclude other.vtft", "--board", "lph88")["board"] == "lph88"


def test_what_only_the_daemon_can_judge_is_blamed_on_its_line():
    assert vtft("run", "-", stdin="\nboard hd66773r bus=can", status=2).stderr.startswith(
        "<stdin>:2: error: ")
    result = vtft("run", "-", stdin="wait 1ms\nsupply VCI 1e9\nwait 1ms", status=2)
    assert result.stderr.startswith("<stdin>:2: error: ") and result.stderr.count("\n") == 1


def test_another_board_than_the_named_display_s_is_refused(bench):
    assert "differs" in vtft("run", "-", stdin="board lph88", status=3).stderr


def test_junit_has_a_case_for_each_expectation_and_failing_finding():
    name = os.fsdecode(b'a<&"\x01\xff>.vtft')
    write(name, "expect blank\nexpect visible\n" + WARNING + ERROR)
    result = vtft("run", name, "--junit", "junit.xml", "--json", status=1)
    assert json.loads(result.stdout)["checks"][0]["file"] == 'a<&"\x01\ufffd>.vtft'
    assert result.stderr.startswith('a<&"\\x01\\xFF>.vtft:2: ')

    suite = ElementTree.parse("junit.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures"), suite.get("errors")) == ("3", "2", "0")
    assert [(case.get("name"), case.find("failure") is None) for case in suite.iter("testcase")] \
        == [("expect blank (line 1)", True), ("expect visible (line 2)", False),
            ("finding access-unpowered (line 5)", False)]
    assert suite.find("testcase").get("file") == 'a<&"\ufffd\ufffd>.vtft'
    assert "[unknown-register]" in suite.findtext("system-err")


def test_a_run_that_never_starts_replaces_an_old_junit_file():
    vtft("run", "-", "--junit", "junit.xml", stdin="expect blank")
    vtft("run", "-", "--junit", "junit.xml", stdin="oops", status=2)
    assert ElementTree.parse("junit.xml").find(".//testcase/error") is not None


def test_report_plot_and_samples_follow_the_rails():
    vtft("run", "-", "--report", "r.html", "--plot", "p.svg", "--csv", "s.csv", status=1,
         stdin=LIT + "expect blank  # quoted in the report")
    assert "quoted in the report" in Path("r.html").read_text()
    assert ElementTree.parse("p.svg").getroot().tag.endswith("svg")
    assert len(Path("s.csv").read_text().splitlines()) > 50


def test_status_is_for_a_person():
    text = vtft("run", "-", "--status", stdin=LIT + WARNING).stdout
    assert "15.456 V" in text and "Screen visible" in text
    assert "warning unknown-register" in text and "\x1b" not in text


@pytest.mark.parametrize("flags, complaint", [
    (["--png", "nowhere/a.png"], "cannot write nowhere/a.png: No such file"),
    (["--report", "."], "cannot write .: Is a directory"),
    (["--png", "-", "--json"], "only one result"),
    (["--board", "hd66330t", "--view", "ram"], "has no ram view"),
])
def test_results_with_nowhere_to_go_stop_the_run_from_starting(flags, complaint):
    assert complaint in vtft("run", "-", *flags, stdin="screenshot a.png", status=2).stderr
    assert not Path("a.png").exists()


@pytest.mark.parametrize("flag", ["--png", "--junit", "--record", "--report"])
def test_a_full_disk_fails_the_run(flag):
    assert "No space left" in vtft("run", "power-up.vtft", flag, "/dev/full", status=2).stderr


def test_the_private_daemon_is_found_on_the_path_or_missed_clearly(tmp_path):
    shutil.copy(VTFT, "vtft")
    run("./vtft", "run", "power-up.vtft")
    result = run("./vtft", "run", "power-up.vtft", env={"PATH": str(tmp_path)}, status=3)
    assert "cannot start vtftd" in result.stderr


def test_an_address_is_never_replaced_by_a_private_daemon(socket_folder):
    address = f"unix:{socket_folder}/absent.sock"
    assert address in vtft("run", "power-up.vtft", "--connect", address, status=3).stderr


def test_closed_standard_streams_do_no_harm():
    run("sh", "-c", "vtft run power-up.vtft --status --png a.png <&- >&- 2>&-")
    assert picture("a.png").size == (132, 176)


def test_junit_of_a_run_without_expectations_has_a_case():
    vtft("run", "power-up.vtft", "--junit", "junit.xml")
    suite = ElementTree.parse("junit.xml").find("testsuite")
    assert [list(case) for case in suite.iter("testcase")] == [[]]
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["1", "0", "0"]


def test_junit_cases_have_names_of_their_own():
    write("look.vtft", "expect blank")
    vtft("run", "-", "--junit", "junit.xml", status=1,
         stdin="include look.vtft\ninclude power-up.vtft\ninclude look.vtft\ninclude look.vtft")
    cases = ElementTree.parse("junit.xml").findall(".//testcase")
    assert [(case.get("name"), len(case)) for case in cases] == [
        ("expect blank (line 1)", 0), ("expect blank (line 1) #2", 1),
        ("expect blank (line 1) #3", 1)]


@pytest.mark.parametrize("flag", ["--png", "--junit", "--report", "--plot", "--csv", "--film"])
def test_a_result_that_cannot_be_written_passes_nowhere(flag):
    result = vtft("run", "power-up.vtft", "--json", "--junit", "junit.xml", flag, "/dev/full",
                  status=2)
    assert not json.loads(result.stdout)["passed"]
    assert flag == "--junit" or ElementTree.parse("junit.xml").find(".//error") is not None


def test_a_recording_that_runs_out_of_room_does_not_pass():
    result = run("sh", "-c", "trap '' XFSZ; ulimit -f 1; "
                 "vtft run power-up.vtft --json --record r.vtft", status=2)
    assert not json.loads(result.stdout)["passed"]
