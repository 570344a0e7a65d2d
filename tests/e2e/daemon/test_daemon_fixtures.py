"""State files of each released version, which every release must load. Never make these again."""
import gzip
import json
from pathlib import Path

import pytest
from PIL import Image

from peer import Peer, attach, picture, state_pb

HITACHI = ["hd66773r", "hd667p00", "hd66774", "hd66330t", "hd66300t"]
NAMES = {1: [*HITACHI, "lph88", "lts180"],
         2: [*HITACHI, "masked-noise", "ili9341", "st7789", "st7735"]}


def fixture(version, name, suffix):
    return Path(__file__).parent / f"state-v{version}" / (name + suffix)


def read_state(version, name):
    return gzip.decompress(fixture(version, name, ".state.gz").read_bytes())


def read_expected(version, name):
    stored = json.loads(fixture(version, name, ".json").read_text())
    return {"board": name, "parameters": {}, **stored}


@pytest.mark.parametrize("version, name", [(each, name) for each in NAMES for name in NAMES[each]])
def test_it_loads_with_its_picture_and_status(daemon, version, name):
    state, expected = read_state(version, name), read_expected(version, name)
    assert state_pb.StateFile.FromString(state).version == version
    peer = attach(daemon)
    assert peer.ask(load=state).board.name == expected["board"]

    status = peer.status()
    assert (status.visible, status.telemetry.time_ns) == (True, expected["time_ns"])
    assert [each.id for each in status.findings] == expected["findings"]
    held = [each for chip in status.chips[:1] for each in chip.registers]
    if expected["parameters"]:
        assert {each.name: each.parameters.hex() for each in held
                if each.parameters and each.name != "UNDOCUMENTED"} == expected["parameters"]
    else:
        assert {f"0x{each.index:02X}": each.value for each in held} == expected["registers"]
    rails = {rail.name: rail.volts for rail in status.telemetry.rails}
    assert rails == pytest.approx(expected["volts"], abs=0.001)

    golden = Image.open(fixture(version, name, ".png")).convert("RGB")
    assert picture(peer.ask(screenshot={})).tobytes() == golden.tobytes()


@pytest.mark.parametrize("version", NAMES)
def test_they_restore_from_a_state_directory(start_daemon, tmp_path, version):
    for name in NAMES[version]:
        (tmp_path / f"{name}.state").write_bytes(read_state(version, name))
    displays = Peer(start_daemon("--state-dir", tmp_path)).ask(list={}).displays
    assert [each.board for each in displays] == \
        [read_expected(version, name)["board"] for name in sorted(NAMES[version])]
