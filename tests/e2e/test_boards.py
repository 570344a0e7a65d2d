"""Each board, and real drivers' traffic, through a real daemon."""
import json
import re

import pytest
from PIL import Image

from harness import ROOT, play, vtft

SCRIPTS = ROOT / "client/examples/scripts"
BOARDS = ["hd66773r", "hd667p00", "hd66774", "hd66330t", "hd66300t", "ili9341", "st7789", "st7735"]

# Traffic transcribed from public drivers is not ours to ship; it is played when it lies beside us.
DRIVERS = ROOT.parent / "shared/firmware"
DRIVER_SCRIPTS = sorted(path.name for path in DRIVERS.glob("*.vtft"))
needs_drivers = pytest.mark.skipif(not DRIVER_SCRIPTS, reason="no real drivers' scripts")


def pixels(path):
    with Image.open(path) as image:
        return image.size, image.convert("RGB").tobytes()


def run_driver(name, *flags):
    return json.loads(vtft("run", DRIVERS / name, "--json", *flags).stdout)


@pytest.mark.parametrize("board", BOARDS)
def test_the_example_script_is_clean_and_draws_the_picture_in_the_docs(board, tmp_path):
    view = "analog" if board == "hd66300t" else "panel"
    result = vtft("run", SCRIPTS / f"{board}.vtft", "--json", "--view", view,
                  "--png", tmp_path / "screen.png")
    status = json.loads(result.stdout)
    assert status["board"].split("-")[0] == board
    assert (status["visible"], status["findings"]) == (True, [])
    assert pixels(tmp_path / "screen.png") == pixels(ROOT / f"docs/images/{board}.png")


@needs_drivers
@pytest.mark.parametrize("transport", ["unix", "tcp"])
@pytest.mark.parametrize("name", DRIVER_SCRIPTS)
def test_a_real_driver_draws_its_card_exactly(start_daemon, tmp_path, name, transport):
    daemon = start_daemon("--listen", "tcp:127.0.0.1:0")
    address, = [address for address in daemon.addresses if address.startswith(transport)]
    status = run_driver(name, "--connect", address, "--png", tmp_path / "screen.png")

    script = (DRIVERS / name).read_text()
    card = re.search(r"^expect screen (\S+)", script, re.MULTILINE)[1]
    assert pixels(tmp_path / "screen.png") == pixels(DRIVERS / card)
    errors = {finding["id"] for finding in status["findings"] if finding["severity"] == "error"}
    assert errors == set(re.findall(r"^expect finding (rail-absolute-max)", script, re.MULTILINE))


@needs_drivers
@pytest.mark.parametrize("name", DRIVER_SCRIPTS)
def test_a_real_driver_s_voltages_give_a_good_screen(tmp_path, name):
    run_driver(name, "--png", tmp_path / "panel.png")
    run_driver(name, "--png", tmp_path / "analog.png", "--view", "analog")
    pairs = set(zip(pixels(tmp_path / "panel.png")[1], pixels(tmp_path / "analog.png")[1]))
    assert max(seen for ideal, seen in pairs if ideal == 0) < 50
    assert min(seen for ideal, seen in pairs if ideal == 255) > 205


@needs_drivers
def test_a_driver_that_keeps_to_the_flows_raises_nothing():
    assert run_driver("rockbox-x5.vtft")["findings"] == []


@needs_drivers
@pytest.mark.parametrize("name, words", [
    ("linux-hd66770.vtft", "0402 3012 416F C680 E001 3092 0C02"),
    ("stm32-hd66772.vtft", "C3A0 E001 2001 418F 0508 26B1 0D08 0D08 26B1 0D08"),
])
def test_a_real_driver_sends_its_gate_words(name, words):
    assert run_driver(name)["gate_words"] == [int(word, 16) for word in words.split()]


@pytest.mark.parametrize("board", BOARDS)
def test_every_board_publishes_frames_rails_and_findings(daemon, board):
    daemon.vtft("create", "bench", "--board", board)
    findings = play("supply VCC 7.5\nwait 1ms", "--connect", daemon.address, "--display", "bench",
                    status=1)["findings"]
    events = daemon.vtft("watch", "--display", "bench", "--json", "--count", 2 + len(findings),
                         status=None)
    types = [json.loads(line)["type"] for line in events.stdout.splitlines()]
    assert sorted(types) == ["finding"] * len(findings) + ["frame", "rails"]


def test_the_json_has_the_chips_own_figures():
    assert play("board hd66300t pattern=mosaic-right\npin LF 0")["mode"] == 19
    assert len(play("board hd66330t")["gamma"]["positive"]) == 64
    assert play("board hd66774\ngate 0x0402\nwait 1ms")["gate_registers"]["0x00"] == 0x0402


def test_the_findings_page_lists_exactly_the_ids_that_the_code_has():
    code = (ROOT / "lib/emulation/rules/findings.c").read_text()
    page = (ROOT / "docs/reference/findings.md").read_text()
    for heading, severity in [("Errors", "ERROR"), ("Warnings", "WARNING")]:
        section = page.split(f"## {heading}\n")[1].split("\n## ")[0]
        listed = re.findall(r"^\| `([a-z-]+)` \|", section, re.MULTILINE)
        assert listed and listed == re.findall(rf'"([a-z-]+)", {severity}', code)
