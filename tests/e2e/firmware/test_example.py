import pytest

from firmware_tools import DEMO, judge, pixels
from harness import BIN, run


@pytest.mark.parametrize("board", ["hd66773r", "hd66773r bus=80-8", "hd66773r bus=68-9",
                                   "hd66773r bus=80-18", "hd66773r bus=spi id=1"])
def test_draws_the_readme_picture_without_a_finding(board, tmp_path):
    report = judge([BIN / "vtft-example"], "--png", tmp_path / "screen.png", board=board)
    assert report["visible"]
    assert report["findings"] == []
    assert pixels(tmp_path / "screen.png") == pixels(DEMO)


def test_says_when_there_is_no_daemon(socket_folder):
    result = run(BIN / "vtft-example", env={"VTFT_ADDRESS": f"unix:{socket_folder}/none"}, status=1)
    assert f"{socket_folder}/none" in result.stderr
