"""State files of version 1, which every release must load. Never make these again."""
import gzip
import json
from pathlib import Path

import pytest
from PIL import Image

from peer import Peer, attach, picture, state_pb

FIXTURES = Path(__file__).parent / "state-v1"
BOARDS = ["hd66773r", "hd667p00", "hd66774", "hd66330t", "hd66300t", "lph88", "lts180"]


def read_state(board):
    return gzip.decompress((FIXTURES / f"{board}.state.gz").read_bytes())


@pytest.mark.parametrize("board", BOARDS)
def test_it_loads_with_its_picture_and_status(daemon, board):
    assert state_pb.StateFile.FromString(read_state(board)).version == 1
    peer = attach(daemon)
    assert peer.ask(load=read_state(board)).board.name == board

    status, expected = peer.status(), json.loads((FIXTURES / f"{board}.json").read_text())
    assert (status.visible, status.telemetry.time_ns) == (True, expected["time_ns"])
    assert [each.id for each in status.findings] == expected["findings"]
    registers = {f"0x{each.index:02X}": each.value for chip in status.chips[:1]
                 for each in chip.registers}
    assert registers == expected["registers"]
    rails = {rail.name: rail.volts for rail in status.telemetry.rails}
    assert rails == pytest.approx(expected["volts"], abs=0.001)

    golden = Image.open(FIXTURES / f"{board}.png").convert("RGB")
    assert picture(peer.ask(screenshot={})).tobytes() == golden.tobytes()


def test_they_restore_from_a_state_directory(start_daemon, tmp_path):
    for board in BOARDS:
        (tmp_path / f"{board}.state").write_bytes(read_state(board))
    displays = Peer(start_daemon("--state-dir", tmp_path)).ask(list={}).displays
    assert [each.board for each in displays] == sorted(BOARDS)
